// A curve may reach the edge of what y can be, as one of counts reaches 0 where the last bins are empty. V is 0 there, so
// the working weight is infinite, and a step beyond has no deviance. So for a row whose y is on the edge, V is held at
// its value a small margin inside. That row's deviance then goes on as a parabola, which is a quadratic penalty on
// leaving the range (Nocedal and Wright, Numerical Optimization, 2006, section 17.1).
import type { Range } from "@curvesmith/core";
import type { VarianceFunction } from "./noise-model.js";

/** A variance function, row by row, for a curve from 0 to `upper`. */
export interface Family extends Pick<VarianceFunction, "initialMean" | "standIn"> {
  readonly upper: number;
  /** −1 for a curve that stays below 0. The other members then get y and μ negated. Default: 1. */
  readonly sign?: number;
  /** The least distance of any y from an edge, other than 0. Margins are shares of it. */
  readonly resolution: number;
  variance(this: void, mean: number): number;
  /** The deviance of a row of weight 1, for a μ strictly within the range. */
  deviance(this: void, y: number, mean: number): number;
  /** Whether the deviance of this y falls without limit towards an edge, so that no margin can serve. Default: never. */
  isUnbounded?(this: void, y: number): boolean;
}

/** The margin of the final solve. It moves the deviance by about this much for each row on an edge. */
const finalMargin = 1e-10;
/** Nearer to an edge than this, a row's weight can keep Fisher scoring from moving away again. Empirical. */
const nearMargin = 1e-3;

/** The least distance of a y from 0 or from `upper`, other than 0. It is 1 if there is none. */
export function resolutionOf(y: Float64Array = new Float64Array(0), upper = Infinity): number {
  let least = Infinity;
  for (let i = 0; i < y.length; i++) {
    const distance = Math.min(Math.abs(y[i]), upper - y[i]);
    if (distance > 0 && distance < least) least = distance;
  }
  return least < Infinity ? least : 1;
}

/** log(a/b), to full precision when they are close. */
export function logRatio(a: number, b: number): number {
  return Math.abs(a - b) < 0.01 * b ? Math.log1p((a - b) / b) : Math.log(a / b);
}

/** The variance function of a family. With a `relaxedMargin`, that margin serves every row, on an edge or not. */
export function varianceFunctionOf(family: Family, relaxedMargin?: number): VarianceFunction {
  const { upper, sign = 1, resolution, variance, deviance, isUnbounded } = family;
  const margin = (relaxedMargin ?? finalMargin) * resolution;
  const [low, high] = [margin, upper - Math.max(margin, Number.EPSILON)];
  const hasMargin = (y: number) => (relaxedMargin !== undefined || y <= 0 || y >= upper) && !isUnbounded?.(y);
  /** The μ at which a row's V is taken. A row that the curve meets at 0 adds nothing, whatever its V. */
  const held = (y: number, mean: number) =>
    (mean > low && mean < high) || !(hasMargin(y) || (y === 0 && mean === 0))
      ? mean
      : Math.min(Math.max(mean, low), high);
  const range: Range = sign > 0 ? [0, upper] : [-upper, 0];
  return {
    range,
    initialMean: family.initialMean,
    standIn: family.standIn,
    relaxed: (share) => varianceFunctionOf(family, share),
    variance(mean, out, y) {
      for (let i = 0; i < mean.length; i++) {
        out[i] = variance(y ? held(sign * y[i], sign * mean[i]) : Math.min(Math.max(sign * mean[i], 0), upper));
      }
    },
    reweight(y, mean, weights, roots) {
      let total = 0;
      for (let i = 0; i < y.length; i++) {
        const value = sign * y[i];
        const curve = sign * mean[i];
        const at = held(value, curve);
        const weight = weights ? weights[i] : 1;
        const working = weight / variance(at);
        if (!(at > 0 && at < upper && working < Infinity)) {
          roots.fill(0);
          return Infinity;
        }
        roots[i] = Math.sqrt(working);
        if (value === curve) continue;
        total += weight * deviance(value, at) + working * (at - curve) * (2 * value - at - curve);
      }
      return total;
    },
    isNearEdge(y, mean) {
      const near = nearMargin * resolution;
      for (let i = 0; i < y.length; i++) {
        const value = sign * y[i];
        const curve = sign * mean[i];
        if ((curve < near || curve > upper - near) && hasMargin(value)) return true;
        if (!(curve > 0 && curve < upper) && value !== curve) return true;
      }
      return false;
    },
  };
}
