import { absoluteSum } from "@curvesmith/numerics";
import { bisquareTuning, normalMedian } from "@curvesmith/stats";
import { curveAt, isLinear } from "../problem/problem.js";
import { type Observer, sameMinimum } from "../solve/minimum.js";
import { Deviance } from "../solve/objective.js";
import { despiteBreakdown } from "./breakdown.js";
import type { Estimator } from "./estimator.js";
import { minimiseNorm, type PolyhedralNorm, residualSystem } from "./linear-programs.js";
import type { RobustScale } from "./robust-scale.js";
import { robustEstimator } from "./robust.js";
import type { RoundsEnd } from "./rounds.js";
import { leastAbsoluteStep } from "./simplex.js";

const sumOfSizes: PolyhedralNorm = {
  of: absoluteSum,
  ofOnes: (rows) => rows,
  step: leastAbsoluteStep,
  correctsSteps: false,
};

/** Residuals are clipped at this many robust standard deviations, which costs three digits of the sums at most. */
const clipAt = 1000;
/** Each pass changes the scale by three orders or more, and y may span 300. */
const mostPasses = 100;

/**
 * Minimises sum(sqrt(w)*|r|). Only the side on which a row lies matters, so a huge outlier, in whose rounding error the
 * other rows would be lost, is moved nearer. The minimum is the same if it stays on its side and the scale has not shrunk.
 */
function minimiseAbsolute(
  objective: Deviance,
  start: Float64Array,
  scale: RobustScale,
  observer?: Observer,
): RoundsEnd {
  const { problem } = objective;
  const { rows } = problem;
  const { residuals } = scale;
  let [p, rounds] = [start, 0];
  for (let pass = 0; pass < mostPasses; pass++) {
    const limit = clipAt * scale.s;
    const clipped = Array.from(residuals.keys()).filter((i) => Math.abs(residuals[i]) > limit);
    const sides = clipped.map((i) => Math.sign(residuals[i]));
    const [y, curve] = [rows.y.slice(), curveAt(problem.functions, rows, p)];
    clipped.forEach((i, k) => (y[i] = curve[i] + (sides[k] * limit) / Math.sqrt(rows.weights?.[i] ?? 1)));
    const system = residualSystem(clipped.length > 0 ? new Deviance({ ...problem, rows: { ...rows, y } }) : objective);
    const result = minimiseNorm(sumOfSizes, system, p, isLinear(problem) ? 1e9 : 1, observer);
    [p, rounds] = [result.p, rounds + result.rounds];
    scale.update(p);
    const moved = curveAt(problem.functions, rows, p);
    const keepsSides = clipped.every((i) => (y[i] - moved[i]) / (y[i] - curve[i]) > 0.5);
    if (result.exitflag <= 0 || (keepsSides && clipAt ** 2 * scale.s > limit)) return { ...result, rounds };
  }
  return { p, rounds, exitflag: 0 };
}

const onAllRows = /* @__PURE__ */ robustEstimator({
  name: "LAR",
  objective: "the sum of absolute residuals, Σ √w |y − f|",
  method: "lar",
  isBounded: false,
  subject: "The least absolute residuals",
  // 1 up to the median residual, and 1/|r| beyond.
  weight: (u) => Math.min(1, normalMedian / (bisquareTuning * Math.abs(u))),
  leastGain: (loss) => sameMinimum * loss,
  iterate: minimiseAbsolute,
});

/** Least absolute residuals. */
export const leastAbsolute: Estimator = /* @__PURE__ */ despiteBreakdown(onAllRows);
