/**
 * Everything here starts from the factor F of an estimate, with F F' = inverse(J'WJ) in the working coefficients. The
 * variance of the curve, s2 |F'g|², is then a sum of squares: it has none of the cancellation that g'Cg suffers when
 * the coefficients are strongly correlated, as those of a polynomial on Unix time are.
 */
import {
  checkValue,
  type Columns,
  jsonArray,
  type Prediction,
  type Predictor,
  type PredintOptions,
  rule,
} from "@curvesmith/core";
import { intervalFactor } from "@curvesmith/stats";
import { type Estimate, isEstimated } from "../problem/task.js";
import { type BandRequest, readBand } from "../request/band.js";
import { publicFactor, rowLength, squaredProjections } from "../solve/covariance.js";
import { forGradients } from "./gradients.js";
import { byName } from "./identity.js";
import { readPoints } from "./points.js";
import type { FitRecord } from "./record.js";
import { profileAt } from "./variance-profile.js";

/** The part of a `FitRecord` that errors and intervals come from. */
export interface Uncertain extends Pick<FitRecord, "model" | "scale" | "noise" | "ranges" | "profile"> {
  readonly estimate: Pick<Estimate, "working" | "coefficients" | "factor" | "status" | "undetermined"> & {
    readonly map: Pick<Estimate["map"], "functions" | "change">;
  };
}

/** One for each coefficient: `NaN` if it is not free, and infinite if the data do not determine it. */
export function standardErrorsOf({ estimate, scale }: Uncertain): number[] {
  const factor = publicFactor(estimate);
  const deviation = Math.sqrt(scale.variance);
  const errors = estimate.status.map((status, i, all) =>
    isEstimated(status) ? deviation * rowLength(factor, i, all.length) : NaN,
  );
  for (const i of estimate.undetermined) errors[i] = Infinity;
  return errors;
}

/** The covariance of the model's own coefficients. */
export function covarianceOf({ estimate, scale }: Uncertain): number[][] {
  const { status, undetermined } = estimate;
  const count = status.length;
  const deviation = Math.sqrt(scale.variance);
  const factor = publicFactor(estimate).map((value) => deviation * value);
  const entry = (i: number, k: number): number => {
    if (!isEstimated(status[i]) || !isEstimated(status[k])) return 0;
    if (undetermined.includes(i) || undetermined.includes(k)) return i === k ? Infinity : NaN;
    let sum = 0;
    for (let j = 0; j < count; j++) sum += factor[i * count + j] * factor[k * count + j];
    return sum;
  };
  return status.map((_row, i) => status.map((_column, k) => entry(i, k)));
}

/** |F'g|² at each x: the variance of the curve over s2, and the leverage of a row of weight 1. */
export function unscaledVariances({ estimate }: Pick<Uncertain, "estimate">, x: Columns): Float64Array {
  const variances = new Float64Array(x[0].length);
  forGradients(estimate, x, (gradient, _, from) => squaredProjections(estimate.factor, gradient, variances, from));
  return variances;
}

/** What a band needs to know of the scatter of the rows. */
export type RowScatter = Pick<FitRecord, "scale" | "profile" | "ranges" | "noise">;

/** v: the variance of a new observation at each x, or one for all. */
function observationVariances(record: RowScatter, { weight, sigma }: BandRequest, x: Columns, mean: Float64Array) {
  const { scale, profile, ranges, noise } = record;
  if (sigma) return sigma.map((value) => value * value);
  const variances =
    weight?.map((value) => scale.variance / value) ??
    profileAt(profile(), ranges, x).map((value) => scale.variance * value);
  if (!noise.varianceFunction) return variances;
  const atCurve = new Float64Array(mean.length);
  noise.varianceFunction.variance(mean, atCurve);
  return atCurve.map((value, i) => value * variances[variances.length > 1 ? i : 0]);
}

/** Gives the bounds around the curve's `value` at any x. */
export type Band = (x: Columns, value: Float64Array) => Prediction;

/** The band of a model's curve. */
export function bandOf(record: Uncertain, request: BandRequest): Band {
  return bandAround((x) => unscaledVariances(record, x), record, request);
}

/** The band of a curve whose variance over s2 is `unscaled`, which returns a new array. The quantile is found once, for all calls. */
export function bandAround(unscaled: (x: Columns) => Float64Array, record: RowScatter, request: BandRequest): Band {
  const { variance, dfe, numparam } = record.scale;
  const observed = request.interval === "observation";
  const quantile = intervalFactor(request.level, dfe, request.simultaneous ? numparam + Number(observed) : 1);
  const [least, most] = (observed && record.noise.varianceFunction?.range) || [-Infinity, Infinity];
  // A value whose scale is estimated may lie outside the range of its curve. A count or a share cannot.
  const limited = (bound: number) => (record.noise.isScaleKnown ? Math.min(Math.max(bound, least), most) : bound);
  return (x, value) => {
    const noise = observed ? observationVariances(record, request, x, value) : Float64Array.of(0);
    const lower = unscaled(x);
    const upper = new Float64Array(value.length);
    for (let i = 0; i < value.length; i++) {
      const half = quantile * Math.sqrt(variance * lower[i] + noise[noise.length > 1 ? i : 0] / request.replicates);
      lower[i] = limited(value[i] - half);
      upper[i] = limited(value[i] + half);
    }
    return { value, lower, upper };
  };
}

/** The asymptotic bounds of the coefficients. */
export function confintOf(record: Uncertain, level: number): Record<string, [number, number]> {
  checkValue("level", level, rule.level);
  const { model, estimate, scale } = record;
  const t = intervalFactor(level, scale.dfe);
  const bounds = standardErrorsOf(record).map((error, j): [number, number] => {
    const [half, value] = [t * error, estimate.coefficients[j]];
    if (model.logarithmic?.includes(model.coefficients[j])) {
      return [value / Math.exp(half / value), value * Math.exp(half / value)];
    }
    return half === Infinity ? [-half, half] : [value - half, value + half];
  });
  return byName(model.coefficients, bounds);
}

/** `predint` at the caller's x, for a `curve` and a band in the solver's. */
export function predintOf(
  predictors: readonly Predictor[],
  curve: (x: Columns) => Float64Array,
  bandFor: (request: BandRequest) => Band,
  x: unknown,
  options: PredintOptions | undefined,
): Prediction<number> | Prediction {
  const { columns, single } = readPoints(x, predictors);
  const { value, lower, upper } = bandFor(readBand("predint", options, columns[0].length))(columns, curve(columns));
  return single
    ? { value: value[0], lower: lower[0], upper: upper[0] }
    : { value: jsonArray(value), lower: jsonArray(lower), upper: jsonArray(upper) };
}
