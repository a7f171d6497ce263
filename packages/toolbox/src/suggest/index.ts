import {
  CurvesmithError,
  type Fit,
  type FitOptions,
  type Registry,
  type RowOptions,
  type Values,
  type XValues,
} from "@curvesmith/core";
import { cleanSeries, namePredictors } from "@curvesmith/core/internal";
import { anything, checkOptions, numberThat, type Rule } from "@curvesmith/fit/internal";
import { climb } from "./climb.js";
import { type Candidate, laddersOf } from "./ladders.js";
import { roundingLevel, type Sample, sampleOf } from "./sample.js";
import { isConvincing, isSound, ranked, scored, type Trial } from "./score.js";

/** The options of `suggest`. Those that it shares with `fit` apply to every model. */
export interface SuggestOptions extends RowOptions, Pick<FitOptions, "normalize" | "robust"> {
  /** The models or families to choose among, such as `["poly", "exp1"]`. Default: all that are registered. */
  readonly models?: readonly string[];
  /** The most entries to return. Default: 5. */
  readonly limit?: number;
}

/** One entry of a ranking. */
export interface Suggestion {
  /** The registered name. */
  readonly model: string;
  /** Its fit to all the rows, which `fit` repeats from that name and `fit.options`. */
  readonly fit: Fit;
}

/** What `suggest` is bound to. */
export interface SuggestTools {
  readonly registry: Registry;
  fit(x: XValues, y: Values, model: string, options: FitOptions): Fit;
}

const rules: Record<keyof SuggestOptions, Rule> = {
  models: anything,
  limit: /* @__PURE__ */ numberThat((limit) => limit >= 1 && Math.floor(limit) === limit, "a whole number from 1"),
  weights: anything,
  sigma: anything,
  sigmaX: anything,
  rawY: anything,
  exclude: anything,
  timeUnit: anything,
  normalize: anything,
  robust: anything,
};
/** Past this many rows, the families are climbed on a sample, and only the best are fitted to all. */
const sampleRows = 1000;
/** Most candidates are wrong, and a wrong model is the slowest to search. So only the finalists get the whole search. */
const screening: FitOptions = { search: false, maxIter: 25, tolFun: 1e-4 };
/** From this many coefficients that search takes long, so a runner-up behind a convincing leader goes without. */
const largeSize = 10;
/** An unsound fit is by far the slowest, and seldom stays in the ranking. So on many rows, finalists first compete on this many. */
const auditionRows = 10_000;

/** The ranking with its head tried again and put in order: down to the `wanted`th sound fit, or three times as many fits. */
function auditioned(ranking: readonly Trial[], wanted: number, retry: (trial: Trial) => Trial | undefined): Trial[] {
  const head: Trial[] = [];
  let next = 0;
  for (let sound = 0; sound < wanted && next < Math.min(ranking.length, 3 * wanted); next++) {
    const trial = retry(ranking[next]);
    if (trial) head.push(trial);
    if (trial && isSound(trial.fit)) sound++;
  }
  return [...ranked(head), ...ranking.slice(next)];
}

/** Ranks the registry's models on these rows, best first. */
export function suggestWith(tools: SuggestTools, x: XValues, y: Values, options: SuggestOptions): Suggestion[] {
  checkOptions("suggest", options, rules);
  const names = namePredictors(x).map(({ name }) => name);
  const series = cleanSeries(x, y, names, options);
  const rows = series.rows.y.length;
  const { models, limit: asked, ...fitOptions } = options;
  const limit = asked ?? 5;
  const ladders = laddersOf(tools.registry, names.length, models ?? undefined);
  if (!ladders.length) {
    throw new CurvesmithError(
      "unsupported",
      `No model to choose from takes ${names.length} predictors. Type an equation.`,
    );
  }

  const failures: unknown[] = [];
  function attempt(candidate: Candidate, data: Sample, settings: FitOptions, rounding: number): Trial | undefined {
    try {
      const fit = tools.fit(data.x, data.y, candidate.name, { ...data.options, ...settings });
      const trial = scored(candidate, fit, rounding, settings === screening);
      if (Number.isFinite(trial.score)) return trial;
    } catch (error) {
      if (error instanceof CurvesmithError && error.code === "bad-option") throw error;
      failures.push(error);
    }
    return undefined;
  }

  const whole = { x, y, options: fitOptions };
  const rounding = roundingLevel(series.rows.y, series.rows.weights);
  const sample = rows > sampleRows ? sampleOf(series, sampleRows, fitOptions) : whole;
  const sampled = Math.min(rows, sampleRows);
  const screened = climb(ladders, sampled, (candidate) =>
    attempt(candidate, sample, candidate.hasGuess ? screening : {}, (rounding * sampled) / rows),
  );
  const wanted = Math.max(limit, 3);
  let finalists = ranked(screened);
  if (rows > 5 * auditionRows) {
    const audition = sampleOf(series, auditionRows, fitOptions);
    finalists = auditioned(finalists, wanted, (trial) =>
      attempt(trial, audition, {}, (rounding * auditionRows) / rows),
    );
  }
  const trials: Trial[] = [];
  let leader: Trial | undefined;
  for (const finalist of finalists) {
    const isFinal = sample === whole && !finalist.hasGuess;
    const isBeaten = leader !== undefined && finalist.hasGuess && finalist.size >= largeSize;
    let trial = isFinal ? finalist : attempt(finalist, whole, isBeaten ? { search: false } : {}, rounding);
    if (isBeaten && (!trial || trial.score < leader!.score)) trial = attempt(finalist, whole, {}, rounding);
    if (trial && !trials.length && isConvincing(trial)) leader = trial;
    if (trial && trials.push(trial) >= wanted) break;
  }
  if (!trials.length) {
    const message = `${rows} usable row${rows === 1 ? " is" : "s are"} too few to choose a model. Give more rows than a model has coefficients.`;
    throw failures[0] ?? new CurvesmithError("too-few-points", message);
  }
  return ranked(trials)
    .slice(0, limit)
    .map(({ name, fit }) => ({ model: name, fit }));
}
