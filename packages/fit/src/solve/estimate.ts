import type { EstimatorContext } from "../estimator/estimator.js";
import { unboundedCoefficients } from "../inference/runaway.js";
import { clamp } from "../problem/box.js";
import { toPublic } from "../problem/change.js";
import { type ParameterMap, toWorking } from "../problem/parameter-map.js";
import { asWeightedLeastSquares, type FitProblem, isLinear, isQuadratic } from "../problem/problem.js";
import { withScratch } from "../problem/scratch.js";
import { type Estimate, mapOf, startOf, type Task, workingProblem } from "../problem/task.js";
import { findStart } from "../search/find-start.js";
import { isLost, searchIfLost } from "../search/lost-start.js";
import { completeStart } from "../search/search.js";
import { concludeEstimate } from "./conclude.js";
import { solveConstrained } from "./constrained.js";
import { covarianceAt } from "./covariance.js";
import { despiteHugeWeights } from "./huge-weights.js";
import { solveLinear } from "./linear.js";
import type { Minimum, Observer } from "./minimum.js";
import { chooseMirror } from "./mirrors.js";
import { solveNonlinear } from "./nonlinear.js";
import { solveByScoring } from "./scoring.js";

function observerFor({ onIteration, model }: Task, map: ParameterMap): Observer | undefined {
  if (!onIteration) return undefined;
  return (p, sse, iteration, funcCount) => {
    const values = toPublic(map, p);
    const coefficients = Object.fromEntries(model.coefficients.map((name, j) => [name, values[j]]));
    return onIteration({ iteration, funcCount, sse, coefficients }) !== false;
  };
}

/** Puts `p` in the model's standard form, unless the caller's start, bounds or fixed values tell its terms apart. */
function canonicalise(task: Task, problem: FitProblem, p: Float64Array): boolean {
  const { functions, lower, upper, rows } = problem;
  if (task.start || task.isRefit || !functions.canonical) return false;
  const standard = p.slice();
  functions.canonical(standard, rows.x);
  let isChanged = false;
  for (let j = 0; j < p.length; j++) {
    if (standard[j] === p[j]) continue;
    const isHeldByCaller = (task.lower || task.upper) && (p[j] === lower[j] || p[j] === upper[j]);
    if (isHeldByCaller || !(standard[j] >= lower[j] && standard[j] <= upper[j])) return false;
    isChanged = true;
  }
  p.set(standard);
  return isChanged;
}

/** Finds a start on any of the rows, or `undefined` if the problem needs none or the caller gave one. */
function startFinder(task: Task, problem: FitProblem, seed: Float64Array): EstimatorContext["findStart"] {
  if (isLinear(problem) || (!task.search && (task.start || task.isRefit))) return undefined;
  return (rows) => {
    const part = asWeightedLeastSquares({ ...problem, rows });
    if (!task.search) return completeStart(part, seed, task.ranges);
    const start = findStart(part, seed, task.ranges);
    canonicalise(task, problem, start);
    return start;
  };
}

/** The least deviance, and from there the estimator's own minimum. */
function minimise(task: Task, map: ParameterMap, problem: FitProblem, seed: Float64Array): Minimum {
  const observer = observerFor(task, map);
  const finder = startFinder(task, map.searched ? { ...problem, functions: map.searched } : problem, seed);
  let plain: Minimum;
  if (isQuadratic(problem)) plain = solveLinear(problem);
  else if (problem.noise.varianceFunction) {
    const startFor = (weighted: FitProblem) => {
      if (isLinear(problem)) return task.isRefit && !seed.some(Number.isNaN) ? seed : solveLinear(weighted).p;
      return startFinder(task, weighted, seed)?.(weighted.rows) ?? completeStart(weighted, seed, task.ranges);
    };
    plain = solveByScoring(problem, startFor, task.search === true && !isLinear(problem), observer);
  } else {
    const start = finder?.(problem.rows) ?? completeStart(asWeightedLeastSquares(problem), seed, task.ranges);
    plain = solveNonlinear(problem, start, task.search === true, observer);
  }
  const hasRowsToSpare = problem.rows.y.length > plain.objective.free.length;
  if (!hasRowsToSpare || plain.termination.exitflag === -1) return plain;
  const followStart: EstimatorContext["findStart"] = (rows) =>
    solveNonlinear({ ...problem, rows }, completeStart({ ...problem, rows }, seed, task.ranges), false).p;
  const startOn = finder ?? (task.isRefit || isLinear(problem) ? undefined : followStart);
  return task.estimator.minimise(plain, { findStart: startOn, observer });
}

function estimateInBox(task: Task, map: ParameterMap, seed: Float64Array): Estimate {
  return withScratch(() => {
    const problem = workingProblem(task, map);
    const minimum = minimise(task, map, problem, clamp(map, seed.slice()));
    const { p, objective } = minimum;
    const isChanged = canonicalise(task, problem, p);
    const alternatives = isLinear(problem) ? undefined : chooseMirror(task, map, problem, p);
    const isCurrent = !isChanged && !alternatives && minimum.isCurrent;
    const covariance = covarianceAt({ p, objective, isCurrent });
    const canDiverge = !task.skipsWarnings && !isLinear(problem) && minimum.termination.exitflag !== -1;
    const unbounded = canDiverge ? unboundedCoefficients(minimum, covariance, task.ranges) : undefined;
    const concluded = concludeEstimate(task, map, minimum, covariance, unbounded);
    return alternatives?.length ? { ...concluded, alternatives } : concluded;
  });
}

/** Solves a task in the working coefficients of a map. `seed` has `NaN` for each whose start is to be found. */
export function estimateIn(task: Task, map: ParameterMap, seed: Float64Array): Estimate {
  return despiteHugeWeights(task, (weighted) => solveConstrained(weighted, map, seed, estimateInBox));
}

/** Fits a model to clean rows: finds the coefficients, their covariance, and every reason not to trust them. */
export function estimate(task: Task): Estimate {
  const map = mapOf(task);
  const seed = toWorking(map, startOf(task));
  if (task.search !== "if-lost") return estimateIn(task, map, seed);
  return searchIfLost(
    (search) => estimateIn({ ...task, search }, map, seed),
    (local) => isLost(task, local),
    ({ cost }) => cost,
  );
}
