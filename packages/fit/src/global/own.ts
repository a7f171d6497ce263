// The search for each series' own coefficients takes most of the time of a large global fit. So among many series, each
// first starts from the answers of others, and is searched only if that fits poorly or gives a warning.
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
import { seriesStateOf, withSharedFixed } from "./series.js";

const manySeries = 20;
const mostTemplates = 12;
/** A warm start is kept if it leaves under this share of the variance unexplained. Empirical, like the next. */
const mostUnexplained = 0.05;
/** A series is searched again if its variance is above this many times the median. */
const unusualVariance = 1.5;

function needsSearch({ model, search }: Task, shared: readonly number[]): boolean {
  return search && model.coefficients.some((_, j) => !shared.includes(j) && !isLinearIn(model, j));
}

/** A local fit from whichever earlier answer lies nearest to the rows, if it explains nearly all of them. */
function warmStartedFit(task: Task, templates: readonly Estimate[]): Estimate | undefined {
  const { x, y, weights } = task.rows;
  const curve = new Float64Array(y.length);
  const sst = totalSumOfSquares(y, weights);
  // The spread of y ± curve gives their correlation, which does not mind a different amplitude or offset.
  const correlations = templates.map(({ map, working }) => {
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
  const template = templates[correlations.indexOf(Math.max(...correlations))];
  const start = Array.from(template.coefficients, (value, j) => (isLinearIn(task.model, j) ? NaN : value));
  const result = tryEstimate({ ...task, start, search: false, solver: { maxIter: 30 } });
  return result && !result.warnings.length && result.sse < mostUnexplained * sst ? result : undefined;
}

/** Each series' fit with the shared coefficients held at `values`, or `undefined` where there is none. */
export function fitOwn(
  tasks: readonly Task[],
  shared: readonly number[],
  values: readonly number[],
): (Estimate | undefined)[] {
  const warmStarts = tasks.length > manySeries && needsSearch(tasks[0], shared);
  const templates: Estimate[] = [];
  return tasks.map((task) => {
    const held = withSharedFixed(task, shared, values);
    const warmStarted = templates.length ? warmStartedFit(held, templates) : undefined;
    if (warmStarted) return warmStarted;
    const searched = tryEstimate(held);
    if (warmStarts && searched && !searched.warnings.length && templates.push(searched) > mostTemplates)
      templates.shift();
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
export function searchAgain(tasks: readonly Task[], states: SeriesState[], shared: readonly number[]): boolean {
  if (!needsSearch(tasks[0], shared)) return false;
  const values = shared.map((j) => states[0].p[j]);
  const sums = states.map((state) => minimiseOwn(state, shared));
  const variances = Float64Array.from(sums, (sse, k) => sse / tasks[k].rows.y.length);
  const usual = tasks.length > manySeries ? unusualVariance * median(variances.slice()) : 0;
  let improved = false;
  tasks.forEach((task, k) => {
    if (variances[k] <= usual && leavesNoise(states[k])) return;
    const other = tryEstimate({ ...withSharedFixed(task, shared, values), skipsWarnings: true });
    if (!other || other.cost >= sums[k] * (1 - sameMinimum)) return;
    states[k] = seriesStateOf(task, shared, other);
    improved = true;
  });
  return improved;
}
