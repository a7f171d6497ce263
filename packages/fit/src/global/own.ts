// The search for each series' own coefficients takes most of the time of a large global fit. So among many series, each
// first starts from the answers of others, and is searched only if that leaves anything in doubt.
import { median } from "@curvesmith/numerics";
import { totalSumOfSquares } from "@curvesmith/stats";
import { sortedRows } from "../problem/observations.js";
import { asWeightedLeastSquares } from "../problem/problem.js";
import { isLinearIn } from "../problem/roles.js";
import type { Estimate, Task } from "../problem/task.js";
import { looksLikeNoise } from "../search/white-noise.js";
import { sameMinimum } from "../solve/minimum.js";
import { Deviance } from "../solve/objective.js";
import { tryEstimate } from "../solve/refit.js";
import { minimiseOwn, type SeriesState } from "./joint.js";
import { withSharedFixed } from "./series.js";

const manySeries = 20;
const mostDonors = 12;

function needsSearch({ model, search }: Task, shared: readonly number[]): boolean {
  return search && model.coefficients.some((_, j) => !shared.includes(j) && !isLinearIn(model, j));
}

/** A local fit from whichever earlier answer lies nearest to the rows, if it explains nearly all of them. */
function borrow(task: Task, donors: readonly Estimate[]): Estimate | undefined {
  const { x, y, weights } = task.rows;
  const curve = new Float64Array(y.length);
  const sst = totalSumOfSquares(y, weights);
  // The spread of y ± curve gives their correlation, which does not mind a different amplitude or offset.
  const likeness = donors.map(({ map, working }) => {
    map.functions.evaluate(x, working, curve);
    const own = totalSumOfSquares(curve, weights);
    const scale = Math.sqrt(sst / own);
    return (
      Math.abs(
        totalSumOfSquares(
          curve.map((value, i) => y[i] + scale * value),
          weights,
        ) -
          2 * sst,
      ) || 0
    );
  });
  const donor = donors[likeness.indexOf(Math.max(...likeness))];
  const start = Array.from(donor.coefficients, (value, j) => (isLinearIn(task.model, j) ? NaN : value));
  const result = tryEstimate({ ...task, start, search: false, solver: { maxIter: 30 } });
  return result && !result.warnings.length && result.sse < 0.05 * sst ? result : undefined;
}

/** Each series' fit with the shared coefficients held at `values`, or `undefined` where there is none. */
export function fitOwn(
  tasks: readonly Task[],
  shared: readonly number[],
  values: readonly number[],
): (Estimate | undefined)[] {
  const borrows = tasks.length > manySeries && needsSearch(tasks[0], shared);
  const donors: Estimate[] = [];
  return tasks.map((task) => {
    const held = withSharedFixed(task, shared, values);
    const borrowed = donors.length ? borrow(held, donors) : undefined;
    if (borrowed) return borrowed;
    const searched = tryEstimate(held);
    if (borrows && searched && !searched.warnings.length && donors.push(searched) > mostDonors) donors.shift();
    return searched;
  });
}

function leavesNoise({ problem, p }: SeriesState): boolean {
  const residuals = new Float64Array(problem.rows.y.length);
  const plain = asWeightedLeastSquares(problem, p);
  const sse = new Deviance({ ...plain, rows: sortedRows(plain.rows) }).residuals(p, residuals);
  return looksLikeNoise(residuals, sse);
}

/**
 * Searches the series' own coefficients again, now that the shared ones are known, and tells whether any did better.
 * Among many series, only those with a pattern in their residuals or more scatter than most are searched.
 */
export function searchAgain(
  tasks: readonly Task[],
  members: readonly SeriesState[],
  shared: readonly number[],
): boolean {
  if (!needsSearch(tasks[0], shared)) return false;
  const values = shared.map((j) => members[0].p[j]);
  const sums = members.map((member) => minimiseOwn(member, shared));
  const variances = Float64Array.from(sums, (sse, k) => sse / tasks[k].rows.y.length);
  const usual = tasks.length > manySeries ? 1.5 * median(variances.slice()) : 0;
  let improved = false;
  tasks.forEach((task, k) => {
    if (variances[k] <= usual && leavesNoise(members[k])) return;
    const other = tryEstimate({ ...withSharedFixed(task, shared, values), skipsWarnings: true });
    if (!other || other.cost >= sums[k] * (1 - sameMinimum)) return;
    members[k].p.set(other.working);
    improved = true;
  });
  return improved;
}
