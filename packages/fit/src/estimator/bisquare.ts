import { robustLoss } from "@curvesmith/stats";
import { clamp } from "../problem/box.js";
import { magnitudeOf } from "../problem/observations.js";
import { withScratch } from "../problem/scratch.js";
import type { Observer } from "../solve/minimum.js";
import type { Deviance } from "../solve/objective.js";
import { solveAgain } from "../solve/solve-again.js";
import type { Estimator } from "./estimator.js";
import type { RobustScale } from "./robust-scale.js";
import { robustEstimator, type RobustIterate } from "./robust.js";

const mostRounds = 500;
/** After this many weighted fits that fail to converge, the coefficients are diverging and the weights will not settle. */
const mostFailures = 20;
/** The rounds have converged when the curve moves by less than this share of the robust scale. */
const tolerance = 1e-10;
/** Extrapolate only if the ratio of successive moves varies by less than this share of its distance from 1. Empirical. */
const steadyRatio = 0.05;
/** The longest extrapolation, squared and in variances. A longer one could reach another fixed point. Empirical. */
const longestExtrapolation = 1e-3;

/**
 * Iteratively reweighted least squares with Tukey's bisquare, from `start`. Convergence is linear, so once the ratio of
 * successive moves is steady, the rest of the geometric series is added at once (Aitken's extrapolation).
 */
function reweightUntilSettled(
  { problem }: Deviance,
  start: Float64Array,
  scale: RobustScale,
  observer?: Observer,
): RobustIterate {
  const { rows } = problem;
  const { residuals, u } = scale;
  const weights = new Float64Array(u.length);
  const reweighted = {
    ...problem,
    rows: { ...rows, weights },
    solver: { algorithm: problem.solver.algorithm, maxIter: 30 },
  };
  const previous = new Float64Array(u.length);
  const move = new Float64Array(u.length);
  let [p, lastRatio] = [start, NaN];
  scale.update(p);
  for (let rounds = 1, failures = 0; rounds <= mostRounds; rounds++) {
    for (let i = 0; i < u.length; i++) {
      weights[i] = Math.abs(u[i]) < 1 ? (rows.weights ? rows.weights[i] : 1) * (1 - u[i] * u[i]) ** 2 : 0;
    }
    previous.set(residuals);
    const from = p;
    const minimum = withScratch(() => solveAgain(reweighted, from));
    p = minimum.p;
    scale.update(p);
    if (observer?.(p, minimum.sse, rounds, rounds) === false) return { p, rounds, exitflag: -1 };
    // The move of the curve stands for that of the coefficients, whose sizes depend on the origin of x.
    let moved = 0;
    let along = 0;
    for (let i = 0; i < u.length; i++) {
      const change = weights[i] > 0 ? residuals[i] - previous[i] : 0;
      moved += change * change;
      along += change * move[i];
      move[i] = change;
    }
    const settled = tolerance * scale.s * Math.sqrt(u.length) + 1e-14 * magnitudeOf(reweighted.rows);
    if (Math.sqrt(moved) <= settled) return { p, rounds, exitflag: 2 };
    if (minimum.termination.exitflag <= 0 && ++failures === mostFailures) return { p, rounds, exitflag: 0 };

    const ratio = moved / along;
    const isSteady = Math.abs(ratio - lastRatio) < steadyRatio * (1 - Math.abs(ratio));
    const extrapolation = ratio / (1 - ratio);
    lastRatio = ratio;

    if (isSteady && moved * extrapolation ** 2 < longestExtrapolation * scale.s ** 2 * u.length) {
      const ahead = clamp(
        problem,
        p.map((value, j) => value + extrapolation * (value - from[j])),
      );
      scale.update(ahead);
      if (residuals.every(Number.isFinite)) p = ahead;
      else scale.update(p);
      move.fill(0);
    }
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
