import type { EstimatorContext } from "../estimator/estimator.js";
import { clamp } from "../problem/box.js";
import type { ParameterMap } from "../problem/parameter-map.js";
import { type FitProblem, isLinear } from "../problem/problem.js";
import { withScratch } from "../problem/scratch.js";
import { type Estimate, mapOf, type Task, workingProblem } from "../problem/task.js";
import { completeStart } from "../search/search.js";
import { unreversedStart } from "./ascending.js";
import { solveConstrained } from "./constrained.js";
import { settleExactFit } from "./exact.js";
import { despiteHugeWeights } from "./huge-weights.js";
import {
  canonicalise,
  estimateAt,
  leastSumOfSquares,
  observerFor,
  solveFromStart,
  startFinder,
} from "./least-squares.js";
import { solveLinear } from "./linear.js";
import type { Minimum } from "./minimum.js";
import { chooseMirror } from "./mirrors.js";
import { solveNonlinear } from "./nonlinear.js";
import { solveByScoring } from "./scoring.js";

/** The least deviance, and from there the estimator's own minimum. */
function minimise(task: Task, map: ParameterMap, problem: FitProblem, seed: Float64Array): Minimum {
  const observer = observerFor(task, map);
  const finder = startFinder(task, map.searched ? { ...problem, functions: map.searched } : problem, seed);
  const startFor = (weighted: FitProblem) => {
    if (isLinear(problem)) return task.isRefit && !seed.some(Number.isNaN) ? seed : solveLinear(weighted).p;
    return startFinder(task, weighted, seed)?.(weighted.rows) ?? completeStart(weighted, seed, task.ranges);
  };
  const plain = problem.noise.varianceFunction
    ? solveByScoring(problem, startFor, task.search === true && !isLinear(problem), observer)
    : leastSumOfSquares(task, problem, seed, finder, observer);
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
    const { p } = minimum;
    const isSettled = !isLinear(problem) && settleExactFit(minimum);
    const isChanged = canonicalise(task, problem, p) || isSettled;
    const alternatives = isLinear(problem) ? undefined : chooseMirror(task, map, problem, p);
    const concluded = estimateAt(task, map, problem, minimum, isChanged || alternatives !== undefined);
    return alternatives?.length ? { ...concluded, alternatives } : concluded;
  });
}

/** Solves a task in the working coefficients of a map. `seed` has `NaN` for each whose start is to be found. */
export function estimateIn(task: Task, map: ParameterMap, seed: Float64Array): Estimate {
  return despiteHugeWeights(task, (weighted) => solveConstrained(weighted, map, seed, estimateInBox));
}

/** Fits a model to clean rows: finds the coefficients, their covariance, and every reason not to trust them. */
export function estimate(task: Task): Estimate {
  const solved = solveFromStart(task, mapOf(task), estimateIn);
  const start = unreversedStart(task, solved);
  return start ? estimate({ ...task, start, search: false }) : solved;
}
