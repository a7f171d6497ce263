import { badOption, defined } from "@curvesmith/core";
import { findColumn, readTable, type ReadOptions, type Table } from "@curvesmith/io";
import { readTableFile } from "@curvesmith/io/node";
import type { ReadFlags } from "../flags/shared.js";
import type { Terminal } from "../output/terminal.js";

/** The names of the flags that settle how a file is read. */
export const readFlagNames = [
  "sheet",
  "delimiter",
  "decimal",
  "dateOrder",
  "header",
  "skip",
  "encoding",
  "missing",
  "keepFill",
  "block",
  "transpose",
  "hiddenRows",
  "clock",
  "midnight",
  "firstYear",
  "zone",
] as const;

/** Those flags, and no others. */
export function readOptionsOf(flags: ReadFlags): ReadOptions {
  return defined(Object.fromEntries(readFlagNames.map((name) => [name, flags[name]])));
}

/** The flags, with the columns that they name, so that no others need be kept. `-x` may list several in one. */
export function askingFor(flags: ReadFlags, ...names: (string | readonly string[] | undefined)[]): ReadOptions {
  const columns = names.flat().flatMap((name) => (name === undefined ? [] : [name, ...name.split(/\s*,\s*/)]));
  return { ...flags, columns: [...new Set(columns)] };
}

/** A path as messages name it. */
export function fileLabel(path: string): string {
  return path === "-" ? "standard input" : path;
}

/** Standard input, unless it is a keyboard, where the command would seem to hang. */
export function pipedInput({ stdin }: Terminal): AsyncIterable<Uint8Array> {
  if (stdin.isTTY) throw badOption('"-" is standard input, and nothing is piped to it. Name a file.');
  return stdin;
}

/** Reads a file, standard input or bytes, with a progress line. */
export async function readQuietly(path: string | Uint8Array, flags: ReadOptions, terminal: Terminal): Promise<Table> {
  const given = { ...readOptionsOf(flags), columns: flags.columns, text: flags.text };
  if (typeof path !== "string") return readTable(path, given);
  const onProgress = (bytes: number, total: number | undefined) =>
    terminal.progress(`Reading ${fileLabel(path)}: ${(bytes / 1e6).toFixed(0)} MB`, total && bytes / total);
  const options = { ...given, onProgress };
  const table = await (path === "-" ? readTable(pipedInput(terminal), options) : readTableFile(path, options));
  terminal.endProgress();
  return table;
}

/** Reads a file or standard input, and says what was passed over. */
export async function openTable(path: string, flags: ReadOptions, terminal: Terminal): Promise<Table> {
  const table = await readQuietly(path, flags, terminal);
  terminal.warn(table.warnings);
  return table;
}

/** The columns of a flag such as `-x`, which may be repeated or list several. A header that holds a comma is taken whole. */
export function columnNames(table: Table, given: readonly string[] | undefined, flag = "-x"): string[] | undefined {
  const isHeader = (name: string) => table.columns.some((column) => column.name.toLowerCase() === name.toLowerCase());
  const names = given?.flatMap((name) => (isHeader(name) ? name : name.split(",").map((part) => part.trim())));
  const twice = names?.find((name, i) =>
    names.slice(0, i).some((other) => findColumn(table, other) === findColumn(table, name)),
  );
  if (twice !== undefined) throw badOption(`${flag} names the column "${twice}" twice.`);
  return names;
}
