import type { Observations } from "../problem/observations.js";

/** A variance that follows the curve, as in a generalised linear model (McCullagh and Nelder, 1989, chapter 2). */
export interface VarianceFunction {
  /** Writes V(μ): the variance of a row of weight 1, but for the scale. */
  variance(mean: Float64Array, out: Float64Array): void;
  /**
   * D of some rows: 0 or more, with the derivative −2w(y − μ)/V(μ) in each μ. `Infinity` rejects a trial step, and is an
   * error at the start.
   */
  deviance(y: Float64Array, mean: Float64Array, weights: Float64Array | undefined): number;
  /** A μ near each y at which V is positive. It weighs the rows while there is no curve yet. */
  initialMean(rows: Observations): Float64Array;
}

/**
 * How observations scatter about the curve. The rows' own weights always divide the variance. With none of the optional
 * members the rows are independent and the deviance is sum(w r²).
 */
export interface NoiseModel {
  /** Whether the scale of the variance is 1, and so is not estimated from the residuals. */
  readonly isScaleKnown: boolean;
  /** With one, the working weights are w/V(μ), and the solver's steps are those of Fisher scoring. */
  readonly varianceFunction?: VarianceFunction;
  /**
   * For correlated rows: multiplies a weighted column of all rows, in place, by the inverse Cholesky factor of their
   * correlation matrix. The rows are then evaluated as one block, in their own order.
   */
  whiten?(this: void, column: Float64Array): void;
  /** −2 log L of a fit that has this deviance on these rows, at the best scale unless that is known. */
  misfit(deviance: number, rows: Pick<Observations, "y" | "weights">): number;
  /** A new y for the bootstrap. `random` is uniform on [0, 1). Default: the curve plus resampled residuals. */
  draw?(mean: Float64Array, weights: Float64Array | undefined, random: () => number): Float64Array;
}

/** Whether the rows are independent and their weights fixed, so that they may be sorted, binned or projected. */
export function isWeightedLeastSquares({ varianceFunction, whiten }: NoiseModel): boolean {
  return !varianceFunction && !whiten;
}

/** w/V(μ), written to `out`. */
export function workingWeights(
  varianceFunction: VarianceFunction,
  mean: Float64Array,
  weights: Float64Array | undefined,
  out: Float64Array = new Float64Array(mean.length),
): Float64Array {
  varianceFunction.variance(mean, out);
  for (let i = 0; i < out.length; i++) out[i] = (weights ? weights[i] : 1) / out[i];
  return out;
}
