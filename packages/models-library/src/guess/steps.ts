// Starts for a step whose second coefficient is its rate, and whose third is its place. The two signs of the rate are
// separate groups of trials, because no descent leads from one to the other.
import type { GuessContext, GuessRows, ModelFunctions } from "@curvesmith/core";
import { onLogarithmicX } from "./rows.js";
import { bestStarts } from "./starts.js";

/** Places as shares of the range of x, two of them beyond its ends, and rates in units of 1/range. Empirical. */
const places = [-0.3, 0.03, 0.15, 0.27, 0.39, 0.5, 0.61, 0.73, 0.85, 0.97, 1.3];
const rates = [3, 10, 35];

/** Trials on the grid, and at the quartiles of the sorted `x`, where rows crowd. Any further coefficient starts at 1. */
function stepTrials({ coefficients }: ModelFunctions, x: Float64Array, sign: number, toPlace = (u: number) => u) {
  const span = x[x.length - 1] - x[0];
  if (!(span > 0)) return [];
  const quartiles = [1, 2, 3].map((quarter) => x[(quarter * x.length) >> 2]);
  return [...places.map((share) => x[0] + share * span), ...quartiles].flatMap((centre) =>
    rates.map((rate) => [0, (sign * rate) / span, toPlace(centre), 0, 1].slice(0, coefficients.length)),
  );
}

/** Starts for a step in x. */
export function guessStep(model: ModelFunctions, rows: GuessRows, context: GuessContext) {
  const groups = [1, -1].map((sign) => stepTrials(model, rows.x[0], sign));
  return bestStarts(model, rows, groups, context);
}

/** Starts for a step in log(x), whose rate may have these signs. Where it is named `rate`, that and the second swap places. */
export function guessDoseResponse(
  model: ModelFunctions,
  signs: number[],
  rows: GuessRows,
  context: GuessContext,
  rate?: string,
) {
  const [logX] = onLogarithmicX(rows).x;
  const at = rate === undefined ? 1 : model.coefficients.indexOf(rate);
  const groups = signs.map((sign) =>
    stepTrials(model, logX, sign, Math.exp).map((p) => p.with(1, p[at]).with(at, p[1])),
  );
  return bestStarts(model, rows, groups, context);
}
