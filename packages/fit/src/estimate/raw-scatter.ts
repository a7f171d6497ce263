// Smoothing removes scatter from y, but next to none from the coefficients, which average over the rows anyway. So the
// residuals of a smoothed y understate s2, and it is taken from the raw rows about the fitted curve.
import { gather } from "@curvesmith/core/internal";
import { judgedTask, type Prepared } from "../request/prepare.js";
import type { Solved } from "../result/assemble.js";
import { SumOfSquares } from "./local/objective.js";
import { RobustScale } from "./robust/scale.js";
import { withScratch } from "./scratch.js";
import { workingProblem } from "./working-form.js";

/** An estimate with the sse and the weights of the raw rows, if it was made from smoothed ones. */
export function withRawScatter(prepared: Prepared, solved: Solved): Solved {
  const { smoothed } = prepared.context.sample;
  if (!smoothed) return solved;
  const task = judgedTask(prepared);
  const weights = solved.weights && gather(solved.weights, smoothed.measured);
  const rows = { ...task.rows, weights: weights ?? task.rows.weights };
  // Gaps that the smoother filled count in J'WJ, though they add no information.
  const widening = Math.sqrt(smoothed.rows.y.length / rows.y.length);
  const raw = { ...solved, factor: solved.factor.map((value) => widening * value), ...(weights && { weights }) };
  return withScratch(() => {
    const { form, working } = solved;
    const objective = new SumOfSquares({ ...workingProblem(task).problem, functions: form.functions, rows });
    if (task.robust === "off" || !solved.robustWeights) return { ...raw, sse: objective.residuals(working) };
    const scale = new RobustScale(objective, working);
    scale.judge(working);
    return { ...raw, ...scale.statistics(task.robust, working) };
  });
}
