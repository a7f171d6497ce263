// How much a penalised spline smooths. Its flexibility q is 1/lambda in scaled units, so those of x, y and the weights
// do not matter, and it keeps its digits where P rounds to 0 or 1.
import { badOption, mention, type OptionValues, phrase } from "@curvesmith/core";
import { findRoot } from "@curvesmith/numerics";
import { gcvScore } from "./gcv-score.js";
import { leastScoring, type Scored } from "./least-score.js";
import type { ScaledKnots } from "./scaled-knots.js";

/** The precision of log10(q) for given degrees of freedom, which gives them to about as many digits. */
const dfPowerTolerance = 1e-10;
/** The scan's step in log10(q), on few coefficients and on many. Empirical. */
const stride = { fine: 0.25, coarse: 1, many: 20_000 };
/** The scan ends where the penalty has no effect, or q nears overflow in the filter. */
const leastResidualDf = 1e-6;
const greatestPower = 90;

/** The two ways to say how much a spline smooths. */
export const smoothingOptions = {
  smoothingParam: {
    type: "proportion",
    description: "From 0, a line, to 1, no smoothing; gcv chooses it by cross-validation",
    choices: ["gcv"],
  },
  df: { type: "number", description: "The effective degrees of freedom, in place of the smoothing parameter", min: 1 },
} as const;

export type SmoothingRequest = OptionValues<typeof smoothingOptions>;

/** The residuals of a solve, in scaled units. */
export interface SplineResiduals {
  /** The weighted sum of squared residuals at the knots. */
  readonly squares: number;
  /** The count of coefficients less the trace of the smoother matrix. */
  readonly residualDf: number;
}

/** A spline on some rows, for any flexibility. */
export interface PenalisedSpline {
  readonly scaled: ScaledKnots;
  /** The trace of its smoother matrix at q = 0, and with no penalty. */
  readonly leastDf: number;
  readonly mostDf: number;
  measure(q: number): SplineResiduals;
}

interface Trial extends Scored {
  readonly residualDf: number;
}

/** The power of ten below which a spline on evenly spread rows is all but straight. */
export const stiffPower = ({ knots }: ScaledKnots): number => -4 * Math.log10(knots.x.length) - 2;

/** The flexibility that the caller asks for, or else `byDefault`'s, with its P and lambda in the caller's units. */
export function chooseFlexibility(
  spline: PenalisedSpline,
  { smoothingParam, df }: SmoothingRequest,
  byDefault: (spline: PenalisedSpline) => number,
): { q: number; smoothingParam: number; lambda: number } {
  const { weightUnit, xUnit } = spline.scaled;
  const inverse = (value: number) =>
    value === 0 ? Infinity : value === Infinity ? 0 : (weightUnit / value) * xUnit ** 3;
  if (smoothingParam !== undefined && df !== undefined) {
    throw badOption(
      phrase`${mention.option("df")} and ${mention.option("smoothingParam")} both say how much to smooth. Leave one out.`,
    );
  }
  if (typeof smoothingParam === "object") {
    const { lambda } = smoothingParam;
    return { q: inverse(lambda), smoothingParam: 1 / (1 + lambda), lambda };
  }
  if (typeof smoothingParam === "number") {
    const lambda = (1 - smoothingParam) / smoothingParam;
    return { q: inverse(lambda), smoothingParam, lambda };
  }
  const q = df !== undefined ? flexibilityByDf(spline, df) : (smoothingParam ? flexibilityByGcv : byDefault)(spline);
  return { q, smoothingParam: 1 / (1 + inverse(q)), lambda: inverse(q) };
}

/** The trace rises with q, so its root is unique. */
function flexibilityByDf({ scaled, leastDf, mostDf, measure }: PenalisedSpline, df: number): number {
  if (df < leastDf || df > mostDf) {
    throw badOption(phrase`${mention.option("df")} is ${df}, and on these rows must be from ${leastDf} to ${mostDf}.`);
  }
  if (df === leastDf) return 0;
  if (df === mostDf) return Infinity;
  const excess = (power: number) => mostDf - measure(10 ** power).residualDf - df;
  // On evenly spread rows the trace is about 1 + n (q/64)^(1/4) (Silverman, Ann. Statist. 12, 1984).
  let from = 4 * Math.log10(df / scaled.knots.x.length) + Math.log10(64);
  let atFrom = excess(from);
  for (let step = atFrom < 0 ? 1 : -1; Math.abs(from) < greatestPower; from += step, step *= 2) {
    const atNext = excess(from + step);
    if (atFrom * atNext <= 0) return 10 ** findRoot(excess, from, from + step, dfPowerTolerance, atFrom, atNext);
    atFrom = atNext;
  }
  return atFrom < 0 ? Infinity : 0;
}

/** The flexibility with the least score. Of equally good ones, the smoothest. */
export function flexibilityByGcv(spline: PenalisedSpline): number {
  const { scaled, leastDf, mostDf } = spline;
  const { knots, weightUnit, yOrigin, yUnit } = scaled;
  if (mostDf === leastDf) return 0;
  const scatter = knots.scatter / weightUnit / yUnit / yUnit;
  const rounding = 4 * Number.EPSILON * (1 + Math.abs(yOrigin) / yUnit);
  const attempt = (power: number): Trial => {
    const { squares, residualDf } = spline.measure(10 ** power);
    const dfe = knots.rows - mostDf + residualDf;
    return { power, residualDf, score: gcvScore(squares + scatter, dfe, knots.rows, leastDf) };
  };

  const line = attempt(-Infinity);
  if (line.score <= rounding ** 2) return 0;
  return 10 ** leastScoring((power) => attempt(power).score, scan(attempt, spline), line);
}

/** A decade of q narrows the spline's bandwidth by a factor of 1.8, and on many knots the score is smooth at that scale. */
function scan(attempt: (power: number) => Trial, { scaled, mostDf: count }: PenalisedSpline): Trial[] {
  const step = count > stride.many ? stride.coarse : stride.fine;
  const trials = [attempt(stiffPower(scaled))];
  // Go on until the spline is too flexible to score, in longer strides once only the closest knots are still smoothed.
  for (
    let latest = trials[0];
    latest.score < Infinity && latest.residualDf > leastResidualDf && latest.power < greatestPower;
    trials.push(latest)
  ) {
    latest = attempt(latest.power + (latest.residualDf < count / 100 ? 3 * step : step));
  }
  return trials;
}
