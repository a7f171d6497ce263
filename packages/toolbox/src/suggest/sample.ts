import { type Fit, type FitOptions, gather, type Series, type Values, type XValues } from "@curvesmith/core";

/** The rows that candidates are tried on. */
export interface Sample {
  readonly x: XValues;
  readonly y: Values;
  readonly options: FitOptions;
}

const golden = (Math.sqrt(5) - 1) / 2;

/** One row from each of `count` equal runs. The place in the run varies, so that no period in the data is aliased. */
function spreadRows(rows: number, count: number): Uint32Array {
  return Uint32Array.from({ length: count }, (_, i) => {
    const [first, end] = [Math.floor((i * rows) / count), Math.floor(((i + 1) * rows) / count)];
    return first + Math.floor(((i * i * golden) % 1) * (end - first));
  });
}

/** At most `most` of the used rows. They are picked, not averaged: averages would bend a curve that fits exactly. */
export function sampleOf(
  { rows, names, data, indices }: Series,
  most: number,
  { normalize, robust, noise, minimax, weights, yCovariance }: FitOptions,
): Sample {
  const picked = spreadRows(rows.y.length, Math.min(most, rows.y.length));
  const inputRows = picked.map((row) => indices?.[row] ?? row);
  const pick = (column: Float64Array | undefined) => column && gather(column, inputRows);
  return {
    x: Object.fromEntries(names.map((name, i) => [name, pick(data.x[i])!])),
    y: pick(data.y)!.map((y, i) => y * (data.trials?.[inputRows[i]] ?? 1)),
    options: {
      normalize,
      robust,
      noise,
      minimax,
      weights: typeof weights === "string" ? weights : pick(data.weights),
      trials: pick(data.trials),
      yCovariance: yCovariance && Array.from(inputRows, (i) => Float64Array.from(inputRows, (j) => yCovariance[i][j])),
      sigma: yCovariance ? undefined : pick(data.sigma),
      sigmaX: pick(data.sigmaX),
      rawY: pick(data.rawY),
    },
  };
}

/** The sum of squares that the rounding of y alone could leave, with room for that of the model. */
export function roundingLevel(y: Float64Array, weights: Float64Array | undefined): number {
  let sum = 0;
  for (let i = 0; i < y.length; i++) sum += (weights?.[i] ?? 1) * (1e-13 * y[i]) ** 2;
  return sum;
}

/**
 * The share of a fit's sum of squares that no better model is likely to remove. Noise is uncorrelated from one row to the
 * next, so the rest is the residuals' lag-one correlation, with an allowance for its sampling error.
 */
export function noiseShare({ data, output }: Fit): number {
  if (!data || data.x.length > 1) return 0;
  const [x] = data.x;
  const rows = Array.from(x.keys()).filter((row) => output.used[row]);
  const residuals = rows
    .sort((a, b) => x[a] - x[b])
    .map((row) => output.weightedResiduals[row] * Math.sqrt(output.robustWeights?.[row] ?? 1));
  const power = residuals.reduce((sum, residual) => sum + residual ** 2, 0);
  const lagged = residuals.reduce((sum, residual, i) => sum + residual * (residuals[i - 1] ?? 0), 0);
  const correlation = power > 0 ? Math.abs(lagged / power) : 0;
  return correlation > 0.5 ? 0 : Math.max(0, 1 - correlation - 1 / Math.sqrt(rows.length));
}
