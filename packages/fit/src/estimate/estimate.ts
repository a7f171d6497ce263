import { publicFactor, type Uncertainty, uncertaintyAt } from "./covariance.js";
import { solveLinear } from "./local/linear.js";
import { solveNonlinear } from "./local/nonlinear.js";
import type { Observer, Solution } from "./local/solution.js";
import { clamp, isLinear, type Problem } from "./problem.js";
import { refine, refinementLimit } from "./refinement.js";
import type { RobustSolution, solveRobust } from "./robust/robust.js";
import { withScratch } from "./scratch.js";
import { findStart } from "./search/find-start.js";
import { isLost, searchIfLost } from "./search/lost-start.js";
import { completeStart } from "./search/search.js";
import { judge } from "./trust/warnings.js";
import type { Estimate, Rows, Task, WorkingForm } from "./types.js";
import { toPublic, workingProblem, workingStart } from "./working-form.js";

function observerFor({ onIteration, model }: Task, form: WorkingForm): Observer | undefined {
  if (!onIteration) return undefined;
  return (p, sse, iteration, funcCount) => {
    const values = toPublic(form, p);
    const coefficients = Object.fromEntries(model.coefficients.map((name, j) => [name, values[j]]));
    return onIteration({ iteration, funcCount, sse, coefficients }) !== false;
  };
}

/** Puts `p` in the model's standard form, unless the caller's start, bounds or fixed values tell its terms apart. */
function canonicalise(task: Task, problem: Problem, p: Float64Array): boolean {
  const { functions, lower, upper, rows } = problem;
  if (task.start || !functions.canonical) return false;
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

/** Finds the last digits of a small linear fit, in the working coefficients and then in the model's own. */
function refineLinear(task: Task, form: WorkingForm, solution: Solution, { free, factor, status }: Uncertainty) {
  const { p } = solution;
  const sse = refine(form.functions, task.rows, p, free, factor, false) ?? solution.sse;
  const coefficients = toPublic(form, p);
  if (!form.centred) return { sse, coefficients };
  const exactSse = refine(
    task.model,
    task.rows,
    coefficients,
    free,
    publicFactor({ form, working: p, factor, status }),
    true,
  );
  return { sse: Math.min(sse, exactSse ?? sse), coefficients };
}

function solve(
  task: Task,
  form: WorkingForm,
  problem: Problem,
  robustStep: typeof solveRobust | undefined,
): Solution | RobustSolution {
  const observer = observerFor(task, form);
  let search: ((rows: Rows) => Float64Array) | undefined;
  let plain: Solution;
  if (isLinear(problem)) plain = solveLinear(problem);
  else {
    const seed = clamp(problem, workingStart(task, form, problem));
    if (task.search) {
      search = (rows) => {
        const start = findStart({ ...problem, rows }, seed, task.ranges);
        canonicalise(task, problem, start);
        return start;
      };
    }
    const start = search ? search(problem.rows) : completeStart(problem, seed, task.ranges);
    plain = solveNonlinear(problem, start, search !== undefined, observer);
  }
  const hasRowsToSpare = problem.rows.y.length > plain.objective.free.length;
  if (!robustStep || task.robust === "off" || !hasRowsToSpare || plain.ending.exitflag === -1) return plain;
  // A model's own guess is as easily drawn to an outlier as the search is.
  const guess = (rows: Rows) => completeStart({ ...problem, rows }, workingStart(task, form, problem), task.ranges);
  return robustStep(task.robust, plain, search ?? (task.start || isLinear(problem) ? undefined : guess), observer);
}

function estimateOnce(task: Task, robustStep: typeof solveRobust | undefined): Estimate {
  return withScratch(() => {
    const { form, problem } = workingProblem(task);
    const solution = solve(task, form, problem, robustStep);
    const { p, objective, ending } = solution;
    const isCurrent = !canonicalise(task, problem, p) && solution.isCurrent;
    const uncertainty = uncertaintyAt({ p, objective, isCurrent });
    const { robustWeights, robustScale, reweighted = problem }: Partial<RobustSolution> = solution;

    const isRefinable =
      isLinear(problem) &&
      !robustWeights &&
      uncertainty.nullDirections.length === 0 &&
      task.rows.y.length * p.length <= refinementLimit;
    const { sse, coefficients } = isRefinable
      ? refineLinear(task, form, solution, uncertainty)
      : { sse: solution.sse, coefficients: toPublic(form, p) };
    // The way through a centred form must not round a value that the caller set.
    for (let j = 0; j < p.length; j++) if (uncertainty.status[j] !== "free") coefficients[j] = p[j];

    const { warnings, undetermined } = judge({ task, form, problem: reweighted, solution, uncertainty, coefficients });
    const { status, factor } = uncertainty;
    const { exitflag, iterations, funcCount, algorithm, message } = ending;
    // prettier-ignore
    return {
      form, working: p, coefficients, status, factor, undetermined, sse, robustWeights, robustScale, warnings,
      exitflag, iterations, funcCount, algorithm, message,
    };
  });
}

/**
 * Fits a model to clean rows: finds the coefficients, their covariance, and every reason not to trust them. A robust task
 * needs `robustStep`, which is handed in so that a bundle can do without it.
 */
export function estimate(task: Task, robustStep: typeof solveRobust | undefined): Estimate {
  if (task.search !== "if-lost") return estimateOnce(task, robustStep);
  return searchIfLost(
    (search) => estimateOnce({ ...task, search }, robustStep),
    (local) => isLost(task, local),
    ({ sse }) => sse,
  );
}
