import { spectralPeaks } from "@curvesmith/numerics";
import { scratch, withScratch } from "../problem/scratch.js";

/** How far each statistic may pass the greatest that noise usually gives. Empirical. */
const margins = { scan: 0.9, autocorrelation: 2.4, periodogram: 5 };

/** A scan statistic: whether any run of rows, of any length, sums to more than noise of this variance would. */
function hasBump(residuals: Float64Array, variance: number): boolean {
  const limit = (Math.sqrt(2 * Math.log(2 * residuals.length)) + margins.scan) ** 2 * variance;
  const sums = scratch(residuals.length);
  sums.set(residuals);
  for (let width = 1, count = sums.length; count > 1; count -= width, width *= 2) {
    for (let i = 0; i < count; i++) {
      if (sums[i] * sums[i] > limit * width) return true;
      if (i + width < count) sums[i] += sums[i + width];
    }
  }
  return false;
}

/**
 * Whether weighted residuals, in the order of x, could be white noise: neighbours are unrelated, no stretch stands out
 * and, if `x` is given, no frequency does. True noise fails about one time in a hundred, which only costs time.
 */
export function looksLikeNoise(residuals: Float64Array, sse: number, x?: Float64Array): boolean {
  const count = residuals.length;
  let neighbours = 0;
  for (let i = 1; i < count; i++) neighbours += residuals[i - 1] * residuals[i];
  if ((neighbours / sse) * Math.sqrt(count) > margins.autocorrelation) return false;
  if (withScratch(() => hasBump(residuals, sse / count))) return false;
  const power = x ? (spectralPeaks(x, residuals, undefined, 1)[0]?.power ?? 0) : 0;
  return (-count / 2) * Math.log1p(-power) < Math.log(count) + margins.periodogram;
}
