import {
  type Allocator,
  type cleanSeries,
  counted,
  CurvesmithError,
  type FitOptions,
  gather,
  mapList,
  mention,
  type Normalization,
  phrase,
  type Predictor,
  type Range,
  type RowOptions,
  type Series,
} from "@curvesmith/core";
import { totalSumOfSquares } from "@curvesmith/stats";
import { type Observations, pickRows } from "../problem/observations.js";
import type { FitContext, Sample } from "../result/record.js";
import { settingsOf } from "./settings.js";

/** (x − mean)/std, or x itself when there is no normalisation. */
export function normalized(x: Float64Array, normalization: Normalization | undefined): Float64Array {
  if (!normalization) return x;
  const { mean, std } = normalization;
  const out = new Float64Array(x.length);
  for (let i = 0; i < x.length; i++) out[i] = (x[i] - mean) / std;
  return out;
}

/** The predictors of every input row, used or not, as the solver sees them. */
export function everyRow({ series, predictors }: Sample): Float64Array[] {
  return predictors.map(({ normalization }, k) => normalized(series.data.x[k], normalization));
}

/** The range of a predictor as the solver sees it. */
export function solverRange({ range, normalization }: Predictor): Range {
  if (!normalization) return range;
  const [min, max] = normalized(Float64Array.from(range), normalization);
  return [min, max];
}

function normalizationOf(x: Float64Array, name: string): Normalization {
  let shifted = 0;
  for (let i = 0; i < x.length; i++) shifted += x[i] - x[0];
  const std = Math.sqrt(totalSumOfSquares(x) / (x.length - 1));
  if (std > 0 && std < Infinity) return { mean: x[0] + shifted / x.length, std };
  throw new CurvesmithError(
    std === Infinity ? "bad-data" : "too-few-points",
    phrase`${name} cannot be normalized, because its standard deviation is ${std || 0}. Fit without ${mention.option("normalize")}.`,
  );
}

function sampleOf(series: Series, variables: readonly string[], normalize: boolean): Sample {
  const predictors = mapList(variables, (variable, k): Predictor => {
    const name = series.names[k];
    const time = series.times[k];
    const plain = { name, variable, range: series.ranges[k] };
    if (!normalize) return time ? { ...plain, time } : plain;
    return { ...plain, normalization: normalizationOf(series.rows.x[k], name), ...(time && { time }) };
  });
  if (!normalize) return { series, predictors, rows: series.rows, ranges: series.ranges };
  const x = mapList(series.rows.x, (column, k) => normalized(column, predictors[k].normalization));
  return { series, predictors, rows: { ...series.rows, x }, ranges: mapList(predictors, solverRange) };
}

/** The raw rows behind a smoothed sample. A gap that the smoother filled is no observation, so it is not among them. */
export function rawSample(smoothed: Sample, rawY: Float64Array): Sample {
  const { series } = smoothed;
  const y = gather(rawY, series.indices);
  const measured = y.some(Number.isNaN) ? Uint32Array.from(y.keys()).filter((i) => !Number.isNaN(y[i])) : undefined;
  const raw = (rows: Observations) => (measured ? pickRows({ ...rows, y }, measured) : { ...rows, y });
  const indices = measured?.map((i) => series.indices?.[i] ?? i) ?? series.indices;
  return {
    ...smoothed,
    series: { ...series, indices, rows: raw(series.rows) },
    rows: raw(smoothed.rows),
    smoothed: { ...smoothed, measured },
  };
}

/** `need` is the start of a sentence: "The model has 3 coefficients". */
function tooFewPoints({ data, rows }: Series, need: string, least: number): CurvesmithError {
  const used = rows.y.length;
  const leftOut = data.y.length - used;
  const others = leftOut ? ` (${leftOut} more ${leftOut > 1 ? "are" : "is"} missing, excluded or of weight 0)` : "";
  const advice = used && least > 2 ? "Add data, choose a simpler model, or fix some coefficients." : "Add data.";
  return new CurvesmithError(
    "too-few-points",
    `${need} needs at least ${counted(least, "row")}, and there ${used === 1 ? "is" : "are"} ${used}${others}. ${advice}`,
  );
}

/** For each predictor that holds dates, the one from which to count them, in milliseconds since 1970. */
export type Origins = readonly (number | undefined)[];

/** Turns `weights` that are text into a column. */
export type WeightsReader = (
  text: string,
  x: unknown,
  y: unknown,
  variables: readonly string[],
  options: FitOptions,
  origins?: Origins,
) => Float64Array;

/** What reads the options for rows. They are passed in, so that `leanFit` holds none for the options that it refuses. */
export interface RowReaders {
  readonly cleanSeries: typeof cleanSeries;
  readonly weightsFromText?: WeightsReader;
  readonly rawSample?: typeof rawSample;
}

/** Cleans and normalises the rows for checked options. `subject` needs `least` rows, and is named if it lacks them. */
export function readSample(
  x: unknown,
  y: unknown,
  options: FitOptions,
  {
    variables,
    least,
    subject,
    origins,
    allocate,
    readers: { cleanSeries, weightsFromText, rawSample },
  }: {
    variables: readonly string[];
    least: number;
    subject: string;
    origins?: Origins;
    allocate?: Allocator;
    readers: RowReaders;
  },
): FitContext & { readonly sample: Sample } {
  const given = options.weights;
  const weights =
    typeof given === "string" && weightsFromText ? weightsFromText(given, x, y, variables, options, origins) : given;
  const series = cleanSeries(
    x,
    y,
    variables,
    (weights === given ? options : { ...options, weights }) as RowOptions,
    origins,
    allocate,
  );
  if (series.rows.y.length < least) throw tooFewPoints(series, subject, least);
  const fitted = sampleOf(series, variables, options.normalize === true);
  const sample = rawSample && series.data.rawY ? rawSample(fitted, series.data.rawY) : fitted;
  if (sample.rows.y.length < least) throw tooFewPoints(sample.series, subject, least);
  return {
    predictors: sample.predictors,
    options: settingsOf(options),
    weighting: series.data.sigma ? "sigma" : series.data.weights ? "weights" : "none",
    warnings: series.warnings,
    sample,
  };
}
