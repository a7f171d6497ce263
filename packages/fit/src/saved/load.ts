import {
  CurvesmithError,
  type Fit,
  type FitSummary,
  type Interpolant,
  isPlugin,
  type Model,
  type ModelSpec,
  type Registry,
  type RowOptions,
  type Values,
  type XValues,
} from "@curvesmith/core";
import { loadPiecewise } from "@curvesmith/core/internal";
import { totalSumOfSquares } from "@curvesmith/stats";
import { interpolantContext, solve } from "../fit.js";
import { anything, checkOptions } from "../request/check.js";
import { setProblem } from "../request/coefficients.js";
import { checkOptionValues } from "../request/options.js";
import { judgedTask, type Prepared, prepareFit } from "../request/prepare.js";
import { solverRange } from "../request/sample.js";
import { lazyProfile, reweighted, type Solved } from "../result/assemble.js";
import { allExtras } from "../result/extras.js";
import { InterpolantFit } from "../result/interpolant-fit.js";
import { ModelFit } from "../result/model-fit.js";
import type { Context, ExpressionCompiler, Sample } from "../result/record.js";
import { damaged, type Field } from "./field.js";
import { fromFile, openSaved, readContext, readSpec, readSummary, type SavedContext } from "./read-common.js";
import { readEstimate, readProfile, readScale } from "./read-estimate.js";

/** The rows that a saved fit was made from. */
export interface FittedRows extends Pick<RowOptions, "weights" | "sigma" | "sigmaX" | "rawY"> {
  readonly x: XValues;
  readonly y: Values;
}

/**
 * Builds the model that a spec names, given the names of the saved predictors and coefficients. `undefined` or
 * `unknown-model` if it cannot.
 */
type ModelFinder = (
  spec: ModelSpec,
  predictors: readonly string[],
  coefficients: readonly string[],
) => Model | Interpolant | undefined;

function findModel(file: Field, models: ModelFinder, { predictors }: Context): Model {
  const variables = predictors.map(({ variable }) => variable);
  function find(spec: ModelSpec): Model | Interpolant | undefined {
    try {
      return fromFile(() => models(spec, variables, Object.keys(file.at("coefficients").record())));
    } catch (error) {
      if (error instanceof CurvesmithError && error.code === "unknown-model") return undefined;
      throw error;
    }
  }
  function missingPart(spec: ModelSpec): ModelSpec {
    const term = typeof spec === "object" && "sum" in spec ? spec.sum.find((part) => !find(part)) : undefined;
    return term === undefined ? spec : missingPart(term);
  }

  const spec = readSpec(file.at("model"));
  const model = find(spec);
  if (model?.kind === "model" && model.independent.length === variables.length) return model;
  if (model) throw damaged("its model does not match what was saved with it");
  const home = file.optional("package")?.text();
  throw new CurvesmithError(
    "unknown-model",
    `The saved fit needs the model ${JSON.stringify(missingPart(spec)).slice(0, 200)}` +
      `${home ? ` from the package ${JSON.stringify(home.slice(0, 214))}` : ""}, which is not registered. ` +
      "Load its plugin with createToolbox, or with --plugin on the command line.",
  );
}

function otherRows(reason: string): CurvesmithError {
  return new CurvesmithError(
    "bad-data",
    `These are not the rows that the saved fit was made from: ${reason}. Fit them anew.`,
  );
}

/** Refuses rows that cannot be the ones that were fitted. The saved R² tells of their y and their weights. */
function checkSameRows(saved: SavedContext, { numobs }: FitSummary, given: Prepared["context"]): void {
  const { sample, predictors, weighting } = given;
  const sameRanges = saved.predictors.every(({ range }, k) => range.every((end, i) => end === predictors[k].range[i]));
  const { sse, rsquare } = saved.gof;
  const unexplained = sse / totalSumOfSquares(sample.rows.y, sample.rows.weights);
  const otherY = Math.abs(1 - unexplained - rsquare) > 1e-6 * (1 - rsquare) + 1e-15;
  if (sameRanges && !otherY && sample.rows.y.length === numobs && weighting === saved.weighting) return;
  throw otherRows("their count, x, y, rawY or weighting differs");
}

/** Refuses the right values in the wrong pairs, as after sorting one column alone: they lie farther from the curve. */
function checkSamePairs(fit: Fit, { x, y, weights }: Sample["series"]["rows"]): void {
  const isPlain = (fit.options.robust ?? "off") === "off" && !fit.data?.sigmaX;
  if (!isPlain || fit.warnings.some(({ code }) => code === "model-changed" || code === "redundant")) return;
  const curve = fit.evaluate(Object.fromEntries(fit.predictors.map(({ name }, k) => [name, x[k]])));
  // The allowances are for rounding.
  let excess = -1.001 * fit.gof.sse - 1e-6 * totalSumOfSquares(y, weights);
  for (let i = 0; i < y.length; i++) excess += (weights?.[i] ?? 1) * ((y[i] - curve[i]) ** 2 - (1e-10 * y[i]) ** 2);
  if (excess > 0) throw otherRows("x and y are paired differently");
}

function loadInterpolant(file: Field, saved: SavedContext, summary: FitSummary, rows: FittedRows | undefined): Fit {
  if (saved.predictors.length > 1) file.at("predictors").refuse("a list of 1");
  const record = {
    name: file.at("model").text(),
    title: file.at("state").at("title").text(),
    package: file.optional("package")?.text(),
    curve: loadPiecewise(file.at("state").at("pieces").value),
    sse: file.at("gof").at("sse").number(),
    summary: () => summary,
  };
  if (!rows) return new InterpolantFit(record, saved);
  const { x, y, ...columns } = rows;
  const given = interpolantContext(x, y, { ...saved.options, ...columns });
  checkSameRows(saved, summary, given);
  const fit = new InterpolantFit(record, { ...saved, sample: given.sample });
  checkSamePairs(fit, given.sample.series.rows);
  return fit;
}

/** `loadFit`, with what lets the result's `derived` take text. */
export function loadFitWith(
  compile: ExpressionCompiler | undefined,
  saved: unknown,
  models: ModelFinder,
  rows?: FittedRows,
): Fit {
  const file = openSaved(saved);
  checkOptions("loadFit", rows, {
    x: anything,
    y: anything,
    weights: anything,
    sigma: anything,
    sigmaX: anything,
    rawY: anything,
  });
  const common = readContext(file);
  const summary = readSummary(file.at("output"));
  fromFile(() => checkOptionValues(common.options));
  if (file.at("state").optional("pieces")) return loadInterpolant(file, common, summary, rows);

  const given = findModel(file, models, common);
  const model = fromFile(() => setProblem(given, common.options.problem));
  const ranges = common.predictors.map(solverRange);
  const estimate = readEstimate(file, model, ranges, summary);
  const scale = readScale(file.at("state").at("scale"), model.coefficients.length);
  const context = { ...common, warnings: [...common.warnings, ...estimate.warnings] };
  const profile = readProfile(file, ranges.length);
  const record = { model, estimate, scale, profile: () => profile, numobs: summary.numobs, ranges, task: undefined };
  if (!rows) return new ModelFit(given, record, context, allExtras(compile));

  const { x, y, ...columns } = rows;
  // A series of a global fit counts its dates from the earliest of all the series.
  const origins = common.predictors.map(({ time }) => time?.origin);
  const prepared = prepareFit(x, y, given, { ...common.options, ...columns }, true, origins);
  // The weights that a solver comes to are as many as the rows, so they are not saved, but found again when needed.
  const orthogonal = columns.sigmaX == null ? undefined : solve(prepared);
  const found = orthogonal ? reweighted(prepared.context, orthogonal) : prepared.context;
  checkSameRows(common, summary, found);
  let robust: Solved | undefined;
  const robustFit = () => (prepared.task.robust === "off" ? undefined : (robust ??= solve(prepared)));
  const whole = {
    ...orthogonal,
    ...estimate,
    get robustWeights() {
      return robustFit()?.robustWeights;
    },
    // Version 1 did not save it.
    get robustScale() {
      return summary.robustScale ?? robustFit()?.robustScale;
    },
  };
  const task = judgedTask(prepared);
  const fit = new ModelFit(
    given,
    { ...record, estimate: whole, task, ...(profile.variance.length > 1 && { profile: lazyProfile(task) }) },
    { ...context, sample: found.sample },
    allExtras(compile),
  );
  checkSamePairs(fit, found.sample.series.rows);
  return fit;
}

/**
 * Turns what `toJSON` gave, or its JSON text, back into a fit with the same values and intervals. `model` is the one
 * that was fitted, or a registry that has its name: nothing that the file names is imported or run. With the `rows` that
 * were fitted, the fit is whole again, with residuals, diagnostics and every kind of interval.
 */
export function loadFit(saved: unknown, model: Model | Interpolant | Registry, rows?: FittedRows): Fit {
  if (isPlugin(model)) return loadFitWith(undefined, saved, () => model, rows);
  if (typeof model?.model !== "function") {
    throw new CurvesmithError("bad-option", "loadFit needs the model that was fitted, or a registry that holds it.");
  }
  const byName: ModelFinder = (spec, { length }) => (typeof spec === "string" ? model.model(spec, length) : undefined);
  return loadFitWith(undefined, saved, byName, rows);
}
