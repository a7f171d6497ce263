// A huge weight is how people force a curve through a row. Past about 1e24 times the other weights, those rows are lost in
// its rounding error, and the coefficients seem redundant. A smaller weight holds the curve there just as well.
import { curveAt } from "../problem/problem.js";
import type { Estimate, Task } from "../problem/task.js";
import { sameMinimum } from "./minimum.js";

/** A weight this many times the next moves the estimate by about the inverse share, against an infinite one. */
const widestGap = 1e12;

/** `solve(task)`, or if huge weights spoil that, the same with those weights capped, provided that the curve meets their rows. */
export function despiteHugeWeights(task: Task, solve: (task: Task) => Estimate): Estimate {
  const estimate = solve(task);
  const { rows } = task;
  if (!rows.weights || (estimate.undetermined.length === 0 && estimate.exitflag >= 0)) return estimate;
  const sorted = rows.weights.toSorted();
  const below = sorted.findIndex((weight, i) => i >= (sorted.length - 1) >> 1 && sorted[i + 1] > widestGap * weight);
  if (below < 0) return estimate;
  const cap = widestGap * sorted[below];
  const weights = rows.weights.map((weight) => Math.min(weight, cap));
  const capped = solve({ ...task, rows: { ...rows, weights } });
  const curve = curveAt(capped.map.functions, rows, capped.working);
  const meetsRows = rows.y.every(
    (y, i) => weights[i] < cap || cap * ((y - curve[i]) ** 2 - (1e-14 * y) ** 2) <= sameMinimum * capped.sse,
  );
  return meetsRows ? capped : estimate;
}
