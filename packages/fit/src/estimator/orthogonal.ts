// Orthogonal distance regression minimises the sum over rows of (y − f(x + δ))²/vy + δ²/vx, in the coefficients and in
// every δ (Boggs, Byrd and Schnabel, SIAM J. Sci. Stat. Comput. 8, 1987). Each δ touches one row, so it is eliminated
// there. What is left is ordinary least squares in the signed distances. At the best δ their gradient is
// −(df/dcoefficient)/sqrt(vy + vx slope²), which also gives ODRPACK's covariance.
import { CurvesmithError, mention, type ModelFunctions, phrase } from "@curvesmith/core";
import { valueAndJacobian } from "../problem/block-evaluator.js";
import type { Estimate, Task } from "../problem/task.js";
import { estimate } from "../solve/estimate.js";
import { refit } from "../solve/refit.js";
import { findFootPoints } from "./foot-points.js";

/** A model whose residual is the distance times a fixed unit. Its predictors are x, y, vx, vy and that unit. */
function distanceModel(curve: ModelFunctions): ModelFunctions {
  return {
    coefficients: curve.coefficients,
    poles: curve.poles?.bind(curve),
    evaluate(data, p, out) {
      const [, y, , , unit] = data;
      findFootPoints(curve, p, data).distance.forEach((distance, i) => (out[i] = y[i] - unit[i] * distance));
    },
    evaluateWithJacobian(data, p, out, columns) {
      const [, y, , , unit] = data;
      const { x, distance, variance } = findFootPoints(curve, p, data);
      valueAndJacobian(curve, [x], p, out, columns);
      for (let i = 0; i < x.length; i++) {
        const scale = unit[i] / Math.sqrt(variance[i]);
        for (const column of columns) column[i] *= scale;
        out[i] = y[i] - unit[i] * distance[i];
      }
    },
  };
}

/** Fits with errors in x too. `sigmaX` has a value for each row, 0 where x is exact. */
export function estimateOrthogonal(task: Task, sigmaX: Float64Array): Estimate {
  const { x, y, weights } = task.rows;
  if (x.length > 1)
    throw new CurvesmithError(
      "unsupported",
      phrase`${mention.option("sigmaX")} needs a model of one predictor. Fit without it.`,
    );
  const data = [x[0], y, sigmaX.map((sigma) => sigma * sigma), y.map((_, i) => 1 / (weights?.[i] ?? 1))];
  const effectiveWeights = ({ map, working }: Estimate): Float64Array =>
    findFootPoints(map.functions, working, data).variance.map((variance) => 1 / variance);

  function refine(start: Estimate): Estimate {
    const effective = effectiveWeights(start);
    const rows = { x: [...data, effective.map((w) => w ** -0.5)], y, weights: effective };
    const distances = { ...start.map, functions: distanceModel(start.map.functions) };
    return { ...refit({ ...task, rows }, distances, start.working), map: start.map };
  }

  // Errors in x can move the weights far enough to change which minimum is best, so search under both sets.
  const quiet = { ...task, solver: {}, onIteration: undefined, skipsWarnings: true };
  const plain = estimate(quiet);
  let best = refine(plain);
  if (task.search === true && best.exitflag !== -1) {
    const reweighted = estimate({ ...quiet, rows: { x, y, weights: effectiveWeights(plain) } });
    const other = refine(reweighted);
    if (other.cost < best.cost * (1 - 1e-9)) best = other;
  }
  return {
    ...best,
    algorithm: `orthogonal distance, ${best.algorithm}`,
    isOrthogonal: true,
    weights: effectiveWeights(best),
  };
}
