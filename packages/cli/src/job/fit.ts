// The flags of `curvesmith fit` as a job.
import { badOption, counted, type FitSettings, type ModelSpec } from "@curvesmith/core";
import { findColumn, type Table } from "@curvesmith/io";
import { emptyJob, type Job, type JobData, type JobFit, type JobRule, type Step } from "@curvesmith/jobs";
import type { FitType, Toolbox } from "@curvesmith/toolbox";
import { refuseFlags } from "../errors.js";
import { type FitFlags, fitOptionsOf } from "../flags/fit.js";
import { defined } from "../flags/values.js";
import { predictorNames } from "../input/tables.js";
import type { Terminal } from "../output/terminal.js";
import { columnOrValue, dataSetOf } from "./data.js";
import { columnsNamed, modelsOf, typedTexts } from "./models.js";
import { binnedColumn, noiseOptionsOf, trialsOf, weightsColumn } from "./noise.js";
import { questionsOf } from "./questions.js";

function ruleOf({ exclude, domain, range, box }: FitFlags, data: JobData, { rowCount }: Table): JobRule | undefined {
  const past = exclude?.find(([, last]) => last > rowCount);
  if (past) throw badOption(`--exclude names row ${past[1]}, and the data have ${counted(rowCount, "row")}.`);
  const rows = exclude?.flatMap(([first, last]) => Array.from({ length: last - first + 1 }, (_, i) => first - 1 + i));
  const picked = rows && [{ data: data.name, indices: [...new Set(rows)].sort((a, b) => a - b) }];
  const parts = defined({ picked, domain, range, box });
  return Object.keys(parts).length ? { name: "exclusions", ...parts } : undefined;
}

/** Transform, group, smooth: each is made from the one before. */
function stepsOf(
  { transformY, smooth: method, span, degree, histogram, bins }: FitFlags,
  data: JobData,
  by?: string,
): Step[] {
  const steps: Step[] = [];
  const next = (what: string) => ({ name: `${data.name}, ${what}`, source: steps.at(-1)?.name ?? data.name });
  if (transformY !== undefined)
    steps.push({ kind: "transform", ...next("transformed"), y: transformY, style: data.style });
  if (histogram) steps.push({ kind: "histogram", ...next("binned"), bins, style: data.style });
  if (by !== undefined) steps.push({ kind: "group", ...next(`by ${by}`), by });
  if (method !== undefined) {
    steps.push({ kind: "smooth", ...next("smoothed"), method, span, degree, style: { label: "Smoothed" } });
  }
  return steps;
}

/**
 * The options for each of several models. A value for a coefficient goes to the models that have it, and the smoothing
 * parameter to the splines. What suits none goes to all, to be refused.
 */
function shareOut(options: FitSettings, types: readonly FitType[]): FitSettings[] {
  const has = ({ coefficients, problem }: FitType, name: string) =>
    coefficients.includes(name) || problem.includes(name);
  return types.map((type) => {
    const goesHere = (suits: (type: FitType) => boolean) => suits(type) || !types.some(suits);
    const own = (["start", "lower", "upper", "fixed", "problem"] as const).flatMap((option) => {
      const values = options[option];
      if (values === undefined || Array.isArray(values)) return [];
      const kept = Object.entries(values).filter(([name]) => goesHere((other) => has(other, name)));
      return [[option, kept.length ? Object.fromEntries(kept) : undefined]];
    });
    const smoothingParam = goesHere(({ smoothing }) => smoothing) ? options.smoothingParam : undefined;
    return defined({ ...options, ...Object.fromEntries(own), smoothingParam });
  });
}

/** A name for each model: as it was typed, and numbered where that repeats. */
function namesOf(flags: FitFlags): string[] {
  const names = [...(flags.model ?? []), ...(flags.terms ? [flags.terms.join(", ")] : [])];
  return names.map((name, k) => (names.indexOf(name) === names.lastIndexOf(name) ? name : `${name} (${k + 1})`));
}

/** The job that these flags describe, on this file. */
export function fitJob(
  file: string,
  table: Table,
  flags: FitFlags,
  toolbox: Toolbox,
  terminal: Terminal,
  covariance?: Table,
): Job {
  const weights = weightsColumn(table, flags);
  const trials = trialsOf(table, flags);
  const by = flags.by === undefined ? undefined : findColumn(table, flags.by).name;
  const named = columnsNamed(table, typedTexts(flags, toolbox), flags);
  const given = { x: predictorNames(table, flags.x) ?? named.x, y: named.y, except: [weights, by] };
  const [sigma, sigmaX] = [flags.sigma, flags.sigmaX].map((text) => columnOrValue(table, text, given, terminal));
  const choice = {
    ...given,
    except: [weights, by, sigma, sigmaX, trials].filter((column) => typeof column === "string"),
  };
  const binned = flags.histogram ? binnedColumn(table, flags) : undefined;
  const { data, predictors } = dataSetOf(
    file,
    table,
    binned === undefined ? choice : { x: binned, y: binned },
    flags,
    terminal,
  );
  if (!predictors.some(({ kind }) => kind === "date")) {
    refuseFlags(flags, ["timeUnit"], `needs dates, and "${predictors[0].name}" holds numbers`);
  }

  const rule = ruleOf(flags, data, table);
  const steps = stepsOf(flags, data, by);
  const models = modelsOf(flags, predictors, toolbox);
  const independent = predictors.length > 1 ? predictors.map(({ name }) => name) : undefined;
  const typeOf = (model: ModelSpec) => toolbox.fittype(model, { independent });
  const asked = { ...fitOptionsOf(flags), ...noiseOptionsOf(table, flags, covariance) };
  const options = models.length > 1 ? shareOut(asked, models.map(typeOf)) : [asked];
  const common = { data: steps.at(-1)?.name ?? data.name, rule: rule?.name, shared: flags.shared };
  const names = models.length ? namesOf(flags) : ["best"];
  return {
    ...emptyJob,
    data: [{ ...data, weights, sigma, sigmaX, trials }],
    steps,
    rules: rule ? [rule] : [],
    fits: names.map((name, k): JobFit => ({ name, ...common, model: models[k], options: options[k] })),
    questions: questionsOf(flags),
    level: flags.level,
  };
}
