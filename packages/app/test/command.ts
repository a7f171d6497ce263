import { Readable } from "node:stream";
import { expect } from "vitest";
import { run } from "../../cli/src/run.js";

/** What the command prints as its results. It must succeed. */
export async function command(...args: string[]): Promise<string> {
  const printed = { stdout: "", stderr: "" };
  const sink = (name: keyof typeof printed) => ({
    write: (text: string, done?: () => void) => ((printed[name] += text), done?.()),
  });
  const status = await run(args, { stdin: Readable.from([]), stdout: sink("stdout"), stderr: sink("stderr") });
  expect(status, printed.stderr).toBe(0);
  return printed.stdout;
}
