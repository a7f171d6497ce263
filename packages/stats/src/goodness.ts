import type { GoodnessOfFit } from "@curvesmith/core";
import { chiSquareCdf } from "./distributions.js";

/** sum(w (y − m)²), m being the weighted mean. It is exactly 0 for a constant y. */
export function totalSumOfSquares(y: Float64Array, weights?: Float64Array): number {
  // One loop for each function: a second would run unoptimised, since these are called only once or twice.
  return squaresAbout(y, weights, meanShift(y, weights));
}

/** The mean less the first value, which keeps its digits where y is far from 0. */
function meanShift(y: Float64Array, weights: Float64Array | undefined): number {
  const first = y[0];
  let total = 0;
  let sum = 0;
  for (let i = 0; i < y.length; i++) {
    const w = weights ? weights[i] : 1;
    total += w;
    sum += w * (y[i] - first);
  }
  return sum / total;
}

function squaresAbout(y: Float64Array, weights: Float64Array | undefined, shift: number): number {
  const first = y[0];
  let squares = 0;
  for (let i = 0; i < y.length; i++) {
    const deviation = y[i] - first - shift;
    squares += (weights ? weights[i] : 1) * deviation * deviation;
  }
  return squares;
}

/** R², RMSE and the rest, from the sums of squares about the curve and about the mean. `numparam` may be fractional. */
export function goodnessOfFit(
  sse: number,
  sst: number,
  numobs: number,
  numparam: number,
): Pick<GoodnessOfFit, "sse" | "rsquare" | "dfe" | "adjrsquare" | "rmse"> {
  const dfe = numobs - numparam;
  const unexplained = sst > 0 ? sse / sst : NaN;
  return {
    sse,
    rsquare: 1 - unexplained,
    dfe,
    adjrsquare: dfe > 0 ? 1 - (unexplained * (numobs - 1)) / dfe : NaN,
    rmse: dfe > 0 ? Math.sqrt(sse / dfe) : NaN,
  };
}

/** The test of a sum of squares whose scale is known. */
export function chiSquareTest({ sse, dfe }: Pick<GoodnessOfFit, "sse" | "dfe">) {
  return { chisquare: sse, reducedChisquare: dfe > 0 ? sse / dfe : NaN, pValue: chiSquareCdf(sse, dfe, "upper") };
}
