// Least absolute residuals by successive linear programs within a trust region: Madsen, "Minimization of non-linear
// approximation functions" (1985). Near a minimum that passes through as many rows as there are coefficients, this is
// Newton's method on those rows, and so ends on them exactly.
import { dot } from "@curvesmith/numerics";
import { bisquareTuning } from "@curvesmith/stats";
import { normalMedian } from "../noise/normal.js";
import { isLinear } from "../problem/problem.js";
import { type Observer, sameMinimum } from "../solve/minimum.js";
import type { Deviance } from "../solve/objective.js";
import type { Estimator } from "./estimator.js";
import { robustEstimator, type RobustIterate } from "./robust.js";
import { leastAbsoluteStep } from "./simplex.js";

const mostRounds = 500;

function sumOfSizes(values: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += Math.abs(values[i]);
  return sum;
}

/** Writes the weighted Jacobian with columns of length 1, then the residuals, and returns the lengths that they had. */
function linearise(objective: Deviance, p: Float64Array, system: Float64Array[]): number[] {
  for (const block of objective.blocks)
    objective.system(block, p).forEach((column, j) => system[j].set(column, block.first));
  return system.slice(0, -1).map((column) => {
    const norm = Math.sqrt(dot(column, column));
    if (norm > 0 && norm < Infinity) for (let i = 0; i < column.length; i++) column[i] /= norm;
    else column.fill(0);
    return norm > 0 && norm < Infinity ? norm : 1;
  });
}

/** Minimises sum(sqrt(w)*|r|) from `start`. */
function minimiseAbsolute(objective: Deviance, start: Float64Array, observer?: Observer): RobustIterate {
  const { problem, free } = objective;
  const rows = problem.rows.y.length;
  const system = [...free, -1].map(() => new Float64Array(rows));
  const [columns, residuals] = [system.slice(0, -1), system[free.length]];
  const after = new Float64Array(rows);
  const rounding = 4 * Number.EPSILON * objective.magnitude * Math.sqrt(rows);
  let p = start;
  let norms = linearise(objective, p, system);
  let radius = (isLinear(problem) ? 1e9 : 1) * Math.sqrt(dot(residuals, residuals));

  for (let rounds = 1; rounds <= mostRounds; rounds++) {
    const below = Float64Array.from(free, (j, k) => (problem.lower[j] - p[j]) * norms[k]);
    const above = Float64Array.from(free, (j, k) => (problem.upper[j] - p[j]) * norms[k]);
    const box = [below.map((room) => Math.max(room, -radius)), above.map((room) => Math.min(room, radius))];
    const step = leastAbsoluteStep(columns, residuals, box[0], box[1]);
    const trial = p.slice();
    after.set(residuals);
    free.forEach((j, k) => {
      trial[j] =
        step[k] <= below[k] ? problem.lower[j] : step[k] >= above[k] ? problem.upper[j] : p[j] + step[k] / norms[k];
      for (let i = 0; i < rows; i++) after[i] -= step[k] * columns[k][i];
    });
    const before = sumOfSizes(residuals);
    const predicted = before - sumOfSizes(after);
    const sse = objective.residuals(trial, after);
    const actual = before - sumOfSizes(after);
    if (predicted <= rounding + 1e-14 * before) return { p: actual >= -rounding ? trial : p, rounds, exitflag: 2 };

    const length = Math.max(...step.map(Math.abs));
    if (actual > 0.75 * predicted) radius = Math.max(radius, 2.5 * length);
    else if (!(actual > 0.25 * predicted)) radius = length / 4;
    if (!(actual > 0)) continue;
    p = trial;
    if (observer?.(p, sse, rounds, rounds) === false) return { p, rounds, exitflag: -1 };
    norms = linearise(objective, p, system);
  }
  return { p, rounds: mostRounds, exitflag: 0 };
}

/** Least absolute residuals. */
export const leastAbsolute: Estimator = /* @__PURE__ */ robustEstimator({
  name: "LAR",
  method: "lar",
  subject: "The least absolute residuals",
  // 1 up to the median residual, and 1/|r| beyond.
  weight: (u) => Math.min(1, normalMedian / (bisquareTuning * Math.abs(u))),
  leastGain: (loss) => sameMinimum * loss,
  iterate: (objective, start, _scale, observer) => minimiseAbsolute(objective, start, observer),
});
