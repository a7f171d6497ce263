import { closeSync, fstatSync, openSync, readFileSync, readSync } from "node:fs";
import { limits } from "@curvesmith/core";
import { ensureString } from "ensure-string";
import { tooLarge } from "../problems.js";
import { readTable } from "../read.js";
import type { ReadOptions, Table } from "../table.js";
import { explained } from "./system-error.js";

/** Blocking reads start faster than a file stream, and the reader has nothing else to do meanwhile. */
async function* chunksOf(descriptor: number, size: number): AsyncGenerator<Uint8Array> {
  const buffer = new Uint8Array(Math.min(size || Infinity, 1 << 20));
  for (let count; (count = readSync(descriptor, buffer)) > 0;) yield buffer.subarray(0, count);
}

/** The text of a file, such as a project, or of the bytes that were read from one. */
export function readTextFile(source: string | Uint8Array): string {
  try {
    return ensureString(typeof source === "string" ? readFileSync(source) : source);
  } catch (error) {
    throw explained(error, "read", String(source));
  }
}

/** Reads a table from a path, or from standard input for `"-"`. Text is streamed. */
export async function readTableFile(path: string, options: ReadOptions = {}): Promise<Table> {
  let descriptor: number | undefined;
  try {
    if (path === "-") return await readTable(process.stdin, options);
    descriptor = openSync(path, "r");
    const { size } = fstatSync(descriptor);
    if (size > limits.fileBytes) {
      throw tooLarge(`"${path}" has ${size} bytes, and the limit is 2 GiB. Split or thin it.`);
    }
    return await readTable(Object.assign(chunksOf(descriptor, size), { size }), options);
  } catch (error) {
    throw explained(error, "read", path);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
