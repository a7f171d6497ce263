// The flags of `curvesmith fit` as a job.
import { badOption, counted, defined, type FitSettings, type ModelSpec } from "@curvesmith/core";
import type { Table } from "@curvesmith/io";
import { emptyJob, type Job, type JobData, type JobFit, type JobRule } from "@curvesmith/jobs";
import type { FitType, Toolbox } from "@curvesmith/toolbox";
import { refuseFlags } from "../errors.js";
import { type FitFlags, fitOptionsOf } from "../flags/fit.js";
import type { DataFiles } from "../input/files.js";
import { columnNames } from "../input/tables.js";
import type { Terminal } from "../output/terminal.js";
import { columnOrValue, dataSetOf } from "./data.js";
import { roleColumns, seriesOfFlags, stepsOf } from "./layout.js";
import { columnsNamed, modelsOf, typedTexts } from "./models.js";
import { binnedColumn, noiseOptionsOf, trialsOf, weightsColumn } from "./noise.js";
import { questionsOf } from "./questions.js";
import { responseSeries, responsesOf, withResponses } from "./responses.js";

function ruleOf({ exclude, domain, range, box }: FitFlags, data: JobData, { rowCount }: Table): JobRule | undefined {
  const past = exclude?.find(([, last]) => last > rowCount);
  if (past) throw badOption(`--exclude names row ${past[1]}, and the data have ${counted(rowCount, "row")}.`);
  const rows = exclude?.flatMap(([first, last]) => Array.from({ length: last - first + 1 }, (_, i) => first - 1 + i));
  const picked = rows && [{ data: data.name, indices: [...new Set(rows)].sort((a, b) => a - b) }];
  const parts = defined({ picked, domain, range, box });
  return Object.keys(parts).length ? { name: "exclusions", ...parts } : undefined;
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
    const own = (["start", "lower", "upper", "fixed", "tie", "problem"] as const).flatMap((option) => {
      const values = options[option];
      if (values === undefined || Array.isArray(values)) return [];
      const kept = Object.entries(values).filter(([name]) => goesHere((other) => has(other, name)));
      return [[option, kept.length ? Object.fromEntries(kept) : undefined]];
    });
    const smoothingParam = goesHere(({ smoothing }) => smoothing) ? options.smoothingParam : undefined;
    return defined({ ...options, ...Object.fromEntries(own), smoothingParam });
  });
}

/** A model's text on one line, without its comments. */
function modelLabel(text: string): string {
  const statements = text
    .replace(/#.*/g, "")
    .trim()
    .split(/\n(?=[^\n=<>!]*=[^=])/);
  return statements.map((statement) => statement.trim().replace(/\s*\n\s*/g, " ")).join("; ");
}

/** A name for each model: as it was typed, and numbered where that repeats. */
function namesOf(flags: FitFlags): string[] {
  const names = [...(flags.model ?? []).map(modelLabel), ...(flags.terms ? [flags.terms.join(", ")] : [])];
  return names.map((name, k) => (names.indexOf(name) === names.lastIndexOf(name) ? name : `${name} (${k + 1})`));
}

/** The job that these flags describe, on these files. The columns are chosen from `table`. */
export function fitJob(
  { paths, areMany }: DataFiles,
  table: Table,
  flags: FitFlags,
  toolbox: Toolbox,
  terminal: Terminal,
  covariance?: Table,
): Job {
  const listedY = columnNames(table, flags.y === undefined ? undefined : [flags.y], "-y");
  const responses = responsesOf(table, listedY, typedTexts(flags, toolbox), flags);
  const own = responses && responses.length > 1 ? responseSeries(table, listedY!, responses, flags) : undefined;
  if (own && areMany) throw badOption("A fit of several responses takes one file.");
  const weights = own?.[0].weights ? undefined : weightsColumn(table, flags);
  const trials = trialsOf(table, flags);
  const roles = roleColumns(table, flags);
  const ownColumns = (own ?? []).flatMap((one) => [one.sigma, one.weights]).filter((name) => typeof name === "string");
  const others = [weights, ...ownColumns, ...roles.by, ...roles.constants.map(([, header]) => header)];
  const named = columnsNamed(table, typedTexts(flags, toolbox), { ...flags, y: listedY?.[0] });
  const given = { x: columnNames(table, flags.x) ?? named.x, y: named.y, except: others };
  const [sigma, sigmaX] = [own?.[0].sigma ? undefined : flags.sigma, flags.sigmaX].map((text) =>
    columnOrValue(table, text, given, terminal),
  );
  const choice = {
    ...given,
    except: [...others, sigma, sigmaX, trials].filter((column) => typeof column === "string"),
  };
  const binned = flags.histogram ? binnedColumn(table, flags, roles.by) : undefined;
  const series =
    binned !== undefined
      ? undefined
      : (own ??
        seriesOfFlags(table, listedY ?? (named.y === undefined ? undefined : [named.y]), choice, flags, terminal));
  const stacked = series?.flatMap(({ columns }) => columns);
  const ofStack = stacked && { y: stacked[0], except: [...choice.except, ...stacked.slice(1)] };
  const { data: first, predictors } = dataSetOf(
    paths[0],
    table,
    binned === undefined ? { ...choice, ...ofStack } : { x: binned, y: binned },
    flags,
    terminal,
  );
  const data: JobData = areMany ? { ...first, name: "files", file: undefined, files: paths } : first;
  if (areMany) refuseFlags(flags, ["yCovariance"], "takes one file");
  if (flags.histogram) refuseFlags(flags, ["exclude"], "counts rows, and --histogram fits bins. Use --domain");
  if (areMany) refuseFlags(flags, ["exclude"], "counts the rows of one file. For many, use --domain or --range");
  if (!predictors.some(({ kind }) => kind === "date")) {
    refuseFlags(flags, ["timeUnit"], `needs dates, and "${predictors[0].name}" holds numbers`);
  }

  const rule = ruleOf(flags, data, table);
  const steps = stepsOf(flags, data, roles, series);
  const models = modelsOf(flags, predictors, toolbox).map((model) => withResponses(model, responses));
  const independent = predictors.length > 1 ? predictors.map(({ name }) => name) : undefined;
  const typeOf = (model: ModelSpec) => toolbox.fittype(model, { independent });
  const narrow = independent && models.findIndex((model) => typeOf(model).independent.length < independent.length);
  if (narrow !== undefined && narrow >= 0) {
    const fault = `${namesOf(flags)[narrow]} does not take all of the ${counted(predictors.length, "predictor")} that -x names.`;
    throw badOption(`${fault} Name fewer, or use a surface such as poly22, or an equation in them all.`);
  }
  const asked = { ...fitOptionsOf(flags), ...noiseOptionsOf(table, flags, covariance) };
  const options = models.length > 1 ? shareOut(asked, models.map(typeOf)) : [asked];
  const common = {
    data: steps.at(-1)?.name ?? data.name,
    rule: rule?.name,
    shared: flags.shared,
    compare: flags.compare,
    peaks: flags.peaks,
  };
  const names = models.length ? namesOf(flags) : [flags.peaks ? "peaks" : "best"];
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
