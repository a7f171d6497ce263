// What was done to make a fit, in sentences. Each step, question, noise model and estimator gives its own.
import { counted, type Fit, percent, quoted } from "@curvesmith/core";
import { columnLabel } from "@curvesmith/io";
import { rowInputs } from "../data/data-set.js";
import type { JobLimits, JobX } from "../data/rule.js";
import { dataSetOf, exclusionFor, type Job, type JobFit, questionsFor, stepsTo } from "../job.js";
import { questionKinds } from "../questions/index.js";
import { stepKinds } from "../steps/index.js";
import { defaultLevel } from "../tables/table.js";
import { type FitResult, type JobRun, typicalOf } from "./results.js";

const inputNames = { weights: "weight", sigma: "σ of y", sigmaX: "σ of x", trials: "number of trials" } as const;

const all = (items: readonly string[]) =>
  items.length > 1 ? `${items.slice(0, -1).join(", ")} and ${items.at(-1)}` : items[0];

function dataSentences({ job, data: sets }: JobRun, { data }: JobFit, { responses }: FitResult): string[] {
  const set = dataSetOf(job, data);
  const seriesOf = (name: string) => sets.find((other) => other.name === name)!.series!;
  const inputs = rowInputs.flatMap((input) => {
    const source = set[input];
    if (source === undefined) return [];
    const value =
      typeof source === "object" ? source.all : `in the column ${quoted(seriesOf(set.name).headers[input])}`;
    return `Each row's ${inputNames[input]} is ${value}.`;
  });
  const { predictors, y } = seriesOf(data);
  return [
    ...inputs,
    ...stepsTo(job, data).map((step) => stepKinds[step.kind].describe(step, seriesOf(step.name))),
    `The model was fitted to ${all((responses ? Object.keys(responses.responses) : [columnLabel(y)]).map(quoted))} against ${all(predictors.map((x) => quoted(columnLabel(x))))}.`,
  ];
}

function ruleSentences(job: Job, wanted: JobFit): string[] {
  const { domain, range, box } = job.rules.find(({ name }) => name === wanted.rule) ?? {};
  const outside = (axis: string, [min, max]: JobLimits<JobX>) => [
    ...(min === null || min === -Infinity ? [] : [`${axis} below ${min}`]),
    ...(max === null || max === Infinity ? [] : [`${axis} above ${max}`]),
  ];
  const limits = [
    ...outside("x", domain ?? [null, null]),
    ...outside("y", range ?? [null, null]),
    ...(box ? [...outside("x", [box[0], box[1]]), ...outside("y", [box[2], box[3]])] : []),
  ];
  const picked = exclusionFor(job, wanted)?.indices?.length;
  return [
    ...(limits.length ? [`Rows with ${limits.join(" or ")} were left out.`] : []),
    ...(picked ? [`The analyst picked ${counted(picked, "row")} to leave out.`] : []),
  ];
}

function constraintSentences({ options, predictors }: Pick<Fit, "options" | "predictors">): string[] {
  const relations = Object.entries({ fixed: "=", tie: "=", lower: "≥", upper: "≤" }).flatMap(([option, sign]) => {
    const values: object = options[option as "lower"] ?? {};
    const set = Object.entries(values).filter(([, value]) => value != null && Math.abs(value) !== Infinity);
    return set.map(
      ([name, value]) => `${Array.isArray(values) ? `coefficient ${Number(name) + 1}` : name} ${sign} ${value}`,
    );
  });
  const points = options.constraintPoints?.map(
    (point) => `(${point.map((value) => (value instanceof Date ? value.toISOString() : value)).join(", ")})`,
  );
  return [
    ...(predictors.some((x) => x.normalization)
      ? ["Each predictor was centred on its mean and scaled by its standard deviation."]
      : []),
    ...(relations.length ? [`The coefficients were held to ${all(relations)}.`] : []),
    ...(points?.length ? [`The curve was made to pass through ${all(points)}.`] : []),
  ];
}

function jointSentences(result: FitResult): string[] {
  const { groups, global, responses, suggestions } = typicalOf(result);
  if (suggestions)
    return [
      `The model was chosen from these same data, as the best of those tried, which the intervals do not allow for.`,
    ];
  const together = responses
    ? [
        `The responses ${all(Object.keys(responses.responses))} were fitted together, with one set of coefficients${result.responses ? "" : " for each group"}.`,
      ]
    : [];
  if (!global) return groups && !responses ? ["Each group was fitted on its own."] : together;
  const shared = Object.keys(global.shared);
  return [
    ...together,
    `The groups were fitted together, with ${shared.length ? all(shared) : "no coefficient"} in common.`,
  ];
}

function peakSentences({ peaks }: JobFit): string[] {
  if (!peaks) return [];
  const { shape = "gauss", count = "auto", at, baseline = "poly1", sameWidth, dips } = peaks;
  const under = baseline === "none" ? "with no baseline" : `together with the baseline ${quoted(baseline)}`;
  return [
    `${dips ? "Dips" : "Peaks"} of the shape ${quoted(shape)}${sameWidth ? ", all of one width," : ""} were ${at ? `started at x = ${all(at.map(String))}` : "found by a stepwise search"}, and fitted ${under}.`,
    count === "auto" && !at
      ? "Their number is that with the least BIC on these same data, which the intervals do not allow for."
      : `Their number was set to ${at?.length ?? count}.`,
  ];
}

/** The sentences of a paragraph of methods for one of a run's fits. There are none if it failed. */
export function describeMethods(run: JobRun, result: FitResult): string[] {
  const { job } = run;
  const wanted = job.fits.find(({ name }) => name === result.name)!;
  const parts = (result.groups ?? []).filter((group) => group.fit);
  const fit = result.responses?.joint ?? result.fit ?? parts[0]?.fit;
  if (!fit) return [];
  const questions = questionsFor(job, result.name);
  const { method } = questions.find((question) => question.kind === "intervals") ?? {};
  const { objective, intervals } = fit.describeMethod({ method });
  const hasBounds = Object.values(fit.standardErrors).some((error) => error >= 0);
  const differ =
    !result.responses && parts.some((part) => part.fit!.describeMethod({ method }).intervals !== intervals);
  const derived = wanted.peaks ? ["each peak's measures"] : Object.keys(fit.quantities);
  return [
    ...dataSentences(run, wanted, typicalOf(result)),
    ...ruleSentences(job, wanted),
    ...jointSentences(result),
    ...peakSentences(wanted),
    // Only the analyst's constraints are told, and not the bounds that the search for peaks adds.
    ...constraintSentences(wanted.peaks ? { options: wanted.options ?? {}, predictors: fit.predictors } : fit),
    objective,
    intervals,
    ...(differ ? [`That is for the group ${quoted(parts[0].label)}: each group has its own degrees of freedom.`] : []),
    ...(hasBounds ? [`The level is ${percent(job.level ?? defaultLevel)}.`] : []),
    ...(hasBounds && derived.length ? [`The bounds of ${all(derived)} are by the delta method.`] : []),
    ...(hasBounds
      ? new Set(questions.flatMap((question) => questionKinds[question.kind].describe?.(question) ?? []))
      : []),
    ...(result.compared ? [result.compared.describeMethod()] : []),
  ];
}
