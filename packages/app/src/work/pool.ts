// Which worker does what. A fit stays in the worker that made it, which then answers all queries about it.
import type { Input, Operations, Output, Part, Queries } from "../worker/protocol.js";
import { Lane } from "./lane.js";
import { toSend } from "./parts.js";
import type { Wanted } from "./tracked.js";

/** Apart, so that a long read or a search for suggestions holds up nothing else. */
const lanes = { quick: new Lane(), sets: new Lane(), files: new Lane(), suggesting: new Lane() };
const fitLanes = Array.from({ length: 6 }, () => new Lane());
const assigned = new Map<string, Lane>();
/** The queries that end sooner than a new worker could start. */
const briefQueries: readonly (keyof Queries)[] = ["curve", "remarks", "aicc"];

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
  const load = (lane: Lane) => [...assigned.values()].filter((other) => other === lane).length;
  return fitLanes.reduce((best, lane) => (load(lane) < load(best) ? lane : best));
}

/** Says which fits are still wanted, and finds each a worker: where possible its own, so that it can be cancelled alone. */
export function assignWorkers(keys: readonly string[]): void {
  for (const key of assigned.keys()) if (!keys.includes(key)) assigned.delete(key);
  for (const key of keys) if (!assigned.has(key)) assigned.set(key, emptiestLane());
}

/** Starts the worker that the next new fit will get. */
export function warmSpare(): void {
  emptiestLane().warm();
}

/** A query about a part of the job, in the worker of its fit unless `lane` names another. That runs the part if need be. */
export function query<Name extends keyof Queries>(
  part: Part,
  name: Name,
  input: Input<Queries[Name]>,
  lane?: keyof typeof lanes,
): Wanted<Output<Queries[Name]>> {
  const run = (signal: AbortSignal) =>
    (lane ? lanes[lane] : (assigned.get(part.key) ?? emptiestLane())).run({
      request: (held) => ({ name, input, part: toSend(part, held, [...assigned.keys()]) }),
      signal,
      brief: briefQueries.includes(name),
    }) as Promise<Output<Queries[Name]>>;
  return { key: part.key + JSON.stringify(input), subject: part.key, run };
}
