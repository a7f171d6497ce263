import type { CoefficientValues, Columns, GuessRows, Model } from "@curvesmith/core";
import { peakStarts } from "./search.js";

/** The counts of coefficients in the polynomials on which starts are found. The peaks may be only part of the curve. */
const baselineSizes = [0, 2, 4];
/** Up to this many peaks, the first that are found are usually right, and are tried before any are exchanged. Empirical. */
const fewPeaks = 8;

/** Starts for a sum of peaks. `single` is one such peak, and each list names one's coefficients. */
export function* guessPeaks(
  single: Model,
  names: readonly (readonly string[])[],
  rows: GuessRows,
): Generator<CoefficientValues> {
  const [x] = rows.x;
  if (!(x[0] < x[x.length - 1])) return;
  const startOn = (baseline: Columns, isGreedy = false) => {
    const peaks = peakStarts(single, rows, { baseline, sign: 0, counts: [names.length, names.length], isGreedy });
    return Object.fromEntries(peaks.flatMap((p, k) => names[k].map((name, j) => [name, p[j]]).slice(1)));
  };
  if (names.length <= fewPeaks) yield startOn([], true);
  const t = x.map((value) => (2 * (value - x[0])) / (x[x.length - 1] - x[0]) - 1);
  for (const size of baselineSizes) {
    yield startOn(Array.from({ length: size }, (_, power) => t.map((value) => value ** power)));
  }
}
