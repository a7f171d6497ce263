// Wahba's variance takes the second derivative for white noise, with the intensity that suits the smoothing between close
// rows. A smooth curve keeps bending one way, and so strays much further across a wide gap in x. This adds a squared bias.
//
// A curve whose ∫ f''² over a gap of width h is E differs from the cubic with its values and slopes at the ends by at most
// the root of E (t (h - t))³ / (3 h³), at t into the gap (Golomb and Weinberger, 1959). Past the last row it differs from
// its tangent by at most the root of E t³ / 3. E is taken from how much the fitted curve bends nearby:
// for a gap, within its width on each side.
import { createPiecewise, type Pieces, type PiecewisePolynomial } from "@curvesmith/core";
import { firstWhere, median } from "@curvesmith/numerics";
import { canHoldVariance } from "../variance.js";
import type { ScaledKnots } from "./scaled-knots.js";

/** A gap is wide if it would hold this many rows at the median spacing, and this share of the rows to a degree of freedom. */
const wide = { rows: 3, shareOfBandwidth: 0.25 };
/** The bending is measured in this many steps, so that what is much finer than the gap counts only by its height. */
const steps = 24;
/** Past the ends, the bending is that of this share of the range. */
const endShare = 0.5;
/**
 * The variance that is added, over that squared bound. It is above 1 because a fitted curve bends less than the true one, and
 * hardly at all within the gap. With it, 95% bands cover sums of sines about that often across a gap of 40% of the range.
 */
const variancePerSquaredBound = 1.5;
const order = 7;

/** A fitted spline, with its weighted sum of squares at the knots in scaled units, and the trace of its smoother matrix. */
export interface FittedSpline {
  readonly scaled: ScaledKnots;
  readonly curve: Pieces;
  readonly squares: number;
  readonly df: number;
}

/** A polynomial in x - `origin`, highest power first, to add to the pieces from there up to `to`. */
interface Term {
  readonly origin: number;
  readonly to: number;
  readonly coefs: Float64Array;
}

/** The mean of f''² from `from` to `to`, by second differences, with y in units of `yUnit` and x in units of `span`. */
function meanBending(curve: PiecewisePolynomial, from: number, to: number, yUnit: number, span: number): number {
  const values = new Float64Array(steps + 1).map((_, k) => Math.min(to, from + (k / steps) * (to - from)));
  curve.evaluate(values, values);
  let sum = 0;
  for (let k = 1; k < steps; k++) sum += ((values[k - 1] - 2 * values[k] + values[k + 1]) / yUnit) ** 2;
  return (sum / (steps - 1)) * ((steps * span) / (to - from)) ** 4;
}

/** Rewrites a polynomial in powers of the distance from `offset`, by Horner's scheme. */
function shift(coefs: Float64Array, offset: number): Float64Array {
  for (let end = coefs.length; end > 1; end--) for (let j = 1; j < end; j++) coefs[j] += offset * coefs[j - 1];
  return coefs;
}

/** The sum of the pieces and of terms that ascend and do not overlap. */
function withTerms(pieces: Pieces, terms: readonly Term[]): Pieces {
  const { breaks: given, coefs: own, extrapolation } = pieces;
  const ownOrder = own!.length / (given.length - 1);
  const length = Math.max(order, ownOrder);
  const isNew = (at: number) => given[firstWhere(given, (other) => other >= at)] !== at;
  const added = [...new Set(terms.flatMap(({ origin, to }) => [origin, to]))].filter(isNew);
  const breaks = new Float64Array(given.length + added.length);
  breaks.set(given);
  breaks.set(added, given.length);
  breaks.sort();
  const coefs = new Float64Array(length * (breaks.length - 1));
  for (let i = 0, k = -1, t = 0; i < breaks.length - 1; i++) {
    const at = breaks[i];
    if (at === given[k + 1]) k++;
    const end = length * (i + 1);
    for (let j = 0; j < ownOrder; j++) coefs[end - ownOrder + j] = own![ownOrder * k + j];
    if (at !== given[k]) shift(coefs.subarray(end - ownOrder, end), at - given[k]);
    while (t < terms.length && terms[t].to <= at) t++;
    if (t === terms.length || at < terms[t].origin || at === breaks[i + 1]) continue;
    shift(terms[t].coefs.slice(), at - terms[t].origin).forEach((value, j) => (coefs[end - order + j] += value));
  }
  return { breaks, coefs, extrapolation };
}

/** The variance of a penalised spline, with the bias allowed for in wide gaps, and in any pieces that it has past the ends. */
export function allowingForGaps(variance: Pieces | undefined, spline: FittedSpline): Pieces | undefined {
  const { knots, xUnit, yUnit, weightUnit } = spline.scaled;
  const rowVariance = (spline.squares * weightUnit + knots.scatter / yUnit / yUnit) / (knots.rows - spline.df);
  if (!variance || !(rowVariance > 0)) return variance;
  if (!canHoldVariance(order - 1, xUnit, weightUnit)) return undefined;
  const { x } = knots;
  const [low, high] = [x[0], x[x.length - 1]];
  const curve = createPiecewise(spline.curve);
  const [first, last] = curve.extrapolation === "periodic" ? [-Infinity, Infinity] : [low, high];
  /** E h³/3 over the variance of a row, for a stretch of width h that bends as the curve does from `from` to `to`. */
  const height = (from: number, to: number, h: number) =>
    (variancePerSquaredBound * meanBending(curve, from, to, yUnit, h)) / rowVariance / 3;

  const spacing = median(x.subarray(1).map((at, k) => at - x[k]));
  const least = spacing * Math.max(wide.rows, (wide.shareOfBandwidth * x.length) / spline.df);
  const terms: Term[] = [];
  for (let k = 1; k < x.length; k++) {
    const [origin, to, h] = [x[k - 1], x[k], x[k] - x[k - 1]];
    if (!(h > least)) continue;
    // The allowance grows from nothing at the least width, so that the band does not jump as a row moves.
    const size = (1 - least / h) * height(Math.max(origin - h, first), Math.min(to + h, last), h);
    terms.push({ origin, to, coefs: Float64Array.of(-1, 3, -3, 1, 0, 0, 0).map((c, j) => c * size * h ** (j - 6)) });
  }
  const sum = withTerms(variance, terms);
  if (variance.breaks[0] === variance.breaks[1]) {
    const { coefs, breaks } = sum as Required<Pieces>;
    const span = endShare * (high - low);
    const outside = [
      { end: coefs.length / (breaks.length - 1), from: low, to: low + span },
      { end: coefs.length, from: high - span, to: high },
    ];
    for (const { end, from, to } of outside) {
      coefs[end - 5] += height(from, to, span) / span ** 4;
      if (curve.extrapolation) continue;
      // The variance is about the tangent, from which a natural spline's end cubic departs by f''' t³/6.
      const cubic = new Float64Array(4);
      curve.piece(from === low ? 0 : curve.breaks.length - 2, cubic);
      coefs[end - order] += (cubic[0] / yUnit) ** 2 / rowVariance;
    }
  }
  return sum;
}
