import { fstatSync, writeFileSync } from "node:fs";
import { toError } from "@curvesmith/core";
import { problemLine } from "@curvesmith/export";
import { startClock } from "./output/clock.js";
import { run } from "./run.js";
import type { Sink } from "./streams.js";

// A failed write reaches `run` through its callback. Without a listener it would also be thrown.
const quiet = <Stream extends NodeJS.WriteStream>(stream: Stream) =>
  stream.listenerCount("error") ? stream : stream.on("error", () => {});

/** Standard output as a file. Node's own stream passes over a write that a full disk cuts short. */
const redirectedOutput: Sink = {
  write(text, done) {
    try {
      writeFileSync(1, text);
    } catch (error) {
      return done?.(error as Error);
    }
    done?.();
  },
};

/** Runs the command on this process's arguments and streams, and sets its exit status. */
export async function runProcess(): Promise<void> {
  // What a plugin throws from a timer, say.
  process.on("uncaughtException", (error) => {
    quiet(process.stderr).write(`${problemLine("Error", toError(error).problem)}\n`);
    process.exit(1);
  });

  // Node takes milliseconds to set up each stream, so only those that are used are touched.
  process.exitCode = await run(process.argv.slice(2), {
    startClock,
    get stdin() {
      return process.stdin;
    },
    get stdout() {
      return fstatSync(1).isFile() ? redirectedOutput : quiet(process.stdout);
    },
    get stderr() {
      return quiet(process.stderr);
    },
  });
}
