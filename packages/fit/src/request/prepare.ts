import {
  checkColumn,
  CurvesmithError,
  type FitOptions,
  leanCleanSeries,
  limits,
  mention,
  type Model,
  phrase,
  type Range,
} from "@curvesmith/core";
import { pooled } from "@curvesmith/numerics";
import { leastSquares } from "../estimator/estimator.js";
import { normalNoise } from "../noise/normal.js";
import { blockEvaluator } from "../problem/block-evaluator.js";
import { centring } from "../problem/parameter-map.js";
import type { Parts, Task } from "../problem/task.js";
import type { onColumns } from "../problem/whole-columns.js";
import type { FitContext, Sample } from "../result/record.js";
import { findStart } from "../search/find-start.js";
import type { readConstraintPoints } from "./constraint-points.js";
import { type Plan, readPlan } from "./plan.js";
import { everyRow, type Origins, readSample, type RowReaders } from "./sample.js";

/** A checked request to fit a model. */
export interface Prepared {
  /** The model as it was given, before its constants were set. */
  readonly model: Model;
  readonly task: Task;
  readonly context: FitContext & { readonly sample: Sample };
}

/** Chooses the parts of a fit from its checked options and rows. There are no rows when a fit is loaded without them. */
export interface PartsChooser {
  (context: FitContext): Parts;
  /** Refuses options that its parts cannot serve, and reads the rest. Without it they must have been checked. */
  readonly plan?: (model: Model, options: FitOptions) => Plan;
  readonly readers?: RowReaders;
  /** Binds a `wholeColumns` model to its rows. */
  readonly onColumns?: typeof onColumns;
  readonly readConstraintPoints?: typeof readConstraintPoints;
}

const basicStages = [centring];

/** Least squares under normal noise, evaluated in JavaScript, in centred coefficients. */
export const basicParts: PartsChooser = ({ weighting }) => ({
  noise: normalNoise(weighting === "sigma"),
  estimator: leastSquares,
  evaluator: blockEvaluator,
  shortcuts: undefined,
  mapStages: basicStages,
  findStart,
  placesJumps: undefined,
});

/** The task on the rows that a fit is judged on, which refits for its intervals use too. */
export function judgedTask({ task, context: { sample } }: Prepared): Task {
  return sample.smoothed ? { ...task, rows: sample.rows, wasSmoothed: true } : task;
}

/** Whether the caller said nothing of the scatter of y, so that series fitted together may each be weighted by their own. */
export function isScatterUnstated({ task, context }: Prepared): boolean {
  return !context.options.noise && !task.rows.weights && !context.sample.smoothed && task.estimator.minimisesDeviance;
}

/** An unweighted request, with this weight on every row. */
export function withCommonWeight({ model, task, context }: Prepared, weight: number): Prepared {
  const weighted = (rows: Task["rows"]) => ({ ...rows, weights: new Float64Array(rows.y.length).fill(weight) });
  const sample = { ...context.sample, rows: weighted(context.sample.rows) };
  return { model, task: { ...task, rows: weighted(task.rows) }, context: { ...context, sample } };
}

/** Refuses a Jacobian that is past the limit. */
export function checkSize(rows: number, coefficients: number): void {
  if (rows * coefficients <= limits.rowsTimesCoefficients) return;
  throw new CurvesmithError(
    "too-large",
    `${rows} rows times ${coefficients} coefficients is past the limit of ${limits.rowsTimesCoefficients}. ` +
      "Bin or thin the data, or use a simpler model.",
  );
}

/** Past these sizes the squares of the residuals overflow, or vanish so that any curve looks perfect. */
export function checkMagnitude([min, max]: Range): void {
  const size = Math.max(-min, max);
  if (size === 0 || (size >= 1e-140 && size <= 1e150)) return;
  throw new CurvesmithError(
    "bad-data",
    `The largest y has the size ${size}, and least squares needs one from 1e-140 to 1e150. Rescale y, or exclude that row.`,
  );
}

function checkDomain(model: Model, { ranges, series }: Sample, normalize: boolean): void {
  const requirement = model.domain?.(ranges);
  if (requirement === undefined) return;
  const spans = ranges.map(([min, max], k) => `${series.names[k]} runs from ${min} to ${max}`).join(" and ");
  const advice =
    normalize && model.domain?.(series.ranges) === undefined
      ? phrase` once normalized. Fit without ${mention.option("normalize")}.`
      : ". Exclude the rows outside, shift x, or choose another model.";
  throw new CurvesmithError(
    "outside-domain",
    phrase`For ${model.name}, ${requirement.replace(/\.$/, "")}, but ${spans}${advice}`,
  );
}

/**
 * Checks everything about a call of `fit`, and states it as the solver's task. `allowFewRows` is for one series among
 * many, which need not determine every coefficient alone, and which counts its dates from their common `origins`.
 */
export function prepareFit(
  x: unknown,
  y: unknown,
  given: Model,
  options: FitOptions,
  partsFor: PartsChooser,
  allowFewRows: boolean = false,
  origins?: Origins,
): Prepared {
  const { model, unknowns, start, lower, upper, fixed, ties, search } = (partsFor.plan ?? readPlan)(given, options);
  checkColumn(y, "y");
  checkSize(y.length, model.coefficients.length);

  const context = readSample(x, y, options, {
    variables: model.independent,
    origins,
    allocate: pooled,
    readers: partsFor.readers ?? { cleanSeries: leanCleanSeries },
    least: allowFewRows ? 1 : Math.max(unknowns, 1),
    subject: allowFewRows || unknowns < 2 ? "A fit" : `A fit of ${unknowns} coefficients`,
  });
  const { sample } = context;
  checkMagnitude(sample.series.yRange);
  checkDomain(model, sample, options.normalize === true);

  // On Node 20 a key that is added after a leading spread costs 0.8 µs, so a task has all of its keys from the start.
  const { noise, estimator, evaluator, shortcuts, mapStages, placesJumps, findStart: startFinder } = partsFor(context);
  const task: Task = {
    noise,
    estimator,
    evaluator,
    shortcuts,
    mapStages,
    findStart: startFinder,
    placesJumps,
    model:
      model.wholeColumns && partsFor.onColumns
        ? partsFor.onColumns(model, everyRow(sample), sample.rows, context.options)
        : model,
    rows: (sample.smoothed ?? sample).rows,
    ranges: sample.ranges,
    start,
    lower,
    upper,
    fixed,
    ties,
    points: partsFor.readConstraintPoints?.(options.constraintPoints, context.predictors),
    search,
    solver: context.options,
    onIteration: options.onIteration ?? undefined,
    wasSmoothed: false,
    isRefit: false,
    skipsWarnings: false,
  };
  return { model: given, task, context };
}
