import { problemOf, wordProblem } from "@curvesmith/core";
import { flagOf, flagTerms, inFlagTerms } from "./flags/wording.js";
import { oneLine } from "./output/printable.js";

/** A fault that the command itself finds: 2 is a wrong call, and 1 is bad data. */
export class CommandError extends Error {
  readonly code: string;
  readonly status: 1 | 2;

  constructor(message: string, code = "bad-option", status: 1 | 2 = 2) {
    super(message);
    this.code = code;
    this.status = status;
  }
}

const wrongCalls = ["bad-option", "unknown-model", "bad-equation", "bad-plugin", "unsupported"];

/** What to say about anything that was thrown, and the exit status. `about` names the group or fit that it concerns. */
export function explain(error: unknown, about?: string): { message: string; status: 1 | 2 } {
  const problem = problemOf(error);
  const message = problem ? wordProblem(problem, flagTerms) : error instanceof Error ? error.message : String(error);
  const text = `${about === undefined ? "" : `${oneLine(about)}: `}${message}`;
  if (error instanceof CommandError) return { message: `Error (${error.code}): ${text}`, status: error.status };
  if (problem) {
    const { code } = problem;
    if (!wrongCalls.includes(code)) return { message: `Error (${code}): ${text}`, status: 1 };
    return { message: `Error (${code}): ${inFlagTerms(text)}`, status: 2 };
  }
  return { message: `Error: ${text}`, status: 1 };
}

/** Refuses flags that were given, by their names in camel case, saying why they do not apply. */
export function refuseFlags<Flags extends object>(
  flags: Flags,
  names: readonly (keyof Flags & string)[],
  why: string,
): void {
  const given = names.find((name) => flags[name] !== undefined);
  if (given) throw new CommandError(`${flagOf(given)} ${why}.`);
}
