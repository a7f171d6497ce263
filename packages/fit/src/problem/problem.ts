import type { ModelFunctions } from "@curvesmith/core";
import { isWeightedLeastSquares, workingWeights } from "../noise/noise-model.js";
import { normalNoise } from "../noise/normal.js";
import type { Box } from "./box.js";
import type { EvaluationRequest, EvaluatorFactory } from "./evaluator.js";
import type { Observations } from "./observations.js";
import { isLinearIn } from "./roles.js";

/** The least deviance within a box, in working coefficients. */
export interface FitProblem extends EvaluationRequest, Box {
  readonly evaluator: EvaluatorFactory;
}

/** Whether the model is linear in every coefficient that is not fixed. */
export function isLinear({ functions, lower, upper }: FitProblem): boolean {
  if (functions.linear?.length === lower.length) return true;
  for (let j = 0; j < lower.length; j++) if (lower[j] < upper[j] && !isLinearIn(functions, j)) return false;
  return true;
}

/** Whether the deviance is quadratic in the free coefficients, so that one step reaches its minimum. */
export function isQuadratic(problem: FitProblem): boolean {
  return !problem.noise.varianceFunction && isLinear(problem);
}

/** The curve on some rows, in a new array. */
export function curveAt(functions: ModelFunctions, { x, y }: Observations, p: Float64Array): Float64Array {
  const values = new Float64Array(y.length);
  functions.evaluate(x, p, values);
  return values;
}

/**
 * The nearest problem of independent rows with fixed weights, which alone may be sorted, binned or projected. Weights
 * that follow the curve are taken at `p`, or without it from the data. Plain least squares is returned as it is.
 */
export function asWeightedLeastSquares(problem: FitProblem, p?: Float64Array): FitProblem {
  const { noise, functions, rows } = problem;
  if (isWeightedLeastSquares(noise)) return problem;
  const { varianceFunction } = noise;
  const mean = varianceFunction && (p ? curveAt(functions, rows, p) : varianceFunction.initialMean(rows));
  const weights = mean ? workingWeights(varianceFunction, mean, rows) : rows.weights;
  return { ...problem, noise: normalNoise(noise.isScaleKnown), rows: { ...rows, weights } };
}
