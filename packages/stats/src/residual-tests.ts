import type { Columns, ResidualTest } from "@curvesmith/core";
import { incompleteBeta } from "@curvesmith/numerics";
import { fCdf } from "./distributions.js";

/** The counts of the residuals above 0 and below it, and of their runs. */
function countSigns(residuals: Float64Array): number[] {
  let above = 0;
  let below = 0;
  let runs = 0;
  let last = 0;
  for (let i = 0; i < residuals.length; i++) {
    // The signs of noise cannot be predicted, so they are counted without a branch.
    const sign = Number(residuals[i] > 0) - Number(residuals[i] < 0);
    if (!sign) continue;
    above += (1 + sign) >> 1;
    below += (1 - sign) >> 1;
    runs += Number(sign !== last);
    last = sign;
  }
  return [above, below, runs];
}

/** The count of runs of one sign, and its exact lower p-value (Swed and Eisenhart, 1943). Zeros are passed over. */
export function runsTest(residuals: Float64Array): ResidualTest {
  const [above, below, runs] = countSigns(residuals);
  // `even` and `odd` are proportional to the number of arrangements with 2k and with 2k + 1 runs.
  let even = 1;
  let few = 0;
  let all = 0;
  for (let k = 1; k <= above && k <= below && even > 1e-20 * all; k++) {
    const odd = (even * (above + below - 2 * k)) / (2 * k);
    few += (2 * k <= runs ? even : 0) + (2 * k < runs ? odd : 0);
    all += even + odd;
    even *= ((above - k) * (below - k)) / (k * k);
    if (all <= 1e200) continue;
    even /= all;
    few /= all;
    all = 1;
  }
  return { statistic: runs, pValue: few / all };
}

/**
 * Durbin and Watson's d, and its approximate lower p-value, from a beta distribution with the moments that d has
 * about a mean. A fitted curve only raises d, so the test is conservative.
 */
export function durbinWatson(residuals: Float64Array): ResidualTest {
  const n = residuals.length;
  let steps = 0;
  let squares = residuals[0] ** 2;
  for (let i = 1; i < n; i++) {
    steps += (residuals[i] - residuals[i - 1]) ** 2;
    squares += residuals[i] ** 2;
  }
  const statistic = steps / squares;
  const shape = ((n * n - 1) / (n - 2) - 1) / 2;
  return { statistic, pValue: n > 2 ? incompleteBeta(shape, shape, statistic / 4)[0] : NaN };
}

/**
 * K², the sum of the squared normal scores of skewness and kurtosis (D'Agostino, Belanger and D'Agostino, 1990). `size`
 * is about that of a residual, and keeps their fourth powers in range.
 */
export function normalityTest(residuals: Float64Array, size: number): ResidualTest & { kurtosis: number } {
  const n = residuals.length;
  let mean = 0;
  let m2 = 0;
  let m3 = 0;
  let m4 = 0;
  for (let i = 0; i < n; i++) mean += residuals[i] / n;
  for (let i = 0; i < n; i++) {
    const d = (residuals[i] - mean) / size;
    m2 += d * d;
    m3 += d * d * d;
    m4 += d * d * d * d;
  }
  const skewness = (Math.sqrt(n) * m3) / m2 ** 1.5;
  const kurtosis = (n * m4) / (m2 * m2);

  const beta = (3 * (n * n + 27 * n - 70) * (n + 1) * (n + 3)) / ((n - 2) * (n + 5) * (n + 7) * (n + 9));
  const w2 = Math.sqrt(2 * beta - 2) - 1;
  const skew = skewness * Math.sqrt(((n + 1) * (n + 3) * (w2 - 1)) / (12 * (n - 2)));
  const skewScore = Math.asinh(skew) / Math.sqrt(Math.log(w2) / 2);

  const variance = (24 * n * (n - 2) * (n - 3)) / ((n + 1) ** 2 * (n + 3) * (n + 5));
  const excess = (kurtosis - (3 * (n - 1)) / (n + 1)) / Math.sqrt(variance);
  const third =
    ((6 * (n * n - 5 * n + 2)) / ((n + 7) * (n + 9))) * Math.sqrt((6 * (n + 3) * (n + 5)) / (n * (n - 2) * (n - 3)));
  const a = 6 + (8 / third) * (2 / third + Math.hypot(1, 2 / third));
  const root = Math.cbrt((1 - 2 / a) / (1 + excess * Math.sqrt(2 / (a - 4))));
  const kurtosisScore = (1 - 2 / (9 * a) - root) / Math.sqrt(2 / (9 * a));

  const statistic = n < 8 ? NaN : skewScore ** 2 + kurtosisScore ** 2;
  return { statistic, pValue: Math.exp(-statistic / 2), kurtosis };
}

/** Whether two sorted rows are at the same x. */
function hasRepeats(x: Columns): boolean {
  const [first] = x;
  for (let i = 1; i < first.length; i++) {
    if (first[i] !== first[i - 1]) continue;
    let j = 1;
    while (j < x.length && x[j][i] === x[j][i - 1]) j++;
    if (j === x.length) return true;
  }
  return false;
}

/** The F test of the curve against the mean at each distinct x, for sorted rows. `undefined` when no x repeats. */
export function lackOfFitTest(
  x: Columns,
  residuals: Float64Array,
  weights: Float64Array | undefined,
  numparam: number,
): ResidualTest | undefined {
  const n = residuals.length;
  if (!hasRepeats(x)) return undefined;
  let groups = 0;
  let between = 0;
  let within = 0;
  let total = 0;
  let mean = 0;
  for (let i = 0; i < n; i++) {
    const w = weights ? weights[i] : 1;
    const deviation = residuals[i] - mean;
    within += (w * total * deviation * deviation) / (total + w);
    total += w;
    mean += (w / total) * deviation;
    let repeats = i + 1 < n;
    for (let j = 0; repeats && j < x.length; j++) repeats = x[j][i + 1] === x[j][i];
    if (repeats) continue;
    groups++;
    between += total * mean * mean;
    total = mean = 0;
  }
  const df = groups - numparam;
  const statistic = df > 0 && within > 0 ? between / df / (within / (n - groups)) : NaN;
  return { statistic, pValue: fCdf(statistic, df, n - groups, "upper") };
}
