/// <reference types="node" />
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import type { Tinypool } from "tinypool";
import { mostWorkers, type Order, type Reply } from "../batch/types.js";

/** A new thread spends a second or two loading and optimising the solver, so one that has finished waits for more work. */
const idleMilliseconds = 10_000;

const fromSource = import.meta.url.endsWith(".ts");
const workerUrl = () => new URL(fromSource ? "worker.ts" : "worker.js", import.meta.url);

/** False inside a bundle that left the worker's file behind. */
export function workerExists(): boolean {
  return import.meta.url.startsWith("file:") && existsSync(workerUrl());
}

/** In a checkout, a thread does not inherit the loader that reads TypeScript, so a line of code registers it first. */
function workerModule(): string {
  if (!fromSource) return workerUrl().href;
  const tsx = pathToFileURL(
    createRequire(import.meta.url)
      .resolve("tsx/esm/api")
      .replace(/cjs$/, "mjs"),
  );
  const code = `(await import(${JSON.stringify(tsx)})).register(); export default (await import(${JSON.stringify(workerUrl())})).default;`;
  return `data:text/javascript,${encodeURIComponent(code)}`;
}

let pool: Promise<Tinypool> | undefined;

async function openPool(): Promise<Tinypool> {
  const { Tinypool: Pool } = await import("tinypool");
  // The caller's flags are not passed on, since some, such as --input-type, forbid a file as a thread's entry.
  const execArgv = fromSource ? ["--conditions=@curvesmith/source"] : [];
  const opened = new Pool({ minThreads: 0, maxThreads: mostWorkers, idleTimeout: idleMilliseconds, execArgv });
  // A thread that cannot start fails no task. Closing the pool fails those that wait for it.
  return opened.on("error", () => {
    pool = undefined;
    void opened.destroy();
  });
}

/** Fits a run of series on a thread that is idle, or on a new one. The signal ends that thread. */
export async function runOnThread(order: Order, signal: AbortSignal): Promise<Reply> {
  return (await (pool ??= openPool())).run(order, { filename: workerModule(), signal });
}
