// Smoothing removes scatter from y, but next to none from the coefficients, which average over the rows anyway. So the
// residuals of a smoothed y understate s2, and it is taken from the raw rows about the fitted curve.
import { gather } from "@curvesmith/core";
import { withScratch } from "../problem/scratch.js";
import { type Estimate, workingProblem } from "../problem/task.js";
import { judgedTask, type Prepared } from "../request/prepare.js";
import { imposedConstraints, reducedAt } from "../solve/constrained.js";
import { Deviance } from "../solve/objective.js";
import { leastSquares } from "./estimator.js";

/** An estimate with the sse and the weights of the raw rows, if it was made from smoothed ones. */
export function withRawScatter(prepared: Prepared, solved: Estimate): Estimate {
  const { smoothed } = prepared.context.sample;
  if (!smoothed) return solved;
  const task = judgedTask(prepared);
  const weights = solved.weights && gather(solved.weights, smoothed.measured);
  const rows = { ...task.rows, weights: weights ?? task.rows.weights };
  // Gaps that the smoother filled count in J'WJ, though they add no information.
  const widening = Math.sqrt(smoothed.rows.y.length / rows.y.length);
  const raw = { ...solved, factor: solved.factor.map((value) => widening * value), ...(weights && { weights }) };
  return withScratch(() => {
    // A robust scale takes leverages and p from the free coefficients, of which each imposed constraint removes one.
    const imposed = imposedConstraints(solved.map.constraints, solved.status);
    const reduced = imposed.length ? reducedAt(task, solved.map, imposed, solved.working) : undefined;
    const objective = new Deviance(workingProblem({ ...task, rows }, reduced ?? solved.map));
    // With no rows to spare, the estimator did not run.
    const estimator = solved.robustWeights ? task.estimator : leastSquares;
    const scatter = estimator.scatterAt(objective, reduced?.fromBase(solved.working) ?? solved.working);
    return { ...raw, ...scatter, cost: scatter.sse };
  });
}
