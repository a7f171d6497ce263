import type { CoefficientValues, GuessRows, Model } from "@curvesmith/core";
import { standardised } from "../guess/rows.js";
import { findPeaks } from "./search.js";

/** The counts of coefficients in the polynomials on which starts are found. The peaks may be only part of the curve. */
const baselineSizes = [0, 2, 4];

/** Starts for a sum of many peaks, or of peaks with two widths. `single` is one such peak, and each list names one's coefficients. */
export function* guessByNeighbourhoods(
  single: Model,
  names: readonly (readonly string[])[],
  rows: GuessRows,
): Generator<CoefficientValues> {
  const [x] = rows.x;
  if (!(x[0] < x[x.length - 1])) return;
  const [t] = standardised(rows).x;
  for (const size of baselineSizes) {
    const baseline = Array.from({ length: size }, (_, power) => t.map((value) => value ** power));
    const peaks = findPeaks(single, rows, { baseline, sign: 0, counts: [names.length, names.length] });
    yield Object.fromEntries(peaks.flatMap(({ p }, k) => names[k].map((name, j) => [name, p[j]]).slice(1)));
  }
}
