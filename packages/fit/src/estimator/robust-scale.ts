// The robust scale of the residuals, and the root mean square error that follows from it: DuMouchel and O'Brien,
// "Integrating a robust option into a multiple regression computing environment" (1989).
import { median, select } from "@curvesmith/numerics";
import { bisquareTuning, totalSumOfSquares } from "@curvesmith/stats";
import { mostLeverage, normalMedian } from "../noise/normal.js";
import { type Observations, pickRows } from "../problem/observations.js";
import { withScratch } from "../problem/scratch.js";
import { covarianceAt, type CovarianceFactor } from "../solve/covariance.js";
import type { Scatter } from "../solve/minimum.js";
import type { Deviance } from "../solve/objective.js";
import { solveAgain } from "../solve/solve-again.js";

function leverages(objective: Deviance, p: Float64Array, { factor, free }: CovarianceFactor): Float64Array {
  const leverage = new Float64Array(objective.problem.rows.y.length);
  for (const block of objective.blocks) {
    objective.system(block, p);
    for (let k = 0; k < free.length; k++) {
      const rotated = block.value.fill(0);
      for (const j of free) {
        const [column, amount] = [block.columns[j], factor[j * p.length + k]];
        if (amount !== 0) for (let i = 0; i < column.length; i++) rotated[i] += amount * column[i];
      }
      for (let i = 0; i < rotated.length; i++) leverage[block.first + i] += rotated[i] * rotated[i];
    }
  }
  return leverage.map((value) => (value < mostLeverage ? value : mostLeverage));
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

/** Residuals in units of their robust scale, with the leverages of the point that it was made at. */
export class RobustScale {
  /** The weighted residuals at the point last updated. */
  readonly residuals: Float64Array;
  /** Each row's adjusted residual over the cut-off: beyond 1 in size, it is an outlier. */
  readonly u: Float64Array;
  /** The robust standard deviation. */
  s = NaN;
  private readonly leverage: Float64Array;
  private readonly work: Float64Array;
  private readonly floor: number;
  private readonly numparam: number;

  constructor(
    private readonly objective: Deviance,
    p: Float64Array,
  ) {
    const uncertainty = covarianceAt({ p, objective, isCurrent: false });
    this.leverage = leverages(objective, p, uncertainty);
    this.residuals = new Float64Array(this.leverage.length);
    this.u = new Float64Array(this.leverage.length);
    this.work = new Float64Array(this.leverage.length);
    this.floor = leastScale(objective.problem.rows) || 1;
    this.numparam = uncertainty.free.length;
  }

  /** Sets `residuals`, `s` and `u` for these coefficients. */
  update(p: Float64Array): void {
    const { u, residuals, leverage, work } = this;
    this.objective.residuals(p, residuals);
    for (let i = 0; i < u.length; i++) work[i] = u[i] = residuals[i] / Math.sqrt(1 - leverage[i]);
    this.s = this.floored(this.spreadAbout(median(work)));
    let inliers = 0;
    for (let i = 0; i < u.length; i++) if (Math.abs(u[i]) < bisquareTuning * this.s) inliers++;
    // One huge outlier can shift every other residual alike, and their spread then says nothing of their size.
    if (inliers <= u.length / 2) this.s = this.floored(this.spreadAbout(0));
    for (let i = 0; i < u.length; i++) u[i] /= bisquareTuning * this.s;
  }

  /** The rows that are not outliers at the point last updated. */
  inliers(): Uint32Array {
    return rowsWithin(this.u, 1);
  }

  /** What a fit reports if it ends at `p`, the point last updated. */
  scatter(p: Float64Array, weightOf: (u: number) => number): Scatter {
    return { sse: this.sse(p), robustScale: this.s, robustWeights: this.u.map(weightOf) };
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
    const { u, leverage } = this;
    const { free, problem } = this.objective;
    const numparam = free.filter((j) => p[j] > problem.lower[j] && p[j] < problem.upper[j]).length;
    const n = u.length;
    let slopes = 0;
    let influence = 0;
    for (let i = 0; i < n; i++) {
      const rest = 1 - u[i] * u[i];
      if (!(rest > 0)) continue;
      slopes += rest * (1 - 5 * u[i] * u[i]);
      influence += (1 - leverage[i]) * (u[i] * rest * rest) ** 2;
    }
    const m = slopes / n;
    const dfe = n - numparam;
    const robust = ((1 + ((numparam / n) * (1 - m)) / m) * bisquareTuning * this.s * Math.sqrt(influence / dfe)) / m;
    const plain = this.inlierVariance(p, numparam);
    if (!(m > 0)) return dfe * plain;
    return dfe * Math.max(robust ** 2, (numparam ** 2 * plain + n * robust ** 2) / (numparam ** 2 + n));
  }

  private spreadAbout(centre: number): number {
    const { u, work } = this;
    for (let i = 0; i < u.length; i++) work[i] = Math.abs(u[i] - centre);
    const leftOut = Math.max(0, this.numparam - 1);
    select(work, leftOut);
    return median(work.subarray(leftOut)) / normalMedian;
  }

  /** Raises `s` to the floor. Rows that are outliers even at the floor, such as fill values, do not count in it. */
  private floored(s: number): number {
    let { floor } = this;
    while (s < floor) {
      const kept = rowsWithin(this.u, bisquareTuning * floor);
      const lower = kept.length > this.u.length / 2 ? leastScale(pickRows(this.objective.problem.rows, kept)) : 0;
      if (!(lower > 0 && lower < floor / 2)) return floor;
      floor = lower;
    }
    return s;
  }
}
