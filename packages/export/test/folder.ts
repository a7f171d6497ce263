import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";

/** A folder that lasts for the tests of one file. */
export const folder = mkdtempSync(join(tmpdir(), "curvesmith-export-"));
afterAll(() => rmSync(folder, { recursive: true }));

/** Writes a file in it, and gives its path. */
export function save(name: string, content: string | Uint8Array): string {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

/** The numbers that a program printed, a list for each line. Any other word is `NaN`. */
export function numbersIn(output: string): number[][] {
  const lines = output.trim().split("\n");
  return lines.map((line) => line.trim().split(" ").map(Number));
}
