import { type Columns, type Fit, type GuessRows } from "@curvesmith/core";
import { workingWeights } from "../noise/noise-model.js";
import { sortedRows } from "../problem/observations.js";
import { forGradients } from "./gradients.js";
import { LeanModelFit } from "./lean-model-fit.js";

/** The weighted least-squares problem that stands for a fit near its solution. */
export interface LinearisedFit extends GuessRows {
  /** Whether the weights are 1/variance, with no scale left to estimate. */
  readonly isScaleKnown: boolean;
  /** The fit's curve on these rows. */
  readonly curve: Float64Array;
  /** Its derivative in each working coefficient. */
  readonly gradient: Columns;
}

/** The rows that a model was fitted to, in ascending order of the solver's x, with the working weights at its curve. */
export function linearised(fit: Fit): LinearisedFit {
  const { task, estimate, noise } = LeanModelFit.recordOf(fit)!;
  const rows = sortedRows(task!.rows);
  const [curve, ...gradient] = [0, ...estimate.working].map(() => new Float64Array(rows.y.length));
  forGradients(estimate, rows.x, (columns, value, from) => {
    curve.set(value, from);
    columns.forEach((column, j) => gradient[j].set(column, from));
  });
  const weights = noise.varianceFunction ? workingWeights(noise.varianceFunction, curve, rows) : rows.weights;
  return { x: rows.x, y: rows.y, weights, isScaleKnown: noise.isScaleKnown, curve, gradient };
}
