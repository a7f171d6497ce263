import { checkFitCount, CurvesmithError, mention, phrase } from "@curvesmith/core";
import { embedRows, type LoadedJob, seriesIn } from "../data/rows.js";
import { checkProjectSize } from "../file/project.js";
import { runJobSync } from "../run/run.js";
import type { Tools } from "../tools.js";

/** A saved spline takes about 320 characters for each, and must be read back as one string, of at most 2^29. */
const mostSavedKnots = 1_500_000;

/** What is to be made of a job's run. */
export interface WantedOutputs {
  readonly project?: boolean;
  readonly figure?: boolean;
  /** Its fits as JSON. */
  readonly savedFits?: boolean;
}

/** Refuses, before any fit is made, an output that could not hold the result of a job that a request made. */
export function checkSizes(tools: Tools, { job, tables }: LoadedJob, wanted: WantedOutputs): void {
  if (wanted.project) checkProjectSize(embedRows(job, tables));
  const grouping = job.steps.findIndex(({ kind }) => kind === "group");
  if (grouping >= 0 && wanted.figure) {
    const { data } = runJobSync(tools, { job: { ...job, steps: job.steps.slice(0, grouping + 1), fits: [] }, tables });
    checkFitCount(data.at(-1)!.grouping?.count ?? 0);
  }
  const { x, predictors } = seriesIn(job, job.data[0], tables);
  if (grouping >= 0 || x.values.length <= mostSavedKnots || !wanted.savedFits) return;
  const independent = predictors.length > 1 ? predictors.map(({ name }) => name) : undefined;
  if (!job.fits.some(({ model }) => model && tools.fittype(model, { independent }).kind === "interpolant")) return;
  const knots = x.values.toSorted().filter((value, i, all) => value > (all[i - 1] ?? -Infinity)).length;
  if (knots <= mostSavedKnots) return;
  throw new CurvesmithError(
    "too-large",
    phrase`A saved spline has at most ${mostSavedKnots} distinct x, and these data have ${knots}. Thin them, or write the curve's values with ${mention.option("residualsFile")}.`,
  );
}
