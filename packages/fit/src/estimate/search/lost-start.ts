// A start far from the data, such as a peak beyond their range, gives the solver no slope to follow.
import { explainsNothing, totalSumOfSquares } from "@curvesmith/stats";
import { modelShape } from "../../result/shape.js";
import type { Estimate, Task } from "../types.js";

/** The search must lower the sum of squares by this share, which is more than two solves of one minimum differ by. */
const leastGain = 1e-6;

/** Whether a local solve ended on a curve that explains none of the data, other than because the caller stopped it. */
export function isLost({ model, rows, solver }: Task, estimate: Estimate): boolean {
  const { form, working, status, exitflag, robustWeights } = estimate;
  const isStopped = exitflag === -1 || (exitflag === 0 && (solver.maxIter ?? solver.maxFunEvals) !== undefined);
  const nonlinear = model.coefficients.some((name, j) => status[j] !== "fixed" && !model.linear?.includes(name));
  if (isStopped || !nonlinear) return false;
  const weights = robustWeights?.map((weight, i) => weight * (rows.weights?.[i] ?? 1)) ?? rows.weights;
  const curve = modelShape(form.functions, working, undefined).evaluate;
  // The sse of a robust fit comes from its scale, and cannot be set against sst.
  const sse = robustWeights
    ? curve(rows.x).reduce((sum, value, i) => sum + weights![i] * (rows.y[i] - value) ** 2, 0)
    : estimate.sse;
  const sst = totalSumOfSquares(rows.y, weights);
  const numparam = status.filter((state) => state === "free").length;
  return sse > sst || explainsNothing(sse, sst, rows.y.length, { numparam, nonlinear });
}

/** Solves from the start alone. If that gets lost, solves again with the search, and keeps the better. */
export function searchIfLost<Result>(
  solve: (search: boolean) => Result,
  gotLost: (local: Result) => boolean,
  sseOf: (result: Result) => number,
): Result {
  const local = solve(false);
  if (!gotLost(local)) return local;
  const searched = solve(true);
  return sseOf(searched) < (1 - leastGain) * sseOf(local) ? searched : local;
}
