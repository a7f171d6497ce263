import { allFinite } from "@curvesmith/core";
import { robustLoss } from "@curvesmith/stats";
import { clamp } from "../problem/box.js";
import { magnitudeOf } from "../problem/observations.js";
import { withScratch } from "../problem/scratch.js";
import type { Observer } from "../solve/minimum.js";
import { leastDeterminedPivot } from "../solve/nonlinear.js";
import { Deviance } from "../solve/objective.js";
import { solveAgain } from "../solve/solve-again.js";
import { Subproblem } from "../solve/subproblem.js";
import type { Estimator } from "./estimator.js";
import type { RobustScale } from "./robust-scale.js";
import { robustEstimator } from "./robust.js";
import { mostRounds, type RoundsEnd } from "./rounds.js";

/** After this many weighted fits that fail to converge, the coefficients are diverging and the weights will not settle. */
const mostFailures = 20;
/** Where the rows do not determine the coefficients, a move of this share of the last one counts as such a failure. Empirical. */
const driftRatio = 0.9;
/** The rounds have converged when the curve moves by less than this share of the robust scale. */
const tolerance = 1e-10;
/** The relative error of a sum of squares, or of a curve, that rounding may cause. */
const rounding = 1e-14;
/** Extrapolate only if the ratio of successive moves varies by less than this share of its distance from 1. Empirical. */
const steadyRatio = 0.05;
/** The longest extrapolation, squared and in variances. A longer one could reach another fixed point. Empirical. */
const longestExtrapolation = 1e-3;

/** One step stands for a whole fit if it lowers the sum of squares as predicted, to within this share. Empirical. */
const linearity = 0.02;

function setWeights({ adjusted, cutOff }: RobustScale, given: Float64Array | undefined, weights: Float64Array): void {
  const perCutOff = 1 / cutOff;
  for (let i = 0; i < weights.length; i++) {
    const u = adjusted[i] * perCutOff;
    const rest = 1 - u * u;
    // max(rest, 0), with no branch that outliers would make the processor mispredict.
    const root = rest > -Infinity ? (rest + Math.abs(rest)) / 2 : 0;
    weights[i] = (given ? given[i] : 1) * root * root;
  }
}

/** The sum of squares under `weights`, of residuals that hold the roots of the `given` weights. */
function sumOfSquares(residuals: Float64Array, given: Float64Array | undefined, weights: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < weights.length; i++)
    sum += (given ? weights[i] / given[i] : weights[i]) * residuals[i] * residuals[i];
  return sum;
}

/**
 * Iteratively reweighted least squares with Tukey's bisquare, from `start`. A round is one Gauss-Newton step where the model
 * is linear over that step, and otherwise a whole fit. Convergence is linear, so while its ratio is steady, the rest of the
 * geometric series is added to each move (Aitken's extrapolation). Moves are measured by the change in the curve, since the
 * sizes of the coefficients depend on the origin of x.
 */
function reweightUntilSettled(
  { problem, free }: Deviance,
  start: Float64Array,
  scale: RobustScale,
  observer?: Observer,
): RoundsEnd {
  const { rows, lower, upper } = problem;
  const { residuals } = scale;
  const n = residuals.length;
  const weights = new Float64Array(n);
  const reweighted = {
    ...problem,
    rows: { ...rows, weights },
    solver: { algorithm: problem.solver.algorithm, maxIter: 30 },
  };
  const subproblem = new Subproblem(problem, free);
  let [p, magnitude, failures] = [start, NaN, 0];
  /** The last round's move, the step that was taken for it, and the ratio of convergence. */
  let last: { move: Float64Array; step: Float64Array; ratio: number } | undefined;

  const extrapolated = (move: Float64Array) => {
    if (!last) return { move, step: move, ratio: NaN };
    const { step, move: before, ratio: lastRatio } = last;
    const ratio =
      1 + (subproblem.product(step, move) - subproblem.product(step, before)) / subproblem.product(step, step);
    const isSteady = Math.abs(ratio - lastRatio) < steadyRatio * (1 - Math.abs(ratio));
    const isShort =
      subproblem.product(move, move) * (ratio / (1 - ratio)) ** 2 < longestExtrapolation * scale.s ** 2 * n;
    return { move, step: isSteady && isShort ? move.map((value) => value / (1 - ratio)) : move, ratio };
  };
  const after = (step: Float64Array) => p.map((value, j) => value + step[j]);

  /** Moves by one step, unless that leaves the bounds or the model is not linear over it. Gives the sum of squares there. */
  function takeOneStep(sse: number): number | undefined {
    const next = extrapolated(subproblem.newton.slice());
    const ahead = after(next.step);
    if (!free.every((j) => ahead[j] >= lower[j] && ahead[j] <= upper[j])) return undefined;
    scale.update(ahead);
    const reached = sumOfSquares(residuals, rows.weights, weights);
    const slack =
      linearity * subproblem.predictedReduction + rounding * (Math.sqrt(n) * sse + magnitude * Math.sqrt(sse));
    if (!(Math.abs(sse - subproblem.reductionOf(next.step) - reached) <= slack)) {
      scale.update(p);
      return undefined;
    }
    [p, last] = [ahead, next];
    return reached;
  }

  function takeWholeFit(): number {
    const minimum = withScratch(() => solveAgain(reweighted, p));
    if (minimum.termination.exitflag <= 0) failures++;
    last = extrapolated(minimum.p.map((value, j) => value - p[j]));
    p = last.step === last.move ? minimum.p : clamp(problem, after(last.step));
    scale.update(p);
    if (p !== minimum.p && !allFinite(residuals)) scale.update((p = minimum.p));
    return minimum.sse;
  }

  for (let rounds = 1, lastReduction = Infinity, lastMoved = Infinity, lastFall = 1; rounds <= mostRounds; rounds++) {
    setWeights(scale, rows.weights, weights);
    const { sse, isDetermined } = withScratch(() => {
      const objective = new Deviance(reweighted);
      const cost = objective.measure(p);
      subproblem.load(objective.rFactor, p);
      return { sse: cost, isDetermined: cost < Infinity && objective.rFactor.leastPivot > leastDeterminedPivot };
    });
    const { predictedReduction } = subproblem;
    // The weights change little once the moves are short.
    if (!(predictedReduction < n * scale.s ** 2 && magnitude >= 0)) magnitude = magnitudeOf(reweighted.rows);
    const settled = (tolerance * scale.s * Math.sqrt(n) + rounding * magnitude) ** 2;
    if (isDetermined && predictedReduction <= settled) return { p, rounds, exitflag: 2 };

    // Steps that stop shrinking may be overshooting, or be the error of a Jacobian from differences.
    const stepped = isDetermined && predictedReduction < lastReduction ? takeOneStep(sse) : undefined;
    const previous = stepped === undefined ? residuals.slice() : undefined;
    const reached = stepped ?? takeWholeFit();
    // The next round is needless if its move would be negligible, at the slower of the last two rates.
    const fall = rounds > 1 ? predictedReduction / lastReduction : 1;
    const isLast = stepped !== undefined && predictedReduction * Math.max(fall, lastFall) <= settled;
    [lastReduction, lastFall] = [predictedReduction, fall];
    if (observer?.(p, reached, rounds, rounds) === false) return { p, rounds, exitflag: -1 };
    const moved =
      previous &&
      sumOfSquares(
        previous.map((value, i) => value - residuals[i]),
        rows.weights,
        weights,
      );
    if (isLast || (moved !== undefined && moved <= settled)) return { p, rounds, exitflag: 2 };
    if (!isDetermined && moved! > driftRatio ** 2 * lastMoved) failures++;
    lastMoved = moved ?? Infinity;
    if (failures >= mostFailures) return { p, rounds, exitflag: 0 };
  }
  return { p, rounds: mostRounds, exitflag: 0 };
}

/** Tukey's bisquare. */
export const bisquare: Estimator = /* @__PURE__ */ robustEstimator({
  name: "bisquare",
  objective:
    "Tukey's bisquare loss of √w (y − f), corrected for leverage, with its cut-off at 4.685 times a scale from the median absolute deviation",
  method: "bisquare",
  isBounded: true,
  subject: "The bisquare weights",
  weight: (u) => (Math.abs(u) < 1 ? (1 - u * u) ** 2 : 0),
  // A tenth of the loss, or as much as two rejected rows cost.
  leastGain: (loss) => Math.min(0.1 * loss, 2 * robustLoss("bisquare", Infinity)),
  iterate: reweightUntilSettled,
});
