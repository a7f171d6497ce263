import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { badOption, CurvesmithError, quoted } from "@curvesmith/core";
import type { ReadOptions, Table } from "@curvesmith/io";
import { type FileRead, readFiles, typicalFile } from "@curvesmith/jobs";
import type { Terminal } from "../output/terminal.js";
import { openTable, readQuietly } from "./tables.js";

/** What a folder of data also holds: hidden files, the locks of spreadsheets, figures and documents. */
const notData = /^[.~]|\.(?:svg|png|jpe?g|tiff?|pdf|html?|md|docx?|pptx?|ini|db)$/i;

/** What the arguments of a command name. */
export interface DataFiles {
  readonly paths: readonly string[];
  /** Whether the result has a row for each file, as it has for a folder of only one. */
  readonly areMany: boolean;
}

function kindOf(path: string) {
  try {
    return statSync(path);
  } catch {
    // Reading it will say what is wrong.
    return undefined;
  }
}

function filesIn(folder: string): string[] {
  const names = readdirSync(folder).filter((name) => !notData.test(name) && !kindOf(join(folder, name))?.isDirectory());
  if (!names.length) throw new CurvesmithError("bad-file", `The folder ${quoted(folder)} has no data files.`);
  return names.sort(new Intl.Collator("en", { numeric: true }).compare).map((name) => join(folder, name));
}

/** The files that the arguments name, with those of a folder in the order of their names: run2 before run10. */
export function dataFiles(given: readonly string[]): DataFiles {
  const stray = given.slice(1).find((path) => path !== "-" && !/\.[a-z]\w*$/i.test(path) && !kindOf(path));
  if (stray !== undefined)
    throw badOption(`Too many arguments: ${quoted(stray)} is no file. Put an equation in quotes.`);
  const paths = [...new Set(given.flatMap((path) => (kindOf(path)?.isDirectory() ? filesIn(path) : path)))];
  return { paths, areMany: given.length > 1 || paths[0] !== given[0] };
}

/** The table from which to choose columns: that of the only file, or the typical one of `files`. */
export async function openFiles(
  { paths, areMany }: DataFiles,
  options: ReadOptions,
  terminal: Terminal,
): Promise<{ table: Table; files?: FileRead[] }> {
  if (!areMany) return { table: await openTable(paths[0], options, terminal) };
  const files = await readFiles(paths, (path) => readQuietly(path, options, terminal));
  return { table: typicalFile(files), files };
}
