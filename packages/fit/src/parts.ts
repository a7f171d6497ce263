// The one place where options choose the parts of a fit. A new noise model, estimator, evaluator or stage of the parameter
// map is a file of its own, and a line here.
import { gather, type RobustMethod, robustMethod } from "@curvesmith/core";
import { bisquare } from "./estimator/bisquare.js";
import type { Estimator } from "./estimator/estimator.js";
import { leastAbsolute } from "./estimator/least-absolute.js";
import { estimateOrthogonal } from "./estimator/orthogonal.js";
import { withRawScatter } from "./estimator/raw-scatter.js";
import type { Estimate } from "./problem/task.js";
import { basicParts, type PartsChooser, type Prepared } from "./request/prepare.js";
import { estimate } from "./solve/estimate.js";

const robustEstimators: Readonly<Record<RobustMethod, Estimator>> = { bisquare, lar: leastAbsolute };

/** The parts of `fit`, `fitGlobal` and `loadFit`. */
export const allParts: PartsChooser = (context) => {
  const parts = basicParts(context);
  const robust = robustMethod(context.options);
  return robust ? { ...parts, estimator: robustEstimators[robust] } : parts;
};

/** Solves a checked request, with what wraps its task: errors in x, and the raw rows behind a smoothed y. */
export function solveRequest(prepared: Prepared): Estimate {
  const { task, context } = prepared;
  const { data, indices } = (context.sample.smoothed ?? context.sample).series;
  const std = context.predictors[0].normalization?.std ?? 1;
  const sigmaX = data.sigmaX && gather(data.sigmaX, indices).map((sigma) => sigma / std);
  return withRawScatter(prepared, sigmaX ? estimateOrthogonal(task, sigmaX) : estimate(task));
}
