// The last digits of a small linear fit. Rounding in the residuals and in the gradient A'Wr costs as many digits as the
// problem's conditioning, so both are taken in doubled precision and the minimum is corrected: Björck, BIT 7 (1967).
// Exact products and sums follow Dekker, Numer. Math. 18 (1971).
import type { Columns, ModelFunctions } from "@curvesmith/core";
import { hasJacobian, valueAndJacobian } from "../problem/block-evaluator.js";
import type { Observations } from "../problem/observations.js";
import { scratch, scratchColumns } from "../problem/scratch.js";

/** Beyond this many rows times coefficients, the digits are not worth the time. */
export const refinementLimit = 20_000;

/** The leading 26 bits. */
function upperHalf(value: number): number {
  const spread = 134_217_729 * value;
  return spread - (spread - value);
}

/** A sum of products that keeps what rounding drops. */
class PreciseSum {
  high = 0;
  low = 0;

  start(value: number): void {
    this.high = value;
    this.low = 0;
  }

  add(a: number, b: number): void {
    const product = a * b;
    const aHigh = upperHalf(a);
    const bHigh = upperHalf(b);
    const aLow = a - aHigh;
    const bLow = b - bHigh;
    const sum = this.high + product;
    const taken = sum - this.high;
    this.low += this.high - (sum - taken) + (product - taken);
    this.low += aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
    this.high = sum;
  }
}

/** Whether a number ends in so many zero bits that it was almost surely never rounded. */
function isShort(value: number): boolean {
  const spread = 257 * value;
  return spread - (spread - value) === value;
}

function isUnrounded(column: Float64Array, x: Columns): boolean {
  return column.every(isShort) || x.some((predictor) => predictor.every((value, i) => value === column[i]));
}

/**
 * Corrects `p` in place, and returns the sum of squares, or `undefined` if it was left as it was. `factor` is F, with
 * F F' = inverse(A'WA) for these functions. With `onlyIfExact` it is done only where the columns of A hold no rounding
 * error, which would otherwise cost more than is gained.
 */
export function refineSolution(
  functions: ModelFunctions,
  { x, y, weights }: Observations,
  p: Float64Array,
  free: readonly number[],
  factor: Float64Array,
  onlyIfExact: boolean,
): number | undefined {
  if (!hasJacobian(functions)) return undefined;
  const count = p.length;
  const [offset, high, low] = scratchColumns(3, y.length);
  const columns = scratchColumns(count, y.length);
  const trial = p.slice();
  for (const j of free) trial[j] = 0;
  valueAndJacobian(functions, x, trial, offset, columns);
  if (onlyIfExact && ![offset, ...free.map((j) => columns[j])].every((column) => isUnrounded(column, x)))
    return undefined;

  trial.set(p);
  const sum = new PreciseSum();
  const rotated = scratch(count);
  let result: number | undefined;
  for (let round = 0, lastStepNorm = Infinity; round < 3; round++) {
    let sse = 0;
    let terms = 0;
    for (let i = 0; i < y.length; i++) {
      sum.start(y[i]);
      sum.add(-1, offset[i]);
      for (const j of free) sum.add(-trial[j], columns[j][i]);
      const residual = sum.high + sum.low;
      const rest = sum.low - (residual - sum.high);
      const weight = weights ? weights[i] : 1;
      for (const j of free) terms += weight * (trial[j] * columns[j][i]) ** 2;
      sum.start(0);
      sum.add(weight, residual);
      high[i] = sum.high;
      low[i] = sum.low + weight * rest;
      sse += high[i] * residual;
    }
    rotated.fill(0);
    for (const j of free) {
      sum.start(0);
      for (let i = 0; i < y.length; i++) {
        sum.add(columns[j][i], high[i]);
        sum.low += columns[j][i] * low[i];
      }
      for (let k = 0; k < count; k++) rotated[k] += factor[j * count + k] * (sum.high + sum.low);
    }
    const stepNorm = Math.hypot(...rotated);
    // Rounding the coefficients themselves always leaves this much.
    if (!(stepNorm <= lastStepNorm / 2 + 4 * Number.EPSILON * Math.sqrt(terms))) break;
    if (round > 0 || stepNorm === 0) {
      p.set(trial);
      result = sse;
    }
    lastStepNorm = stepNorm;
    for (const j of free) for (let k = 0; k < count; k++) trial[j] += factor[j * count + k] * rotated[k];
  }
  return result;
}
