// V = |μ|^k, by quasi-likelihood (Wedderburn, Biometrika 61, 1974). A row's deviance is 2 ∫ (y − m)/V(m) dm from μ to y.
// For a y of 0 or of the other sign that may diverge. The integral then ends at a small positive anchor, which changes
// it by a constant.
import type { Observations } from "../problem/observations.js";
import type { NoiseModel } from "./noise-model.js";
import { normalNoise } from "./normal.js";
import { logRatio, resolutionOf, varianceFunctionOf } from "./variance-function.js";

/** The anchor is where the integrand has grown by this factor, or for a logarithmic one at 1e-100 of the row's size. */
const anchorGrowth = 1e3;
const anchorShare = (order: number) => anchorGrowth ** (-1 / Math.max(order, 0.03));

/** (exp(a u) − 1)/a, and its limit at a = 0. */
const boxCox = (a: number, u: number) => (a === 0 ? u : Math.expm1(a * u) / a);

/** Scatter that follows the size of the curve. The curve keeps the sign of the sum of `values`, the rows' y. */
export function powerNoise(k: number, values: Float64Array): NoiseModel {
  const sign = values.reduce((sum, y) => sum + y, 0) < 0 ? -1 : 1;
  const resolution = resolutionOf(values);
  const isUnbounded = (y: number) => (y === 0 ? k >= 2 : y < 0 && k >= 1);
  const integral = (y: number, mean: number, end: number) => {
    const u = logRatio(end, mean);
    return 2 * mean ** (2 - k) * ((y && (y / mean) * boxCox(1 - k, u)) - boxCox(2 - k, u));
  };
  function deviance(y: number, mean: number): number {
    if (y > 0) return Math.max(0, integral(y, mean, y));
    if (!isUnbounded(y)) return integral(y, mean, 0) + (y && (2 * (-y) ** (2 - k)) / ((1 - k) * (2 - k)));
    const anchor = y < 0 ? -y * anchorShare(k - 1) : resolution * anchorShare(k - 2);
    return mean > anchor ? integral(y, mean, anchor) : Infinity;
  }
  // The greatest of three neighbours, so that a y which is near 0 by chance does not outweigh all others.
  const initialMean = ({ y }: Observations) =>
    y.map((own, i) => sign * Math.max(Math.abs(y[i - 1] ?? 0), Math.abs(own), Math.abs(y[i + 1] ?? 0), resolution));
  return {
    name: k === 2 ? "relative" : `power ${k}`,
    objective: `the quasi-likelihood deviance for a variance in proportion to |f|^${k}/w, 2 Σ w ∫ (y − m)/|m|^${k} dm from f to y`,
    isScaleKnown: false,
    isQuasiLikelihood: true,
    isDevianceShifted: values.some((y) => isUnbounded(sign * y)),
    varianceFunction: varianceFunctionOf({
      upper: Infinity,
      sign,
      resolution,
      variance: k === 2 ? (mean) => mean * mean : (mean) => mean ** k,
      deviance,
      isUnbounded,
      initialMean,
      standIn: (rows) => initialMean(rows).map((mean, i) => (isUnbounded(sign * rows.y[i]) ? mean : rows.y[i])),
    }),
    // The extended quasi-likelihood (Nelder and Pregibon, Biometrika 74, 1987), less its term in y alone.
    misfit: normalNoise(false).misfit,
  };
}
