import { toError } from "@curvesmith/core";
import { problemLine, statusOf } from "@curvesmith/export";
import { CommanderError } from "commander";
import { filesFirst } from "./flags/shared.js";
import { Terminal } from "./output/terminal.js";
import { addFlagsOfPlugins, createProgram } from "./program.js";
import type { Streams } from "./streams.js";

/**
 * Runs the command with these arguments, and resolves to its exit status: 0 for a result, 1 for bad data or a fit that
 * did not converge, and 2 for a wrong call. It never throws.
 */
export async function run(args: readonly string[], streams: Streams): Promise<number> {
  const terminal = new Terminal(streams);
  let status = 0;
  let help = "";
  try {
    const program = createProgram(
      args[0],
      terminal,
      (text) => (help += text),
      (result) => (status = result),
    );
    await addFlagsOfPlugins(program, args);
    await program.parseAsync(filesFirst(program, args), { from: "user" }).catch((error: unknown) => {
      if (!(error instanceof CommanderError)) throw error;
      status = error.exitCode === 0 ? 0 : 2;
    });
    if (help) await terminal.print(help);
    return status;
  } catch (thrown) {
    const { problem } = toError(thrown);
    terminal.note(problemLine("Error", problem, terminal.terms));
    return statusOf(problem);
  } finally {
    terminal.stopClock();
  }
}
