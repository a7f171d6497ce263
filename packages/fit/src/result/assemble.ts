import type { Fit } from "@curvesmith/core";
import type { Estimate, Task } from "../estimate/types.js";
import { judgedTask, type Prepared } from "../request/prepare.js";
import type { Extras } from "./extras.js";
import { ModelFit } from "./model-fit.js";
import type { Scale } from "./record.js";
import { profileOf, type VarianceProfile } from "./variance-profile.js";

/** An estimate, and after an orthogonal regression the weights that it came to. */
export type Solved = Estimate & { readonly weights?: Float64Array };

/** The context with the solver's own weights in place of the caller's, if it has any. */
export function reweighted(context: Prepared["context"], { weights }: Solved): Prepared["context"] {
  return weights ? { ...context, sample: { ...context.sample, rows: { ...context.sample.rows, weights } } } : context;
}

function scaleOf({ rows, knownVariance }: Task, { status, sse }: Estimate, pooled?: Pooled): Scale {
  let numparam = 0;
  for (const state of status) if (state === "free") numparam++;
  if (knownVariance) return { variance: 1, dfe: Infinity, numparam };
  const dfe = pooled?.dfe ?? rows.y.length - numparam;
  const variance = pooled?.variance ?? (dfe > 0 ? sse / dfe : NaN);
  return { variance, dfe, numparam };
}

/** `FitRecord.profile` for the rows of a task. */
export function lazyProfile({ rows }: Task): () => VarianceProfile {
  let profile: VarianceProfile | undefined;
  return () => (profile ??= profileOf(rows));
}

/** The s2 and the degrees of freedom that several series share. */
export type Pooled = Pick<Scale, "variance" | "dfe">;

/** Makes the `Fit` for an estimate. */
export function assembleFit(prepared: Prepared, solved: Solved, extras: Extras | undefined, pooled?: Pooled): Fit {
  const { model, context } = prepared;
  const task = judgedTask(prepared);
  const scale = scaleOf(task, solved, pooled);
  const record = {
    model: task.model,
    estimate: solved,
    scale,
    profile: lazyProfile(task),
    numobs: task.rows.y.length,
    ranges: task.ranges,
    task,
  };
  const warnings = [...context.warnings, ...(model.warnings ?? []), ...solved.warnings];
  return new ModelFit(model, record, { ...reweighted(context, solved), warnings }, extras);
}
