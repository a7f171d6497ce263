// A start far from the data, such as a peak beyond their range, gives the solver no slope to follow.
import { explainsNothing, totalSumOfSquares } from "@curvesmith/stats";
import { isWeightedLeastSquares } from "../noise/noise-model.js";
import { reweightedRows } from "../problem/observations.js";
import { isLinearIn } from "../problem/roles.js";
import { type Estimate, freeCount, type Task } from "../problem/task.js";
import { sameMinimum } from "../solve/minimum.js";
import { sumOfSquaresAt } from "../solve/objective.js";

/** A shorter pass over the rows saves less than a second one costs. */
const fewestSampled = 100;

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
  // Some of the rows vary no more than all do, and are usually enough to clear a fit.
  const some = y.length >> 3;
  if (some >= fewestSampled && !failsAgainst(totalSumOfSquares(y.subarray(0, some), weights))) return false;
  return failsAgainst(totalSumOfSquares(y, weights));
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
