import {
  badOption,
  checkOptions,
  checkValue,
  CurvesmithError,
  describeValue,
  didYouMean,
  isRecord,
  limits,
  mention,
  type Model,
  phrase,
  rule,
  type Rule,
} from "@curvesmith/core";
import { allParts } from "../parts.js";
import { isGiven } from "../problem/parameter-map.js";
import type { Task } from "../problem/task.js";
import { readConstraints } from "../request/coefficients.js";
import { checkOptionValues, checkSeriesKeys } from "../request/options.js";
import { type Prepared, prepareFit } from "../request/prepare.js";
import { commonOrigins, mapSeries } from "../request/several-series.js";
import { readTies } from "../request/ties.js";
import type { ResponsesRequest } from "../responses/request.js";
import { readEachResponses } from "./responses.js";
import { unknownsOf } from "./series.js";
import type { GlobalData, GlobalOptions, GlobalResponses, GlobalSeries } from "./types.js";

/** A checked call of `fitGlobal`. */
export interface GlobalRequest {
  readonly names: readonly string[];
  readonly prepared: readonly Prepared[];
  /** The indices of the shared coefficients that are neither fixed nor tied. */
  readonly shared: readonly number[];
  /** For a model of several responses, those of each series. `prepared` then holds their joint columns. */
  readonly responses?: readonly ResponsesRequest[];
}

const allowing = (names: string): Record<string, Rule> =>
  Object.fromEntries(names.split(" ").map((name) => [name, rule.anything]));

/** Refuses an option that is not a list of the model's coefficients. */
export function checkShared({ coefficients }: Model, shared: unknown, option = "shared"): void {
  const listing = `The model's coefficients are ${coefficients.join(", ")}.`;
  if (!Array.isArray(shared)) {
    throw badOption(
      phrase`${mention.option(option)} must be a list of coefficients, such as ${coefficients.at(-1)!}. ${listing}`,
    );
  }
  for (const name of shared) {
    if (coefficients.includes(name)) continue;
    throw badOption(
      phrase`${mention.option(option)} names the unknown coefficient ${describeValue(name)}.${didYouMean(String(name), coefficients)} ${listing}`,
    );
  }
}

/** The shared coefficients that are neither fixed nor tied. A tied one is shared by way of those that it follows. */
function freeShared({ model: { coefficients }, fixed, ties = [] }: Task, names: readonly string[]): number[] {
  const tieOf = (j: number) => ties.find(({ tied }) => tied === j);
  const ownUnder = (j: number): number[] =>
    tieOf(j)?.uses.flatMap(ownUnder) ?? (isGiven(fixed, j) || names.includes(coefficients[j]) ? [] : [j]);
  return coefficients.flatMap((name, j) => {
    if (!names.includes(name)) return [];
    const own = coefficients[ownUnder(j)[0]];
    if (own)
      throw badOption(
        phrase`${name} is shared, but ${mention.option("tie")} makes it follow ${own}, which is not. Share ${own}.`,
      );
    return isGiven(fixed, j) || tieOf(j) ? [] : j;
  });
}

function checkCounts({ names, prepared, shared }: GlobalRequest): void {
  const own = unknownsOf(prepared[0].task) - shared.length;
  let rows = 0;
  prepared.forEach(({ task }, k) => {
    const { length } = task.rows.y;
    rows += length;
    if (task.noise.isScaleKnown !== prepared[0].task.noise.isScaleKnown) {
      throw badOption(
        phrase`Only one of ${names[0]} and ${names[k]} has ${mention.option("sigma")}. Give it for every series, or for none.`,
      );
    }
    if (length >= own) return;
    throw new CurvesmithError(
      "too-few-points",
      `${names[k]} has ${own} coefficients of its own, so it needs as many rows, and it has ${length}. Leave it out, or share more.`,
    );
  });
  const unknowns = shared.length + own * prepared.length;
  if (rows < unknowns) {
    throw new CurvesmithError(
      "too-few-points",
      `The fit has ${unknowns} coefficients in all, and only ${rows} rows. Add data, or share more.`,
    );
  }
  if (rows > limits.rows) {
    throw new CurvesmithError(
      "too-large",
      `The series have ${rows} rows in all, and the limit is ${limits.rows}. Bin or thin them.`,
    );
  }
}

function readEach(
  series: readonly GlobalSeries[],
  names: readonly string[],
  model: Model,
  common: Omit<GlobalOptions, "shared">,
): Prepared[] {
  mapSeries(names, (k) =>
    checkSeriesKeys(series[k], [
      "x",
      "y",
      "name",
      "weights",
      "trials",
      "yCovariance",
      "sigma",
      "rawY",
      "exclude",
      "problem",
    ]),
  );
  const origins = commonOrigins(series, names, model);
  return mapSeries(names, (k) => {
    const {
      x,
      y,
      weights = common.weights,
      trials = common.trials,
      yCovariance,
      sigma,
      rawY,
      exclude,
      problem,
    }: GlobalSeries = series[k];
    const constants = problem ? { ...common.problem, ...problem } : common.problem;
    return prepareFit(
      x,
      y,
      model,
      { ...common, weights, trials, yCovariance, sigma, rawY, exclude, problem: constants },
      allParts,
      true,
      origins,
    );
  });
}

/** Checks everything about a call of `fitGlobal`. An error in one series names it. */
export function readGlobalRequest(series: GlobalData, model: Model, options: GlobalOptions): GlobalRequest {
  checkOptions(
    "fitGlobal",
    options,
    allowing("shared start lower upper fixed tie search problem maxIter timeUnit noise trials minimax weights"),
  );
  checkShared(model, options?.shared);
  const { shared: sharedNames, ...common } = options;
  checkOptionValues(common);
  checkValue(
    "weights",
    common.weights ?? "",
    rule.that((value) => typeof value === "string", "text. Give a column in its series"),
  );
  readConstraints(model, common, readTies);
  if (!Array.isArray(series) || !series.length || !Array.from(series).every(isRecord)) {
    throw new CurvesmithError("bad-data", "fitGlobal takes a list of one or more series, each { x, y }.");
  }
  const names = series.map(({ name }, k) => String(name ?? `series ${k}`));
  const responses = model.responses && readEachResponses(series as readonly GlobalResponses[], names, model, common);
  const prepared =
    responses?.map(({ joint }) => joint) ?? readEach(series as readonly GlobalSeries[], names, model, common);
  const request = { names, prepared, responses, shared: freeShared(prepared[0].task, sharedNames) };
  checkCounts(request);
  return request;
}
