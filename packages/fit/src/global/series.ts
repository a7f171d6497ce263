import type { Range } from "@curvesmith/core";
import { normalNoise } from "../noise/normal.js";
import type { Observations } from "../problem/observations.js";
import { boundsOf } from "../problem/parameter-map.js";
import { type Estimate, type Task, workingProblem } from "../problem/task.js";
import type { SeriesState } from "./joint.js";

/** How many coefficients are not fixed. */
export function unknownsOf({ model, fixed }: Task): number {
  return fixed ? fixed.filter(Number.isNaN).length : model.coefficients.length;
}

/** The task of one series with the shared coefficients held. A centred form then keeps their values as they are. */
export function withSharedFixed(task: Task, shared: readonly number[], values: readonly number[]): Task {
  const fixed = task.model.coefficients.map((_, j) => values[shared.indexOf(j)] ?? task.fixed?.[j] ?? NaN);
  return { ...task, fixed, start: task.start?.map((value, j) => (shared.includes(j) ? fixed[j] : value)) };
}

/** A series as the joint solve takes it, from its estimate with the shared coefficients held. */
export function seriesStateOf(task: Task, shared: readonly number[], { map, working }: Estimate): SeriesState {
  const [lower, upper] = [map.lower.slice(), map.upper.slice()];
  for (const j of shared) [lower[j], upper[j]] = boundsOf(task, j);
  return { problem: workingProblem(task, { ...map, lower, upper }), p: working.slice() };
}

/** All their rows as one series. */
export function pooledTask(tasks: readonly Task[]): Task {
  const total = tasks.reduce((sum, { rows }) => sum + rows.y.length, 0);
  const join = (column: (rows: Observations) => Float64Array | undefined): Float64Array => {
    const joined = new Float64Array(total).fill(1);
    let first = 0;
    for (const { rows } of tasks) {
      joined.set(column(rows) ?? [], first);
      first += rows.y.length;
    }
    return joined;
  };
  const x = tasks[0].rows.x.map((_, k) => join((rows) => rows.x[k]));
  const ranges = x.map((column): Range => [
    column.reduce((a, b) => Math.min(a, b)),
    column.reduce((a, b) => Math.max(a, b)),
  ]);
  // The correlation of one series does not reach the rows of another.
  const noise = tasks[0].noise.whiten ? normalNoise(true) : tasks[0].noise;
  return { ...tasks[0], noise, rows: { x, y: join((rows) => rows.y), weights: join((rows) => rows.weights) }, ranges };
}
