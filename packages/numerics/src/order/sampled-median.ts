import type { Range } from "@curvesmith/core";
import { median, select } from "./select.js";

/** On fewer values, selecting among all of them is as quick. */
const fewestToSample = 4000;
/** The bracket reaches this many standard errors to each side of a sample's median. */
const standardErrors = 3;

/** The value, or its distance from `centre` if that is a number. */
const measured = (value: number, centre: number) => (Number.isNaN(centre) ? value : Math.abs(value - centre));

/** Copies to `work` the values from `low` to `high`, and counts those below with no branch to mispredict. */
function gatherBetween(values: Float64Array, centre: number, low: number, high: number, work: Float64Array) {
  let below = 0;
  let count = 0;
  for (let i = 0; i < values.length; i++) {
    const value = measured(values[i], centre);
    const isBelow = +(value < low);
    below += isBelow;
    if (+(value <= high) > isBelow) work[count++] = value;
  }
  return { below, count };
}

function bracketFromSample(values: Float64Array, centre: number, work: Float64Array): Range {
  const sample = work.subarray(0, Math.floor(Math.cbrt(values.length) ** 2 / 2));
  const stride = values.length / sample.length;
  for (let k = 0; k < sample.length; k++) sample[k] = measured(values[Math.floor(k * stride)], centre);
  const [middle, reach] = [sample.length >> 1, Math.ceil((standardErrors * Math.sqrt(sample.length)) / 2)];
  const high = select(sample, middle + reach);
  return [select(sample.subarray(0, middle + reach), middle - reach), high];
}

/**
 * The exact median of `values`, or of their distances from `centre` unless that is `NaN`, without the `leftOut` smallest. It is
 * looked for in the `likely` range, or in one that a sample gives, so that few values are left to select among. `work` is as long
 * as `values`, and is overwritten.
 */
export function sampledMedian(
  values: Float64Array,
  centre: number,
  leftOut: number,
  work: Float64Array,
  likely?: Range,
): number {
  const { length } = values;
  if (length >= fewestToSample) {
    const [low, high] = likely ?? bracketFromSample(values, centre, work);
    const { below, count } = gatherBetween(values, centre, low, high, work);
    const rank = ((length + leftOut) >> 1) - below;
    if (rank > 0 && rank < count) {
      const upper = select(work.subarray(0, count), rank);
      if ((length - leftOut) % 2 === 1) return upper;
      let lower = low;
      for (let i = 0; i < rank; i++) if (work[i] > lower) lower = work[i];
      return lower / 2 + upper / 2;
    }
  }
  for (let i = 0; i < length; i++) work[i] = measured(values[i], centre);
  if (leftOut > 0) select(work, leftOut);
  return median(work.subarray(leftOut));
}
