// Apart from the public modules, whose declarations must not need Node's types.
import * as fs from "node:fs";

/** The status of what a path leads to, or `undefined` if there is nothing. */
export function statOf(path: string | 0): fs.BigIntStats | undefined {
  try {
    return path === 0 ? fs.fstatSync(0, { bigint: true }) : fs.statSync(path, { bigint: true });
  } catch {
    return undefined;
  }
}
