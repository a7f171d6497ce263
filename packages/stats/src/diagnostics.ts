import { type Columns, counted, type Diagnostics, gather } from "@curvesmith/core";
import { dot, lexicalOrder } from "@curvesmith/numerics";
import { fCdf } from "./distributions.js";
import { totalSumOfSquares } from "./goodness.js";
import { findOutliers } from "./outliers.js";
import { durbinWatson, lackOfFitTest, normalityTest, runsTest } from "./residual-tests.js";

/** The fitted rows, in any order, and what the fit made of them. */
export interface DiagnosticsInput {
  readonly x: Columns;
  readonly y: Float64Array;
  /** y − fit, not weighted. */
  readonly residuals: Float64Array;
  /** The count of free coefficients, which may be fractional. */
  readonly numparam: number;
  /** Default: all 1. */
  readonly weights?: Float64Array | undefined;
  /** Default: unknown, which is reported as `NaN`. */
  readonly leverage?: Float64Array | undefined;
  /** Of the coefficients. Default: there are none. */
  readonly covariance?: readonly (readonly number[])[] | undefined;
  /** Whether the weights are 1/sigma². Default: `false`. */
  readonly knownVariance?: boolean | undefined;
  /** Whether the noise is taken to be normal. If not, its outliers and its shape are not judged as such. Default: `true`. */
  readonly isNormal?: boolean | undefined;
  /** Whether the fit resists outliers. They are then listed, but left out of the tests. Default: `false`. */
  readonly robust?: boolean | undefined;
  /** Whether the model has nonlinear coefficients, with which it can fit features of the noise. Default: `false`. */
  readonly nonlinear?: boolean | undefined;
  /** Says where some rows are, as the user knows them. Default: `x = 3, 11`, from the first predictor. */
  readonly locate?: ((rows: readonly number[]) => string) | undefined;
}

// The thresholds of the notes are empirical, and strict, so that a sound fit seldom gets one. On many rows a tiny effect
// is significant, so each test has a least effect as well as a p-value.
const significance = 1e-3;
/** Durbin-Watson's d below `clear` needs only the looser p-value, which is overstated on few rows. */
const serialLimits = { clear: 1, clearSignificance: 5e-3, negligible: 1.9 };
const leastReducedChisquare = 1.2;
const nonNormal = { significance: 1e-5, leastKurtosis: 5 };
/** The level of the F test of the curve against the mean. */
const regressionSignificance = 0.01;
/** Outliers add to the total sum of squares and not to a robust fit's sse. A gain in R-square of this much gets a note. */
const leastRsquareGain = 0.01;
const mostOutliersNamed = 5;
/** On more rows than this, rounding shows in the scatter itself. */
const mostRoundedRows = 30;

const brief = (value: number, digits = 2): number => Number(value.toPrecision(digits));
/** Residuals under the sum of these shares of the sums of squares of y, about its mean and about 0, are rounding. */
const roundingShares = { spread: 1e-14, size: 1e-28 };

/** sqrt(w) times each value. */
function weighted(values: Float64Array, weights: Float64Array | undefined): Float64Array {
  if (!weights) return values;
  const out = new Float64Array(values.length);
  for (let i = 0; i < out.length; i++) out[i] = values[i] * Math.sqrt(weights[i]);
  return out;
}

const sumOfSquares = (values: Float64Array): number => dot(values, values);

const roundingOf = (sst: number, y: Float64Array) =>
  roundingShares.spread * sst + roundingShares.size * sumOfSquares(y);

/** The unit of the last decimal digit that any of the values needs. */
function decimalStep(values: Float64Array): number {
  return values.reduce((least, value) => {
    const [digits, exponent] = Number(Math.abs(value).toPrecision(14)).toExponential().split("e");
    return value ? Math.min(least, 10 ** (Number(exponent) - Math.max(0, digits.length - 2))) : least;
  }, Infinity);
}

/** Whether the curve does no better than the mean. A nonlinear model's p-value gets Bonferroni's correction for n tests. */
export function explainsNothing(
  sse: number,
  sst: number,
  n: number,
  { numparam, nonlinear }: Pick<DiagnosticsInput, "numparam" | "nonlinear">,
): boolean {
  const df = Math.max(1, numparam - 1);
  const variance = sse / (n - numparam);
  if (!(variance > sst / (n - 1) / 2)) return false;
  const pValue = fCdf((sst - sse) / df / variance, df, n - numparam, "upper");
  return pValue * (nonlinear ? n : 1) > regressionSignificance;
}

function outlierNote(rows: readonly number[], { x: [x], locate, weights }: DiagnosticsInput): string {
  const first = rows.slice(0, mostOutliersNamed);
  const places = locate?.(first) ?? `x = ${first.map((i) => x[i]).join(", ")}`;
  const subject = rows.length > 1 ? `${rows.length} rows look like outliers` : "1 row looks like an outlier";
  return `${subject}, at ${places}${rows.length > first.length ? ", …" : ""}: check the data, or use ${weights ? "" : "weights or "}a robust fit.`;
}

/** Checks what least squares assumes, in linear time. Rows in the result count those of `input`. */
export function diagnose(input: DiagnosticsInput): Diagnostics {
  const { x, y, numparam, weights, leverage, covariance = [], robust, isNormal = true } = input;
  // Residuals this small are the rounding of the data or of the arithmetic, whose patterns mean nothing.
  const spread = totalSumOfSquares(y, weights);
  const rounding = roundingOf(spread, weighted(y, weights));
  const allScaled = weighted(input.residuals, weights);
  // A few rounded values can lie exactly on a curve, though each is uncertain by its last digit.
  const roundingVariance = y.length <= mostRoundedRows ? decimalStep(y) ** 2 / 12 : 0;
  const outliers = findOutliers(
    allScaled,
    leverage,
    y.length - numparam,
    (i) => roundingVariance * (weights?.[i] ?? 1),
  );
  outliers.rows = outliers.rows.filter((i) => allScaled[i] ** 2 > rounding);

  let order = lexicalOrder(x);
  if (robust && outliers.rows.length) {
    const left = new Set(outliers.rows);
    order = (order ?? new Uint32Array(y.length).map((_, i) => i)).filter((i) => !left.has(i));
  }
  const sorted = (values: Float64Array): Float64Array => gather(values, order);
  const sortedWeights = weights && sorted(weights);
  const scaled = sorted(allScaled);
  const n = scaled.length;
  const dfe = n - numparam;
  const sse = sumOfSquares(scaled);
  const sst = n < y.length ? totalSumOfSquares(sorted(y), sortedWeights) : spread;
  const rms = Math.sqrt(sse / n) || 1;

  const runs = runsTest(scaled);
  const serial = durbinWatson(scaled);
  const { kurtosis, ...normality } = normalityTest(scaled, rms);
  const lackOfFit = lackOfFitTest(x.map(sorted), weights ? sorted(input.residuals) : scaled, sortedWeights, numparam);

  const notes: string[] = [];
  const advice = "the model misses part of the shape, so its bounds are too narrow. Try another model.";
  if (sst === 0) notes.push("y is constant, so the model has nothing to explain.");
  else if (dfe > 0 && sse > (n < y.length ? roundingOf(sst, weighted(sorted(y), sortedWeights)) : rounding)) {
    if (sse / sst - sse / spread > leastRsquareGain) {
      const [rows, them] = y.length - n > 1 ? [`${y.length - n} outliers`, "them"] : ["1 outlier", "it"];
      notes.push(
        `R-square counts the spread of ${rows} as explained. Without ${them}, R-square is ${brief(1 - sse / sst, 3)}.`,
      );
    }
    if (explainsNothing(sse, sst, n, input)) {
      notes.push("The model explains nothing: it fits no better than a constant, beyond what chance would give.");
    }
    const limit =
      serial.statistic < serialLimits.clear
        ? serialLimits.clearSignificance
        : serial.statistic < serialLimits.negligible
          ? significance
          : 0;
    if (serial.pValue < limit || runs.pValue < limit) {
      notes.push(
        `The residuals show a clear pattern (Durbin-Watson ${brief(serial.statistic)}, ${counted(runs.statistic, "run")} in ${n} rows): ${advice}`,
      );
    } else if (isNormal && lackOfFit && lackOfFit.pValue < significance) {
      notes.push(
        `The residuals show a clear pattern where x repeats (lack of fit, F = ${brief(lackOfFit.statistic)}): ${advice}`,
      );
    } else if (isNormal && outliers.clear && outliers.rows.length && !robust) {
      notes.push(outlierNote(outliers.rows, input));
    } else if (
      isNormal &&
      input.knownVariance &&
      fCdf(sse / dfe, dfe, Infinity, "upper") < significance &&
      sse > leastReducedChisquare * dfe
    ) {
      notes.push(
        `The scatter is ${brief(Math.sqrt(sse / dfe))} times sigma, so the bounds are too narrow. Check sigma.`,
      );
    } else if (isNormal && normality.pValue < nonNormal.significance && kurtosis > nonNormal.leastKurtosis && !robust) {
      notes.push("The residuals are far from normal. If their size changes with x, use weights.");
    }
  }

  const deviations = covariance.map((row, i) => Math.sqrt(row[i]));
  return {
    runs,
    durbinWatson: serial.statistic,
    normality,
    correlation: covariance.map((row, i) =>
      row.map((value, j) => {
        const correlation = value / deviations[i] / deviations[j];
        return i === j ? Math.round(correlation) : Math.max(-1, Math.min(1, correlation));
      }),
    ),
    leverage: leverage ?? new Float64Array(y.length).fill(NaN),
    outliers: outliers.rows,
    lackOfFit,
    notes,
  };
}
