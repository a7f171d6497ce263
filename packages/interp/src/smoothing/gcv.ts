// Generalised cross-validation (Craven and Wahba, Numer. Math. 31, 1979) takes the flexibility q that minimises
// sse / (rows - trace)^2. The score can have several minima, so a scan from the straight line to the interpolant
// comes before any refinement. It runs in scaled units, so those of x, y and the weights do not matter.
import { findMinimum } from "@curvesmith/numerics";
import { measureSpline } from "./kalman.js";
import type { ScaledKnots } from "./scaled-knots.js";

/** Relative differences in score that count as a tie and as a minimum, and the precision of log10(q). Empirical. */
const tolerance = { tie: 1e-12, depth: 1e-11, power: 1e-5 };
/** The scan's step in log10(q), on few knots and on many. Empirical. */
const stride = { fine: 0.25, coarse: 1, manyKnots: 20_000 };
/** The scan ends where the spline interpolates, or q nears overflow in the filter. */
const leastResidualDf = 1e-6;
const greatestPower = 90;

interface Trial {
  /** The power of ten of the flexibility. */
  readonly power: number;
  readonly score: number;
  readonly residualDf: number;
}

/** The flexibility with the least score. Of equally good ones, the smoothest. */
export function flexibilityByGcv(scaled: ScaledKnots, workspace: Float64Array): number {
  const { knots, weightUnit, yOrigin, yUnit } = scaled;
  const count = knots.x.length;
  if (count === 2) return 0;
  const scatter = knots.scatter / weightUnit / yUnit / yUnit;
  const rounding = 4 * Number.EPSILON * (1 + Math.abs(yOrigin) / yUnit);
  const attempt = (power: number): Trial => {
    const { squares, residualDf } = measureSpline(scaled, 10 ** power, workspace);
    return { power, residualDf, score: (knots.rows * (squares + scatter)) / (knots.rows - count + residualDf) ** 2 };
  };

  const line = attempt(-Infinity);
  if (line.score <= rounding ** 2) return 0;
  const trials = scan(attempt, count);
  const least = Math.min(...trials.map(({ score }) => score));
  let best: Omit<Trial, "residualDf"> = line;
  for (const trial of trials) {
    if (trial.score < best.score * (1 - tolerance.tie)) best = trial;
  }
  for (let i = 1; i < trials.length - 1; i++) {
    const [before, { score }, after] = trials.slice(i - 1, i + 2);
    const depth = Math.max(before.score, after.score) - score;
    // Refining cannot gain more than the depth of this minimum, and a depth near rounding is no minimum.
    if (score > before.score || score > after.score || score - depth > least || depth < tolerance.depth * score)
      continue;
    const { x, value } = findMinimum((power) => attempt(power).score, before.power, after.power, tolerance.power);
    if (value < best.score) best = { power: x, score: value };
  }
  return 10 ** best.power;
}

/** A decade of q narrows the spline's bandwidth by a factor of 1.8, and on many knots the score is smooth at that scale. */
function scan(attempt: (power: number) => Trial, count: number): Trial[] {
  const step = count > stride.manyKnots ? stride.coarse : stride.fine;
  const trials = [attempt(-4 * Math.log10(count) - 2)];
  // Go on until the spline all but interpolates, in longer strides once only the closest knots are still smoothed. The
  // interpolant itself is never chosen: its score is 0/0.
  for (
    let latest = trials[0];
    latest.residualDf > leastResidualDf && latest.power < greatestPower;
    trials.push(latest)
  ) {
    latest = attempt(latest.power + (latest.residualDf < count / 100 ? 3 * step : step));
  }
  return trials;
}
