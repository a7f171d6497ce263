import type { Model } from "@curvesmith/core";
import { type NoiseModel, workingWeights } from "../noise/noise-model.js";
import { curveAt } from "../problem/problem.js";
import { type Estimate, freeCount, type Task } from "../problem/task.js";
import { judgedTask, type Prepared } from "../request/prepare.js";
import { noiseWarnings } from "./noise-warnings.js";
import type { FitContext, FitRecord, IntervalScale, Sample } from "./record.js";
import { profileOf, type VarianceProfile } from "./variance-profile.js";

/** The s2 and the degrees of freedom that several series share. */
export type PooledScale = Pick<IntervalScale, "variance" | "dfe">;

function scaleOf({ rows, noise, estimator }: Task, { status, sse }: Estimate, pooled?: PooledScale): IntervalScale {
  const numparam = freeCount(status);
  if (estimator.lacksIntervals) return { variance: NaN, dfe: rows.y.length - numparam, numparam };
  if (noise.isScaleKnown) return { variance: 1, dfe: Infinity, numparam };
  const dfe = pooled?.dfe ?? rows.y.length - numparam;
  const variance = pooled?.variance ?? (dfe > 0 ? sse / dfe : NaN);
  return { variance, dfe, numparam };
}

/** The sample with the weights that the estimate came to, by which its residuals and leverages are scaled. */
export function weightedSample(sample: Sample, { varianceFunction }: NoiseModel, estimate: Estimate): Sample {
  const { rows } = sample;
  const weights = varianceFunction
    ? workingWeights(varianceFunction, curveAt(estimate.map.functions, rows, estimate.working), rows)
    : estimate.weights;
  return weights ? { ...sample, rows: { ...rows, weights } } : sample;
}

/** `FitRecord.profile` for the rows of a task. */
export function lazyProfile({ rows }: Task): () => VarianceProfile {
  let profile: VarianceProfile | undefined;
  return () => (profile ??= profileOf(rows));
}

/** Makes a result of this class for an estimate. */
export function assembleFit<Result>(
  Result: new (model: Model, record: FitRecord, context: FitContext) => Result,
  prepared: Prepared,
  estimate: Estimate,
  pooled?: PooledScale,
): Result {
  const { model, context } = prepared;
  const task = judgedTask(prepared);
  const record = {
    model: task.model,
    noise: task.noise,
    estimator: task.estimator,
    estimate,
    scale: scaleOf(task, estimate, pooled),
    profile: lazyProfile(task),
    numobs: task.rows.y.length,
    ranges: task.ranges,
    task,
  };
  const sample = weightedSample(context.sample, task.noise, estimate);
  const warnings = [
    ...context.warnings,
    ...(model.warnings ?? []),
    ...estimate.warnings,
    ...noiseWarnings(record, task, sample),
  ];
  return new Result(model, record, {
    ...context,
    sample,
    warnings,
  });
}
