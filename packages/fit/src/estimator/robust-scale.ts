// The robust scale of the residuals, and the root mean square error that follows from it: DuMouchel and O'Brien,
// "Integrating a robust option into a multiple regression computing environment" (1989).
import type { Range } from "@curvesmith/core";
import { sampledMedian } from "@curvesmith/numerics";
import { bisquareTuning, normalMedian, totalSumOfSquares } from "@curvesmith/stats";
import { mostLeverage } from "../noise/normal.js";
import { type Observations, pickRows } from "../problem/observations.js";
import { withScratch } from "../problem/scratch.js";
import { covarianceAt, type CovarianceFactor, squaredProjections } from "../solve/covariance.js";
import type { Scatter } from "../solve/minimum.js";
import type { Deviance } from "../solve/objective.js";
import { solveAgain } from "../solve/solve-again.js";

/**
 * A median moves no further than the values do, so it is looked for beside the last one: while that is within this share of the
 * scale, where a sample would do no better, and with room for this many more rows. Empirical.
 */
const nearLast = { share: 0.05, rows: 30 };

/** Renews `product`, and gives the greatest change in it. */
function multiply(first: Float64Array, second: Float64Array, product: Float64Array): number {
  let greatest = 0;
  for (let i = 0; i < product.length; i++) {
    const value = first[i] * second[i];
    const change = Math.abs(value - product[i]);
    if (change > greatest) greatest = change;
    product[i] = value;
  }
  return greatest;
}

/** 1/√(1 − h) for each row, where h is its leverage. */
function adjustments(objective: Deviance, p: Float64Array, { factor }: CovarianceFactor): Float64Array {
  const leverage = new Float64Array(objective.problem.rows.y.length);
  for (const block of objective.blocks) {
    objective.system(block, p);
    squaredProjections(factor, block.columns, leverage, block.first);
  }
  for (let i = 0; i < leverage.length; i++)
    leverage[i] = 1 / Math.sqrt(1 - (leverage[i] < mostLeverage ? leverage[i] : mostLeverage));
  return leverage;
}

/** The floor of the scale, which keeps the rounding of exact data from being taken for outliers. */
function leastScale({ y, weights }: Observations): number {
  const weighted = weights ? y.map((value, i) => value * Math.sqrt(weights[i])) : y;
  return 1e-6 * Math.sqrt(totalSumOfSquares(weighted) / (y.length - 1));
}

function rowsWithin(values: Float64Array, limit: number): Uint32Array {
  const rows = new Uint32Array(values.length);
  let count = 0;
  for (let i = 0; i < values.length; i++) if (Math.abs(values[i]) < limit) rows[count++] = i;
  return rows.subarray(0, count);
}

/** Residuals in units of their robust scale, with the leverages of the point that it was made at. It starts at that point. */
export class RobustScale {
  /** The weighted residuals at the point last updated. */
  readonly residuals: Float64Array;
  /** The same, corrected for leverage. */
  readonly adjusted: Float64Array;
  /** The robust standard deviation. */
  s = NaN;
  /** The median of `adjusted`, and that of the distances from it. */
  private centre = NaN;
  private spread = NaN;
  private readonly adjustment: Float64Array;
  private readonly work: Float64Array;
  private readonly floor: number;
  private readonly numparam: number;

  constructor(
    private readonly objective: Deviance,
    p: Float64Array,
    isCurrent = false,
  ) {
    const uncertainty = covarianceAt({ p, objective, isCurrent });
    const { length } = objective.problem.rows.y;
    this.adjustment = adjustments(objective, p, uncertainty);
    this.residuals = new Float64Array(length);
    this.adjusted = new Float64Array(length);
    this.work = new Float64Array(length);
    this.floor = leastScale(objective.problem.rows) || 1;
    this.numparam = uncertainty.free.length;
    this.update(p);
  }

  /** Sets `residuals`, `adjusted` and `s` for these coefficients. */
  update(p: Float64Array): void {
    const { adjusted, residuals } = this;
    this.objective.residuals(p, residuals);
    const moved = multiply(residuals, this.adjustment, adjusted);
    const reach = 2 * moved + (nearLast.rows * this.s) / adjusted.length;
    const around = (last: number) =>
      reach < nearLast.share * this.s ? ([last - reach, last + reach] as const) : undefined;
    const centre = (this.centre = sampledMedian(adjusted, NaN, 0, this.work, around(this.centre)));
    this.spread = this.spreadAbout(centre, around(this.spread));
    this.s = this.floored(this.spread / normalMedian);
    // One huge outlier can shift every other residual alike, and their spread then says nothing of their size.
    const isShifted = Math.abs(centre) + 2 * this.s >= this.cutOff && this.inliers().length <= adjusted.length / 2;
    if (isShifted) this.s = this.floored(this.spreadAbout(0) / normalMedian);
  }

  /** A row is an outlier if its adjusted residual is this large. */
  get cutOff(): number {
    return bisquareTuning * this.s;
  }

  /** The rows that are not outliers at the point last updated. */
  inliers(): Uint32Array {
    return rowsWithin(this.adjusted, this.cutOff);
  }

  /** What a fit reports if it ends at `p`, the point last updated. */
  scatter(p: Float64Array, weightOf: (u: number) => number): Scatter {
    const { adjusted, cutOff } = this;
    const robustWeights = new Float64Array(adjusted.length);
    for (let i = 0; i < adjusted.length; i++) robustWeights[i] = weightOf(adjusted[i] / cutOff);
    return { sse: this.sse(p), robustScale: this.s, robustWeights };
  }

  /** s0²: the variance about a least-squares fit to the inliers. Over all rows, one outlier could raise it without limit. */
  private inlierVariance(p: Float64Array, numparam: number): number {
    const { problem } = this.objective;
    const inliers = this.inliers();
    if (inliers.length <= numparam) return this.s ** 2;
    const rows = pickRows(problem.rows, inliers);
    return withScratch(() => solveAgain({ ...problem, rows, solver: {} }, p.slice()).sse) / (inliers.length - numparam);
  }

  /** dfe times the square of the robust rmse. */
  private sse(p: Float64Array): number {
    const { adjusted, cutOff, residuals } = this;
    const { free, problem } = this.objective;
    const numparam = free.filter((j) => p[j] > problem.lower[j] && p[j] < problem.upper[j]).length;
    const n = adjusted.length;
    let slopes = 0;
    let influence = 0;
    let inliers = 0;
    let squares = 0;
    for (let i = 0; i < n; i++) {
      const u = adjusted[i] / cutOff;
      const rest = 1 - u * u;
      if (!(rest > 0)) continue;
      slopes += rest * (1 - 5 * u * u);
      // The adjustment for leverage cancels its factor 1 − h.
      const psi = residuals[i] * rest * rest;
      influence += psi * psi;
      inliers++;
      squares += residuals[i] * residuals[i];
    }
    const m = slopes / n;
    const dfe = n - numparam;
    const robust = ((1 + ((numparam / n) * (1 - m)) / m) * Math.sqrt(influence / dfe)) / m;
    // A fit to the inliers can only lower their sum of squares, so it is needless if that is small enough already.
    if (m > 0 && squares < robust ** 2 * (inliers - numparam)) return dfe * robust ** 2;
    const plain = this.inlierVariance(p, numparam);
    if (!(m > 0)) return dfe * plain;
    return dfe * Math.max(robust ** 2, (numparam ** 2 * plain + n * robust ** 2) / (numparam ** 2 + n));
  }

  private spreadAbout(centre: number, likely?: Range): number {
    return sampledMedian(this.adjusted, centre, Math.max(0, this.numparam - 1), this.work, likely);
  }

  /** Raises `s` to the floor. Rows that are outliers even at the floor, such as fill values, do not count in it. */
  private floored(s: number): number {
    let { floor } = this;
    while (s < floor) {
      const kept = rowsWithin(this.adjusted, bisquareTuning * floor);
      const lower =
        kept.length > this.adjusted.length / 2 ? leastScale(pickRows(this.objective.problem.rows, kept)) : 0;
      if (!(lower > 0 && lower < floor / 2)) return floor;
      floor = lower;
    }
    return s;
  }
}
