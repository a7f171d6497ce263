// A start far from the data, such as a peak beyond their range, gives the solver no slope to follow.
import { explainsNothing, totalSumOfSquares } from "@curvesmith/stats";
import { isWeightedLeastSquares } from "../noise/noise-model.js";
import { type Observations, reweightedRows } from "../problem/observations.js";
import { isLinearIn } from "../problem/roles.js";
import { type Estimate, freeCount, type Task } from "../problem/task.js";
import { sameMinimum } from "../solve/minimum.js";
import { sumOfSquaresAt } from "../solve/sum-of-squares.js";

/** Pairs of rows vary no more than all rows do, and one pair for each so many rows is usually enough to clear a fit. */
const rowsPerPair = 16;

/** The sum of squares within some pairs of distant rows, each about its own mean. */
function squaresInPairs({ y, weights }: Observations): number {
  const half = y.length >> 1;
  let sum = 0;
  for (let i = 0; i < half; i += rowsPerPair / 2)
    sum += (y[i + half] - y[i]) ** 2 / (weights ? 1 / weights[i] + 1 / weights[i + half] : 2);
  return sum;
}

/** Whether a local solve ended on a curve that explains none of the data, other than because the caller stopped it. */
export function isLost(task: Task, estimate: Estimate): boolean {
  const { model, solver, noise } = task;
  const { map, working, status, exitflag, robustWeights } = estimate;
  const isStopped = exitflag === -1 || (exitflag === 0 && (solver.maxIter ?? solver.maxFunEvals) !== undefined);
  const nonlinear = status.some((state, j) => state !== "fixed" && !isLinearIn(model, j));
  if (isStopped || !nonlinear) return false;
  const rows = reweightedRows(task.rows, robustWeights);

  // Only a plain sum of squares can be set against sst.
  const sse = robustWeights || !isWeightedLeastSquares(noise) ? sumOfSquaresAt(task, map, rows, working) : estimate.sse;
  const { y, weights } = rows;
  const numparam = freeCount(status);
  const failsAgainst = (sst: number) => sse > sst || explainsNothing(sse, sst, y.length, { numparam, nonlinear });
  return failsAgainst(squaresInPairs(rows)) && failsAgainst(totalSumOfSquares(y, weights));
}

/** Solves from the start alone. If that gets lost, solves again with the search, and keeps the better. */
export function searchIfLost<Result>(
  solve: (search: boolean) => Result,
  gotLost: (local: Result) => boolean,
  costOf: (result: Result) => number,
): Result {
  const local = solve(false);
  if (!gotLost(local)) return local;
  const searched = solve(true);
  return costOf(searched) < (1 - sameMinimum) * costOf(local) ? searched : local;
}
