// All four distributions are special cases of F: t² is F(1, dfe), chi-square is k F(k, ∞), and the normal
// is t with infinite dfe. Degrees of freedom may be fractional. Invalid arguments give NaN.
import { findRoot, incompleteBeta, incompleteGamma, type Tails } from "@curvesmith/numerics";

/** Which side of a point a probability lies on. Ask for `"upper"` rather than subtract from 1: it keeps its digits. */
export type Tail = "lower" | "upper";

/** The probability that F with `k` and `dfe` degrees of freedom is below `x`. `dfe` may be infinite. */
export function fCdf(x: number, k: number, dfe: number, tail: Tail = "lower"): number {
  if (!(k > 0 && dfe > 0)) return NaN;
  const ratio = (k * Math.max(x, 0)) / dfe;
  const tails: Tails =
    dfe > 1e20
      ? incompleteGamma(k / 2, (k * x) / 2)
      : incompleteBeta(k / 2, dfe / 2, 1 / (1 + 1 / ratio), 1 / (1 + ratio));
  return tails[tail === "lower" ? 0 : 1];
}

/** The inverse of `fCdf`. */
export function fQuantile(p: number, k: number, dfe: number, tail: Tail = "lower"): number {
  if (!(p >= 0 && p <= 1 && k > 0 && dfe > 0)) return NaN;
  if (p > 0.5) return fQuantile(1 - p, k, dfe, tail === "lower" ? "upper" : "lower");
  const sign = tail === "lower" ? 1 : -1;
  if (p === 0) return sign > 0 ? 0 : Infinity;
  // On log scales the tails are nearly straight, so a few steps reach full precision.
  const excess = (logX: number): number => sign * Math.log(fCdf(Math.exp(logX), k, dfe, tail) / p);
  let [near, atNear] = [0, excess(0)];
  for (let far = atNear > 0 ? -2 : 2; Math.abs(far) < 2000; far *= 2) {
    const atFar = excess(far);
    if (atNear * atFar <= 0) return Math.exp(findRoot(excess, near, far, 1e-15, atNear, atFar));
    [near, atNear] = [far, atFar];
  }
  return NaN;
}

/** The probability that Student's t is below `x`. `dfe` may be infinite. */
export function tCdf(x: number, dfe: number, tail: Tail = "lower"): number {
  const beyond = fCdf(x * x, 1, dfe, "upper") / 2;
  return x < 0 === (tail === "lower") ? beyond : 1 - beyond;
}

/** The inverse of `tCdf`. */
export function tQuantile(p: number, dfe: number, tail: Tail = "lower"): number {
  const size = Math.sqrt(fQuantile(2 * Math.min(p, 1 - p), 1, dfe, "upper"));
  return size && p < 0.5 === (tail === "lower") ? -size : size;
}

/** The probability that a standard normal value is below `x`. */
export function normalCdf(x: number, tail: Tail = "lower"): number {
  return tCdf(x, Infinity, tail);
}

/** The inverse of `normalCdf`. */
export function normalQuantile(p: number, tail: Tail = "lower"): number {
  return tQuantile(p, Infinity, tail);
}

/** The probability that chi-square with `k` degrees of freedom is below `x`. */
export function chiSquareCdf(x: number, k: number, tail: Tail = "lower"): number {
  return fCdf(x / k, k, Infinity, tail);
}

/** The inverse of `chiSquareCdf`. */
export function chiSquareQuantile(p: number, k: number, tail: Tail = "lower"): number {
  return k * fQuantile(p, k, Infinity, tail);
}

/**
 * How many standard errors an interval reaches each way: sqrt(k F(level; k, dfe)). With one dimension that is Student's
 * t; a simultaneous band takes Scheffé's p dimensions, or p + 1 for observations. `dfe` is infinite for a known sigma.
 */
export function intervalFactor(level: number, dfe: number, dimensions = 1): number {
  return dimensions && Math.sqrt(dimensions * fQuantile(level, dimensions, dfe));
}
