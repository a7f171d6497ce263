import { bisquareTuning } from "@curvesmith/stats";
import { normalMedian } from "../noise/normal.js";
import { isLinear } from "../problem/problem.js";
import { sameMinimum } from "../solve/minimum.js";
import type { Estimator } from "./estimator.js";
import { minimiseNorm, type PolyhedralNorm, residualSystem } from "./linear-programs.js";
import { robustEstimator } from "./robust.js";
import { leastAbsoluteStep } from "./simplex.js";

const sumOfSizes: PolyhedralNorm = {
  of(values) {
    let sum = 0;
    for (let i = 0; i < values.length; i++) sum += Math.abs(values[i]);
    return sum;
  },
  ofOnes: (rows) => rows,
  step: leastAbsoluteStep,
  correctsSteps: false,
};

/** Least absolute residuals. */
export const leastAbsolute: Estimator = /* @__PURE__ */ robustEstimator({
  name: "LAR",
  objective: "the sum of absolute residuals, Σ √w |y − f|",
  method: "lar",
  subject: "The least absolute residuals",
  // 1 up to the median residual, and 1/|r| beyond.
  weight: (u) => Math.min(1, normalMedian / (bisquareTuning * Math.abs(u))),
  leastGain: (loss) => sameMinimum * loss,
  iterate: (objective, start, _scale, observer) =>
    minimiseNorm(sumOfSizes, residualSystem(objective), start, isLinear(objective.problem) ? 1e9 : 1, observer),
});
