// Which worker does what. A fit stays in the worker that made it, which then answers all questions about it.
import type { Project } from "@curvesmith/toolbox";
import type { FitQuestions, Input, Operations, Output } from "../worker/protocol.js";
import { Lane } from "./lane.js";

/** A project of one fit, and a key that changes whenever its result would. */
export interface FitJob {
  readonly key: string;
  readonly project: Project;
}

/** Apart, so that a long read or a search for suggestions holds up nothing else. */
const lanes = { quick: new Lane(), smoothing: new Lane(), files: new Lane(), suggesting: new Lane() };
const fitLanes = Array.from({ length: 6 }, () => new Lane());
const homes = new Map<string, Lane>();

/** Runs an operation in a worker. */
export function call<Name extends keyof Operations>(
  lane: keyof typeof lanes,
  name: Name,
  input: Input<Operations[Name]>,
  signal?: AbortSignal,
): Promise<Output<Operations[Name]>> {
  const task = { request: () => ({ name, input }), signal, brief: lane === "quick" };
  return lanes[lane].run(task) as Promise<Output<Operations[Name]>>;
}

function emptiestLane(): Lane {
  const tenants = (lane: Lane) => [...homes.values()].filter((home) => home === lane).length;
  return fitLanes.reduce((best, lane) => (tenants(lane) < tenants(best) ? lane : best));
}

/** Says which fits are still wanted, and finds each a worker: where possible its own, so that it can be cancelled alone. */
export function houseFits(keys: readonly string[]): void {
  for (const key of homes.keys()) if (!keys.includes(key)) homes.delete(key);
  for (const key of keys) if (!homes.has(key)) homes.set(key, emptiestLane());
}

/** Starts the worker that the next new fit will get. */
export function warmSpare(): void {
  emptiestLane().warm();
}

/** Asks a question about a fit, making the fit first if its worker does not hold it. */
export function ask<Name extends keyof FitQuestions>(
  { key, project }: FitJob,
  name: Name,
  input: Input<FitQuestions[Name]>,
  signal?: AbortSignal,
): Promise<Output<FitQuestions[Name]>> {
  return (homes.get(key) ?? emptiestLane()).run({
    request: (held) => ({
      name,
      input,
      fit: { key, keep: [...homes.keys()], project: held.has(key) ? undefined : project },
    }),
    signal,
    brief: name === "curve" || name === "remarks" || name === "aicc",
  }) as Promise<Output<FitQuestions[Name]>>;
}
