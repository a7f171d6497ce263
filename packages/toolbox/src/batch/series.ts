import { CurvesmithError, type FitOptions, isRecord, type Problem, snapshot, toError } from "@curvesmith/core";
import { checkSeriesKeys, type FitCall } from "@curvesmith/fit";
import type { BatchSeries } from "@curvesmith/jobs";
import { withConstants } from "../models/constants.js";
import type { ModelFunction } from "../models/function-model.js";
import { keysOf, type ModelLike, type Resolver } from "../models/resolve.js";
import { withResponses } from "../models/responses.js";

const seriesKeys = [
  "x",
  "y",
  "weights",
  "trials",
  "yCovariance",
  "sigma",
  "sigmaX",
  "rawY",
  "exclude",
  "problem",
] as const;

/** A copy of what a fit needs of a series, or else what is wrong with it. */
export function readSeries(series: unknown): BatchSeries | Problem {
  try {
    if (!isRecord(series)) throw new CurvesmithError("bad-data", "A series must be an object with x and y.");
    checkSeriesKeys(series, seriesKeys);
    const copy: Record<string, unknown> = {};
    for (const key of seriesKeys) if (series[key] != null) copy[key] = snapshot(series[key]);
    return copy as unknown as BatchSeries;
  } catch (error) {
    return toError(error).problem;
  }
}

/** The model, with the responses that named columns of y give it. */
export function modelFor(model: ModelLike | ModelFunction, y: unknown): ModelLike | ModelFunction {
  const names = keysOf(y);
  return names ? withResponses(model as ModelLike, names) : model;
}

/** The shared options, with those of a series in their place. Its weights or sigma replace both. */
function optionsFor({ x: _x, y: _y, ...own }: BatchSeries, shared: FitOptions): FitOptions {
  if (!Object.keys(own).length) return shared;
  const { weights, sigma, ...common } = shared;
  const scatter = (own.weights ?? own.sigma) == null && (weights ?? sigma) != null && { weights, sigma };
  // A spread that adds keys would cost a tenth of a small fit.
  return Object.assign(common, scatter, own, own.problem && { problem: { ...shared.problem, ...own.problem } });
}

/** The arguments of `fit` for one series. */
export function callFor(
  resolve: Resolver,
  series: BatchSeries,
  model: ModelLike | ModelFunction,
  shared: FitOptions,
): FitCall {
  const { x, y } = series;
  const options = optionsFor(series, shared);
  return [x, y, withConstants(resolve(modelFor(model, y), keysOf(x)), options.problem), options];
}

/** The error of a batch that was told to stop. */
export function abortedError(signal: AbortSignal): CurvesmithError {
  return new CurvesmithError("aborted", "The fits were stopped by their signal.", { cause: signal.reason });
}
