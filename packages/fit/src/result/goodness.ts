import type { GoodnessOfFit } from "@curvesmith/core";
import { dot } from "@curvesmith/numerics";
import { totalSumOfSquares } from "@curvesmith/stats";
import type { NoiseModel } from "../noise/noise-model.js";
import type { Observations } from "../problem/observations.js";
import type { Estimate, Parts } from "../problem/task.js";

/** The sum of squares about the best constant, with these weights and the correlation of the noise. */
export function totalSquares({ whiten }: NoiseModel, { y, weights }: Pick<Observations, "y" | "weights">): number {
  if (!whiten) return totalSumOfSquares(y, weights);
  const constant = weights!.map(Math.sqrt);
  const values = constant.map((root, i) => root * (y[i] - y[0]));
  whiten(constant);
  whiten(values);
  const mean = dot(constant, values) / dot(constant, constant);
  return values.reduce((sum, value, i) => sum + (value - mean * constant[i]) ** 2, 0);
}

/** The deviance and the log-likelihood of an estimate, for rows with their own weights. `NaN` where there is none. */
export function likelihoodOf(
  { noise, estimator }: Pick<Parts, "noise" | "estimator">,
  { cost }: Pick<Estimate, "cost">,
  rows: Pick<Observations, "y" | "weights">,
): Pick<GoodnessOfFit, "deviance" | "logLikelihood"> {
  const hasLikelihood = estimator.minimisesDeviance && !noise.isQuasiLikelihood;
  return {
    deviance: noise.isDevianceShifted ? NaN : cost,
    logLikelihood: hasLikelihood ? -noise.misfit(cost, rows) / 2 : NaN,
  };
}
