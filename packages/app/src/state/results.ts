// What the workers are asked for, as functions of the project. Each is asked again only when its inputs change.
import type { ProjectFit, ProjectRule } from "@curvesmith/toolbox";
import { computed, effect, signal } from "@preact/signals";
import { Jobs, oneJob, type Wanted } from "../work/jobs.js";
import { ask, call, houseFits, warmSpare, type FitJob } from "../work/pool.js";
import type { FitQuestions, Input, Output } from "../worker/protocol.js";
import { pickedIn } from "./edits.js";
import { activeFit, activeRule, activeSet } from "./focus.js";
import { tagOf } from "./identity.js";
import { activeSeries, series } from "./series.js";
import { emptyProject, project } from "./store.js";

/** A rule as a worker gets it: with the rows picked in this set alone, which is named "data" there. */
function ruleFor(rule: ProjectRule | undefined, set: string | undefined): ProjectRule | undefined {
  const indices = pickedIn(project.value, rule, set);
  return rule && { ...rule, picked: indices.length ? [{ data: "data", indices }] : undefined };
}

const ruleKey = (rule: ProjectRule | undefined) => [tagOf(rule?.picked?.[0].indices), rule?.domain, rule?.range];

function jobFor({ data, model, options, rule: ruleName }: ProjectFit): FitJob | undefined {
  const rows = series.value.get(data);
  if (!rows) return undefined;
  const rule = ruleFor(
    project.value.rules.find(({ name }) => name === ruleName),
    data,
  );
  const fit = {
    name: "fit",
    data: rows.data.name,
    model,
    options: { ...options, ...(rows.rawY && { rawY: rows.rawY }) },
    rule: rule?.name,
  };
  return {
    // JSON alone would write both infinities as null.
    key: JSON.stringify([rows.key, model, options, ruleKey(rule)], (_, it) => (typeof it === "number" ? `${it}` : it)),
    project: { ...emptyProject, data: [rows.data], rules: rule ? [rule] : [], fits: [fit] },
  };
}

/** What to send for each fit whose data are ready, by name. */
export const fitJobs = computed(() => {
  const jobs = new Map<string, FitJob>();
  for (const fit of project.value.fits) {
    const job = jobFor(fit);
    if (job) jobs.set(fit.name, job);
  }
  houseFits([...jobs.values()].map(({ key }) => key));
  return jobs;
});

/** The confidence level of the plot and of the coefficients. */
export const level = computed(() => project.value.figure.level ?? 0.95);

/** A question about a fit, as a job. */
export function question<Name extends keyof FitQuestions>(
  job: FitJob,
  name: Name,
  input: Input<FitQuestions[Name]>,
): Wanted<Output<FitQuestions[Name]>> {
  return { key: job.key + JSON.stringify(input), run: (abort) => ask(job, name, input, abort) };
}

/** The coefficients, statistics and warnings of each fit. */
export const summaries = new Jobs(() =>
  Array.from(fitJobs.value, ([name, job]) => [name, question(job, "summary", { level: level.value })] as const),
);

/** The job of a fit that is made, or is being made. */
export function liveJob(name: string | undefined): FitJob | undefined {
  const status = name === undefined ? undefined : summaries.get(name)?.status;
  return status === "running" || status === "done" ? fitJobs.value.get(name!) : undefined;
}

/** What the residuals say against the active fit. It is asked last, so that it never holds up the results. */
export const remarks = oneJob(() => {
  const name = activeFit.value?.name;
  return name !== undefined && summaries.get(name)?.status === "done"
    ? question(liveJob(name)!, "remarks", undefined)
    : undefined;
});

/** The families, interpolants and smoothers on offer. */
export const catalogue = oneJob(() => ({ key: "", run: () => call("quick", "catalogue", undefined) }));

/** The coefficients and default bounds of the active fit's model, which are known even when the fit fails. */
export const description = oneJob(() => {
  const model = activeFit.value?.model;
  return model === undefined ? undefined : { key: JSON.stringify(model), run: () => call("quick", "describe", model) };
});

/** What the active rule leaves out of the active set. */
export const exclusion = oneJob(() => {
  const [rows, rule] = [activeSeries.value, ruleFor(activeRule.value, activeSet.value?.name)];
  if (!rows || !rule) return undefined;
  const run = async (abort: AbortSignal) => ({
    of: rows.x.values,
    ...(await call("quick", "exclusion", { data: rows.data, rule }, abort)),
  });
  return { key: JSON.stringify([rows.key, ruleKey(rule)]), run };
});

/** For each row of the active set, 1 if the active rule leaves it out. */
export const excludedRows = computed(() => {
  const result = exclusion.get()?.value;
  return result && result.of === activeSeries.value?.x.values ? result.mask : undefined;
});

/** The name of the set for which suggestions were asked. */
export const suggestingFor = signal<string | undefined>(undefined);

/** Models that suit the active fit's rows, best first. */
export const suggestions = oneJob(() => {
  const [rows, rule] = [activeSeries.value, ruleFor(activeRule.value, activeSet.value?.name)];
  if (!rows || !activeFit.value || suggestingFor.value !== activeFit.value.data) return undefined;
  const { robust, timeUnit } = activeFit.value.options ?? {};
  const options = { robust, timeUnit };
  return {
    key: JSON.stringify([rows.key, ruleKey(rule), options]),
    run: (abort) =>
      call("suggesting", "suggest", { data: rows.data, rule, options: { ...options, rawY: rows.rawY } }, abort),
  };
});

effect(() => {
  if (project.value.data.length && !summaries.busy) warmSpare();
});
