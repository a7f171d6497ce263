import { badOption, type Problem } from "@curvesmith/core";
import { mistakeCodes } from "@curvesmith/jobs";
import { flagOf } from "./flags/terms.js";

/** The exit status for an error: 2 is a wrong call, and 1 is bad data, as a problem with certain rows always is. */
export function statusOf({ code, rows }: Problem): 1 | 2 {
  return mistakeCodes.includes(code) && !rows ? 2 : 1;
}

/** Refuses flags that were given, by their names in camel case, saying why they do not apply. */
export function refuseFlags(flags: object, names: readonly string[], why: string): void {
  const given = names.find((name) => (flags as Record<string, unknown>)[name] !== undefined);
  if (given) throw badOption(`${flagOf(given)} ${why}.`);
}
