import type { CoefficientValues, GuessContext, GuessRows } from "@curvesmith/core";
import { auxiliaryModel, bestStarts } from "./starts.js";

/** The Weibull density in its rate a and its shape b. */
export const weibullInRate = "a*b*(a*x)^(b-1)*exp(-(a*x)^b)";

/** The grid of trials. 1/rate is tried at quantiles of x and at multiples of its greatest value. Empirical. */
const grid = { quantiles: [0.03, 0.1, 0.25, 0.45, 0.7], multiples: [1, 2, 8], shapes: [0.6, 1, 1.6, 3, 6] };

/** Starts for that rate and shape. */
export function guessWeibull(rows: GuessRows, context: GuessContext): Iterable<CoefficientValues> {
  const [x] = rows.x;
  const scales = [
    ...grid.quantiles.map((share) => x[Math.floor(share * x.length)]),
    ...grid.multiples.map((multiple) => multiple * x[x.length - 1]),
  ];
  const trials = scales.flatMap((scale) => grid.shapes.map((b) => [1 / scale, b]));
  // x*f(x) is greatest at x = 1/rate, where it is b/e. That places a peak too narrow for the grid.
  let top = 0;
  for (let i = 1; i < x.length; i++) if (x[i] * rows.y[i] > x[top] * rows.y[top]) top = i;
  const fromPeak = [1 / x[top], Math.max(Math.E * x[top] * rows.y[top], 1)];
  return bestStarts(auxiliaryModel(weibullInRate, ["a", "b"], { a: 0, b: 0 }), rows, [trials, [fromPeak]], context);
}
