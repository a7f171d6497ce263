// Robust local regression rejects the rows that it fits badly. At a peak that is narrow for the span, each pass then
// fits worse and rejects more, until the peak is gone. So a long run of rejected rows is taken for signal.
import { median } from "@curvesmith/numerics";

/** The rows on each side in Hampel's test. Its window of 7 finds up to 3 spikes. */
const hampelReach = 3;
/** In median absolute deviations, as for the robustness weights. A Gaussian peak passes if sigma is over 1.1 rows. */
const hampelThreshold = 6;
const near = /* @__PURE__ */ new Float64Array(2 * hampelReach + 1);

/**
 * Marks in `exempt` each run of more than `limit` rows of weight 0, and gives weight 1 to every row marked so far. A
 * row with no y neither counts nor ends a run. Spikes stay rejected: two of them that are close together pull the fit
 * away from all their neighbours, and so make a long run too.
 */
export function exemptLongRuns(
  y: Float64Array,
  limit: number,
  cutoff: number,
  weights: Float64Array,
  exempt: Uint8Array,
): void {
  for (let i = 0, start = 0, rejected = 0; i <= y.length; i++) {
    if (i < y.length && weights[i] === 0) {
      if (!Number.isNaN(y[i])) rejected++;
      continue;
    }
    if (rejected > limit) for (let j = start; j < i; j++) exempt[j] ||= +!isSpike(y, j, cutoff);
    start = i + 1;
    rejected = 0;
  }
  for (let i = 0; i < y.length; i++) if (exempt[i]) weights[i] = 1;
}

/** Hampel's identifier: whether y[i] is far from the median of the rows about it, by their spread and by `cutoff`. */
function isSpike(y: Float64Array, i: number, cutoff: number): boolean {
  const reach = Math.min(hampelReach, i, y.length - 1 - i);
  let count = 0;
  for (let j = i - reach; j <= i + reach; j++) if (!Number.isNaN(y[j])) near[count++] = y[j];
  const values = near.subarray(0, count);
  const centre = median(values);
  const distance = Math.abs(y[i] - centre);
  if (!(distance > cutoff)) return false;
  for (let j = 0; j < count; j++) values[j] = Math.abs(values[j] - centre);
  return distance > hampelThreshold * median(values);
}
