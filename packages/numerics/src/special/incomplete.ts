// Each function is a power term times a series or a continued fraction. The power terms are written with Stirling's
// error and a deviance, so that nothing large cancels when a and b are in the millions (Loader, "Fast and accurate
// computation of binomial probabilities", 2000). The fraction for beta is that of DiDonato and Morris, ACM TOMS 18, 1992.
import { digamma } from "./gamma.js";
import { stirlingError } from "./stirling.js";

/** The probability below a point and the probability above it. The smaller has full relative precision. */
export type Tails = readonly [lower: number, upper: number];

/** a log(a/mean) + mean - a. */
function deviance(a: number, mean: number): number {
  const v = (a - mean) / (a + mean);
  if (!(Math.abs(v) < 0.25)) return a * Math.log(a / mean) + mean - a;
  let series = 0;
  for (let k = 29; k > 1; k -= 2) series = v * v * (1 / k + series);
  return v * (a - mean + 2 * a * series);
}

/** b(0) + a(1)/(b(1) + a(2)/(b(2) + …)), by Lentz's method. */
function continuedFraction(first: number, a: (m: number) => number, b: (m: number) => number): number {
  let value = first;
  for (let m = 1, c = first, d = 0; m < 1e6; m++) {
    const above = a(m);
    const below = b(m);
    d = 1 / (below + above * d);
    c = below + above / c;
    value *= c * d;
    if (!(Math.abs(c * d - 1) > 3e-16)) break;
  }
  return value;
}

/** The regularised incomplete gamma functions P(a, x) and Q(a, x), for a > 0. */
export function incompleteGamma(a: number, x: number): Tails {
  if (x <= 0) return [0, 1];
  if (x === Infinity) return [1, 0];
  const power = Math.sqrt(a / (2 * Math.PI)) * Math.exp(-stirlingError(a) - deviance(a, x));
  if (x < a + 1) {
    let sum = 0;
    for (let term = 1 / a, k = 1; term > 1e-17 * sum; term *= x / (a + k++)) sum += term;
    return [power * sum, 1 - power * sum];
  }
  const upper =
    power /
    continuedFraction(
      x - a + 1,
      (m) => m * (a - m),
      (m) => x - a + 1 + 2 * m,
    );
  return [1 - upper, upper];
}

/** The regularised incomplete beta function I(x; a, b) and its complement. Pass y = 1 - x if you know it better. */
export function incompleteBeta(a: number, b: number, x: number, y = 1 - x): Tails {
  if (x <= 0) return [0, 1];
  if (y <= 0) return [1, 0];
  const mirrored = x * (b + 1) > y * (a + 1);
  if (mirrored) [a, b, x, y] = [b, a, y, x];
  const n = a + b;
  const exponent = stirlingError(n) - stirlingError(a) - stirlingError(b) - deviance(a, n * x) - deviance(b, n * y);
  const shift = a * y - b * x + 1;
  const fraction = continuedFraction(
    (a * shift) / (a + 1),
    (m) => ((a + m - 1) * (n + m - 1) * m * (b - m) * x * x) / (a + 2 * m - 1) ** 2,
    (m) => m + (m * (b - m) * x) / (a + 2 * m - 1) + ((a + m) * (shift + m * (1 + y))) / (a + 2 * m + 1),
  );
  const tail = (Math.sqrt((a * b) / (2 * Math.PI * n)) * Math.exp(exponent)) / fraction;
  return mirrored ? [1 - tail, tail] : [tail, 1 - tail];
}

/** The derivative of P(a, x) in a, from the same series and fraction, differentiated term by term. */
export function incompleteGammaSlope(a: number, x: number): number {
  if (x === 0 || x === Infinity) return 0;
  const [lower, upper] = incompleteGamma(a, x);
  if (x < a + 1) {
    let [sum, slope] = [1, 0];
    for (let k = 1, term = 1, harmonic = 0; term > 1e-17 * sum; k++) {
      sum += term *= x / (a + k);
      slope -= term * (harmonic += 1 / (a + k));
    }
    return lower * (Math.log(x) - digamma(a + 1) + slope / sum);
  }
  let [fraction, slope] = [Infinity, 0];
  for (let m = Math.ceil(20 + 120 / x + 10 * Math.sqrt(a)); m > 0; m--) {
    const quotient = (m * (a - m)) / fraction;
    slope = (m - quotient * slope) / fraction - 1;
    fraction = x - a - 1 + 2 * m + quotient;
  }
  return upper * (slope / fraction + digamma(a) - Math.log(x));
}

/** exp(x) times the exponential integral E1(x), for x ≥ 0. */
export function scaledExpint(x: number): number {
  let sum = 0;
  if (x > 1) {
    for (let m = Math.ceil(8 + 110 / x); m > 0; m--) sum = (m * m) / (x + 1 + 2 * m - sum);
    return 1 / (x + 1 - sum);
  }
  for (let k = 19; k > 0; k--) sum = (x * (1 / k - sum)) / k;
  return Math.exp(x) * (sum - 0.5772156649015329 - Math.log(x));
}
