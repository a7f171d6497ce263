import { CurvesmithError } from "@curvesmith/core";
import type { ParameterMap } from "../problem/parameter-map.js";
import { curveAt } from "../problem/problem.js";
import type { Estimate, Task } from "../problem/task.js";
import { estimate, estimateIn } from "./estimate.js";

/** The fitted curve on the rows of its task. */
export function fittedValues({ rows }: Task, { map, working }: Estimate): Float64Array {
  return curveAt(map.functions, rows, working);
}

/** The weights for a refit in y alone: the rows' own, or those that an orthogonal regression came to. */
export function weightsOf({ rows }: Task, estimate: Estimate): Float64Array | undefined {
  return estimate.weights ?? rows.weights;
}

/** The estimate nearest to `start`, which is in the working coefficients of `map`, with `NaN` for any to fill in. */
export function refit(task: Task, map: ParameterMap, start: Float64Array): Estimate {
  return estimateIn({ ...task, search: false, isRefit: true }, map, start);
}

/** The estimate, or `undefined` if the model cannot be evaluated. */
export function ifDefined(solve: () => Estimate): Estimate | undefined {
  try {
    const result = solve();
    return Number.isFinite(result.cost) ? result : undefined;
  } catch (error) {
    if (error instanceof CurvesmithError) return undefined;
    throw error;
  }
}

/** `estimate`, or `undefined` if the model cannot be evaluated. */
export function tryEstimate(task: Task): Estimate | undefined {
  return ifDefined(() => estimate(task));
}

/** One of the many refits behind an interval: to full precision, unwatched, and `undefined` where there is none. */
export function tryRefit(task: Task, map: ParameterMap, start: Float64Array): Estimate | undefined {
  return ifDefined(() => refit({ ...task, solver: {}, onIteration: undefined, skipsWarnings: true }, map, start));
}
