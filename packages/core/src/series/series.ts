import type { Columns, TimeScale } from "../data.js";
import { createProblem, CurvesmithError, type Warning } from "../errors.js";
import type { FitData } from "../fit.js";
import type { Range } from "../model.js";
import type { RowOptions } from "../options.js";
import { mention, mostRowsMentioned, phrase } from "../problems/phrase.js";
import { counted } from "../problems/words.js";
import { type Allocator, checkColumn, type Column, readColumn } from "./column.js";
import { deviationsOf } from "./covariance.js";
import { excludedRows } from "./exclusion.js";
import { mapList } from "./lists.js";
import { gather } from "./gather.js";
import { checkLength, namePredictors, readPredictor } from "./predictors.js";
import { survey } from "./survey.js";
import { checkTimeUnit } from "./time.js";
import { sharesOf } from "./trials.js";

/** The caller's rows, checked and copied, and those of them that a fit uses. */
export interface Series {
  /** Every input row. */
  readonly data: FitData;
  /** For each predictor, the caller's name for it, and how its dates were counted. */
  readonly names: readonly string[];
  readonly times: readonly (TimeScale | undefined)[];
  /** The input row of each used row, ascending. `undefined` when all are used. */
  readonly indices: Uint32Array | undefined;
  /** The used rows: finite, with positive weights (1/sigma², or times the trials). They may be the columns of `data`. */
  readonly rows: { readonly x: Columns; readonly y: Float64Array; readonly weights: Float64Array | undefined };
  /** The range of each predictor over the used rows. */
  readonly ranges: readonly Range[];
  /** The range of y over the used rows. */
  readonly yRange: Range;
  /** `rows-dropped`, or none. */
  readonly warnings: readonly Warning[];
}

/** Reads `weights`, `trials`, `sigma` or `sigmaX`, and refuses values that are too small. */
function readSpread(source: unknown, label: string, rows: number): Column | undefined {
  if (source == null) return undefined;
  const oneForAll = typeof source === "number" && label !== "weights";
  const column = readColumn(oneForAll ? new Float64Array(rows).fill(source) : source, label);
  checkLength(column.values, label, rows);
  const isBad = (value: number) => (label === "sigma" ? value < 1e-150 || value > 1e150 : value < 0);
  if (
    oneForAll ? column.complete && !isBad(source) : column.min > column.max || !(isBad(column.min) || isBad(column.max))
  ) {
    return column;
  }
  const index = column.values.findIndex(isBad);
  const [place, value] = oneForAll
    ? [mention.option(label), source]
    : [mention.cell(label, index), column.values[index]];
  const rule = {
    weights: "A weight must be 0 or more; 0 leaves the row out.",
    trials: "A count of trials must be 0 or more.",
    sigmaX: "A standard deviation of x must be 0 or more.",
    sigma: value > 0 ? "Rescale y so that sigma is from 1e-150 to 1e150." : "A standard deviation must be above 0.",
  }[label];
  throw new CurvesmithError("bad-option", phrase`${place} is ${value}. ${rule!}`);
}

function droppedWarning(missing: Uint8Array): Warning {
  const first: number[] = [];
  let count = 0;
  for (let i = 0; i < missing.length; i++) if (missing[i] && count++ < mostRowsMentioned) first.push(i);
  const fault = count === 1 ? "has a missing or infinite value, and was" : "have a missing or infinite value, and were";
  const rows = `${counted(count, "row")} of ${missing.length}`;
  return createProblem("rows-dropped", phrase`${rows} ${fault} left out (${mention.rows(first, count)}).`);
}

function missingRows(columns: readonly Column[], rows: number): Uint8Array {
  const missing = new Uint8Array(rows);
  for (const { values } of columns) for (let i = 0; i < rows; i++) if (Number.isNaN(values[i])) missing[i] = 1;
  return missing;
}

function usedIndices(rows: number, missing?: Uint8Array, excluded?: Uint8Array, weights?: Float64Array) {
  const indices = new Uint32Array(rows);
  let count = 0;
  for (let i = 0; i < rows; i++) if (!missing?.[i] && !excluded?.[i] && weights?.[i] !== 0) indices[count++] = i;
  return count === rows ? undefined : indices.subarray(0, count);
}

function rangeOf(values: Float64Array): Range {
  const { min, max } = survey(values);
  return [min, max];
}

/** What reads the options for rows that a small bundle may do without. */
interface Readers {
  readonly excludedRows?: typeof excludedRows;
  readonly noise?: { readonly deviationsOf: typeof deviationsOf; readonly sharesOf: typeof sharesOf };
}

/**
 * Checks and copies the rows for a model of these `variables`. A row is used unless it has a missing value, is
 * excluded, or has weight 0. `origins` has, for each predictor, the date from which to count in place of its earliest.
 * `allocate` gives the memory for the copies of x and y.
 */
export function cleanSeries(
  x: unknown,
  y: unknown,
  variables: readonly string[],
  options: RowOptions,
  origins?: readonly (number | undefined)[],
  allocate?: Allocator,
): Series {
  return readSeries(x, y, variables, options, origins, allocate, allReaders);
}

const allReaders = { excludedRows, noise: { deviationsOf, sharesOf } };

/** `cleanSeries` without `yCovariance` and `trials`. */
export const leanCleanSeries: typeof cleanSeries = (x, y, variables, options, origins, allocate) =>
  readSeries(x, y, variables, options, origins, allocate, { excludedRows });

/** `cleanSeries` for a small bundle. It passes over an option whose reader it is not given, so the caller must refuse that. */
export function readSeries(
  x: unknown,
  y: unknown,
  variables: readonly string[],
  options: RowOptions,
  origins?: readonly (number | undefined)[],
  allocate?: Allocator,
  { excludedRows: readExclusion, noise }: Readers = {},
): Series {
  const sources = namePredictors(x, variables);
  checkColumn(y, "y");
  const count = y.length;
  for (const { name, source } of sources) {
    checkColumn(source, name);
    checkLength(source, name, count);
  }
  if (options.weights != null && options.sigma != null) {
    throw new CurvesmithError(
      "bad-option",
      phrase`Give ${mention.option("weights")} or ${mention.option("sigma")}, not both: sigma for known standard deviations, weights when only their ratios are known.`,
    );
  }
  const unit = checkTimeUnit(options.timeUnit ?? undefined);
  const predictors = mapList(sources, ({ name, source }, k) =>
    readPredictor(source, name, unit, origins?.[k], allocate),
  );
  const response = readColumn(y, "y", false, allocate);
  const weights = readSpread(options.weights, "weights", count);
  const sigma = readSpread(
    noise && options.yCovariance != null ? noise.deviationsOf(options.yCovariance, count) : options.sigma,
    "sigma",
    count,
  );
  const trials = noise && readSpread(options.trials, "trials", count);
  const sigmaX = readSpread(options.sigmaX, "sigmaX", count);
  const rawY = options.rawY == null ? undefined : readColumn(options.rawY, "rawY").values;
  if (rawY) checkLength(rawY, "rawY", count);
  let data: FitData = {
    x: mapList(predictors, ({ column }) => column.values),
    y: response.values,
    weights: weights?.values,
    sigma: sigma?.values,
    sigmaX: sigmaX?.values,
    ...(rawY && { rawY }),
  };

  const incomplete = [response, weights, sigma, sigmaX, trials].filter(
    (column): column is Column => column?.complete === false,
  );
  for (const { column } of predictors) if (!column.complete) incomplete.push(column);
  const missing = incomplete.length ? missingRows(incomplete, count) : undefined;
  const { exclude } = options;
  const excluded = exclude == null ? undefined : readExclusion?.(exclude, data.x[0], data.y, predictors[0].time);
  let indices =
    missing || excluded || weights?.min === 0 ? usedIndices(count, missing, excluded, data.weights) : undefined;
  let rowWeights = data.weights;
  if (trials) {
    data = { ...data, y: noise.sharesOf(data.y, trials.values, indices), trials: trials.values };
    rowWeights = trials.values.map((value, row) => value * (weights?.values[row] ?? 1));
    indices = usedIndices(count, missing, excluded, rowWeights);
  }

  const usedX = indices ? mapList(data.x, (column) => gather(column, indices)) : data.x;
  const usedY = gather(data.y, indices);
  const usedWeights = data.sigma
    ? gather(data.sigma, indices).map((value) => 1 / (value * value))
    : rowWeights && gather(rowWeights, indices);
  return {
    data,
    names: mapList(sources, ({ name }) => name),
    times: mapList(predictors, ({ time }) => time),
    indices,
    rows: { x: usedX, y: usedY, weights: usedWeights },
    ranges: indices ? mapList(usedX, rangeOf) : mapList(predictors, ({ column }) => [column.min, column.max]),
    yRange: indices || trials ? rangeOf(usedY) : [response.min, response.max],
    warnings: missing ? [droppedWarning(missing)] : [],
  };
}
