// A term whose amplitude may be 0 has no rate, place or width: under that hypothesis they are absent from the model, and
// their standard errors mean nothing (Davies, Biometrika 64, 1977). The test is a second fit without the term.
import { holding } from "../problem/box.js";
import { spacedRows } from "../problem/observations.js";
import type { FitProblem } from "../problem/problem.js";
import { isLinearIn } from "../problem/roles.js";
import { withScratch } from "../problem/scratch.js";
import { type CovarianceFactor, rowLength } from "../solve/covariance.js";
import { Deviance } from "../solve/objective.js";
import { VariableProjection } from "../solve/projection.js";
import { Solver } from "../solve/solver.js";

/** The variances that a term must gain for each of its coefficients. On noise, a second exponential gains more in 2% of fits. */
const leastGain = 4;
/** An amplitude is tested if it is within this many standard errors of 0. */
export const mostErrors = 4;
/** The rows on which to see which derivatives vanish with an amplitude. */
const probedRows = 32;

/** The amplitudes of the terms that the data do not need, and the coefficients that occur only in those terms. */
export interface NeedlessTerms {
  readonly amplitudes: number[];
  readonly idle: number[];
}

/** The free linear coefficients that may be 0, the least significant first. */
export function weakAmplitudes(
  { functions }: FitProblem,
  p: Float64Array,
  covariance: CovarianceFactor,
  variance: number,
): number[] {
  const errorsFromZero = (j: number) =>
    Math.abs(p[j]) / rowLength(covariance.factor, j, p.length) / Math.sqrt(variance) || 0;
  return covariance.free
    .filter((j) => isLinearIn(functions, j) && errorsFromZero(j) < mostErrors)
    .sort((j, k) => errorsFromZero(j) - errorsFromZero(k));
}

/** The free nonlinear coefficients that have no effect when amplitude j is 0 and the other amplitudes are not. */
export function shapeOf(problem: FitProblem, p: Float64Array, j: number): number[] {
  return withScratch(() => {
    const objective = new Deviance({ ...problem, rows: spacedRows(problem.rows, probedRows) });
    const idleAt = (amplitude: number) => {
      const point = p.map((value, k) => (k === j ? amplitude : isLinearIn(problem.functions, k) ? value || 1 : value));
      const columns = objective.system(objective.blocks[0], point);
      return objective.free.filter((_, i) => columns[i].every((entry) => entry === 0));
    };
    const idle = idleAt(0).filter((k) => !isLinearIn(problem.functions, k));
    const anyway = idle.length > 0 ? idleAt(1) : [];
    return idle.filter((k) => !anyway.includes(k));
  });
}

/**
 * Drops each of the `terms`, an amplitude and then its shape, for which the fit stays near its sum of squares `least`.
 * After `mostRefits` of them, only the linear coefficients are fitted again.
 */
export function needlessTerms(
  problem: FitProblem,
  p: Float64Array,
  terms: readonly number[][],
  least: number,
  variance: number,
  mostRefits: number,
): NeedlessTerms {
  const found: NeedlessTerms = { amplitudes: [], idle: [] };
  for (const [k, [j, ...shape]] of terms.entries()) {
    const [point, enough] = [p.with(j, 0), least + leastGain * (1 + shape.length) * variance];
    const without = holding(problem, [j, ...shape], point);
    const sse = withScratch(() => {
      const projection = new VariableProjection(without);
      if (k >= mostRefits) return projection.measure(point);
      const solver = new Solver(projection);
      solver.descend(point, { relativeTolerance: 1e-4, maxIter: 25, incumbent: enough });
      return solver.cost;
    });
    if (!(sse <= enough)) continue;
    found.amplitudes.push(j);
    found.idle.push(...shape);
    [problem, p, least] = [without, point, sse];
  }
  return found;
}
