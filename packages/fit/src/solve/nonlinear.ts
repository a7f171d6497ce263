import { CurvesmithError, mention, phrase } from "@curvesmith/core";
import { isWeightedLeastSquares } from "../noise/noise-model.js";
import { isResolved, resolvingBins, usualBins } from "../problem/binning.js";
import type { FitProblem } from "../problem/problem.js";
import type { SolverSettings } from "../problem/solver-settings.js";
import type { Minimum, Observer } from "./minimum.js";
import { Deviance } from "./objective.js";
import { projectionLimit, VariableProjection } from "./projection.js";
import { roundingCost } from "./rounding-cost.js";
import { Solver, type StopReason } from "./solver.js";

/** The share of the sum of squares under which a reduction is too near rounding to judge a step by. */
const descentTolerance = 1e-9;
/** A descent that gained under this share ended where it started, so a second way need not try both ends. Empirical. */
const leastMove = 1e-5;
/** Fewer bins than this would save less than it costs to make them. */
const fewestBins = 100;
/** Bins whose lines miss the curve by this share of its range bias it, but still give a start one step from the minimum. */
const startError = 0.1;
/** Below this pivot of R, the data do not determine every coefficient. */
export const leastDeterminedPivot = 1e-6;
/** By default a solve may take as many iterations as evaluate this many entries of the Jacobian, within these limits. */
const iterationBudget = { entries: 1e8, least: 60, most: 2000 };
/** Past the longest built-in model, an iteration's n p² products of the factorisation outweigh those entries. Empirical. */
const longModel = { coefficients: 24, products: 3e8, least: 200 };

/** A long model that the data do not determine has stalled if so many steps gain under this share of one row's variance. */
const drift = { steps: 6, rowShare: 0.5 };

/** A start that is near already gains little from variable projection, which past this many coefficients takes seconds. */
const mostToProjectAgain = 64;

function defaultMaxIter({ rows, lower }: FitProblem): number {
  const { entries, least, most } = iterationBudget;
  const [n, p] = [rows.y.length, lower.length];
  const affordable = p > longModel.coefficients ? Math.max(longModel.least, longModel.products / (n * p * p)) : most;
  return Math.round(Math.min(most, affordable, Math.max(least, entries / (n * p))));
}

/** Steps to allow before trying another way. A fair start takes ten, but steps on few rows cost next to nothing. */
function iterationsBeforeFallback({ rows, lower }: FitProblem): number {
  return rows.y.length * lower.length > 2000 ? 30 : 100;
}

function describe(stop: StopReason, sse: number, maxIter: number, { tolX, tolFun, maxFunEvals }: SolverSettings) {
  switch (stop) {
    case "tolX":
      return { exitflag: 2, message: `Converged: the relative step fell below tolX = ${tolX}.` };
    case "tolFun":
      return {
        exitflag: 3,
        message: `Converged: the relative fall in the sum of squares was below tolFun = ${tolFun}.`,
      };
    case "maxIter":
      return { exitflag: 0, message: `Stopped at the limit of ${maxIter} iteration${maxIter === 1 ? "" : "s"}.` };
    case "maxFunEvals":
      return { exitflag: 0, message: `Stopped at the limit of ${maxFunEvals} evaluations of the model.` };
    case "stopped":
      return { exitflag: -1, message: "Stopped by onIteration." };
    case "no-descent":
      return { exitflag: -2, message: "Stopped: no step lowers the sum of squares, although its slope is not zero." };
    case "stalled":
      return { exitflag: 3, message: "Converged: no step lowers the sum of squares any further." };
    default:
      return sse === 0
        ? { exitflag: 1, message: "Converged: the curve passes through every point." }
        : { exitflag: 2, message: "Converged: the steps fell to the limit of precision." };
  }
}

/** Improves a start on binned rows, which spares most of the passes over all of them. */
function warmStartOnBins(problem: FitProblem, p: Float64Array, maxIter: number): FitProblem | undefined {
  const count = Math.min(usualBins, problem.rows.y.length >> 3);
  if (count < fewestBins || problem.noise.whiten) return undefined;
  const bins = resolvingBins(problem.functions, p, problem.rows, count);
  if (!bins) return undefined;
  const small = { ...problem, rows: bins };
  const trial = p.slice();
  const solver = new Solver(new Deviance(small), { algorithm: problem.solver.algorithm });
  const stop = solver.descend(trial, { relativeTolerance: 1e-6, maxIter });
  if (stop === "not-finite" || !isResolved(problem.functions, trial, bins, startError)) return undefined;
  p.set(trial);
  return small;
}

/** Whether a descent ended anywhere but at a minimum that determines every coefficient. */
function needsFallback(stop: StopReason, leastPivot: number): boolean {
  return (
    stop === "maxIter" ||
    stop === "no-descent" ||
    stop === "stalled" ||
    (stop === "converged" && leastPivot < leastDeterminedPivot)
  );
}

type Ends = Record<string, readonly [p: Float64Array, stop: StopReason, cost: number]>;

/**
 * Where a plain descent converges slowly or a term vanishes, variable projection often succeeds. Moves `p` if that finds better.
 * It can also make two terms coincide, so an end of that kind is taken only as a last resort. `ends` keeps where each
 * descent led, by its start, since the last resort mostly has the same starts.
 */
function fallBackOnProjection(
  problem: FitProblem,
  p: Float64Array,
  start: Float64Array,
  isLastResort: boolean,
  ends: Ends,
): void {
  if (!isWeightedLeastSquares(problem.noise)) return;
  if (problem.rows.y.length * p.length > projectionLimit || !problem.functions.linear?.length) return;
  const projection = new VariableProjection(problem);
  const solver = new Solver(projection);
  const deviance = new Deviance(problem);
  let least = deviance.residuals(p);
  const hasMoved = deviance.residuals(start) > least * (1 + leastMove);
  const criteria = { relativeTolerance: descentTolerance, maxIter: Math.min(400, defaultMaxIter(problem)) };
  for (const from of hasMoved ? [p.slice(), start.slice()] : [p.slice()]) {
    const [trial, stop, cost] = (ends[from.join()] ??= [from, solver.descend(from, criteria), solver.cost]);
    if (!(cost < least * (1 - 1e-7))) continue;
    const isSound = !needsFallback(stop, projection.linearise(trial).leastPivot);
    if ((!isSound && !isLastResort) || roundingCost(projection, trial, cost) > 0) continue;
    least = cost;
    p.set(trial);
    if (isSound) return;
  }
}

/**
 * The local minimum reached from `start`, which must be within the bounds, to full precision. `isNear` says that the
 * start is already a minimum of much the same problem.
 */
export function solveNonlinear(
  problem: FitProblem,
  start: Float64Array,
  isNear: boolean,
  observer?: Observer,
  objective = new Deviance(problem),
): Minimum {
  const settings = problem.solver;
  const maxIter = settings.maxIter ?? defaultMaxIter(problem);
  const fallbackAfter = iterationsBeforeFallback(problem);
  const p = start.slice();
  const allowsFallback = maxIter > 10 && (settings.maxFunEvals ?? Infinity) > 10;
  // A caller who watches or counts the steps gets all of them on the rows themselves.
  const isWatched = observer ?? settings.maxIter ?? settings.maxFunEvals;
  const small = isNear || isWatched !== undefined ? undefined : warmStartOnBins(problem, p, 4 * fallbackAfter);

  const solver = new Solver(objective, settings);
  if (observer) solver.observer = (point) => observer(point, solver.cost, solver.iterations, solver.trials);
  const descend = (steps: number) =>
    solver.descend(p, { relativeTolerance: descentTolerance, maxIter: Math.min(steps, maxIter - solver.iterations) });
  const mayDrift = isNear && p.length > longModel.coefficients;
  let stop = descend(mayDrift ? 1 : fallbackAfter);
  if (stop === "not-finite") {
    throw new CurvesmithError(
      "bad-option",
      phrase`The model is infinite or undefined on some rows at the start values. Change ${mention.option("start")}, or leave it out and a start will be found.`,
    );
  }
  // Surplus terms narrow on single rows without end, and each step takes long.
  const isSurplus = mayDrift && objective.rFactor.leastPivot < leastDeterminedPivot;
  while (isSurplus && stop === "maxIter" && solver.iterations < maxIter) {
    const enough = solver.cost * (1 - drift.rowShare / problem.rows.y.length);
    stop = descend(drift.steps);
    if (stop === "maxIter" && solver.cost > enough && solver.iterations < maxIter) stop = "stalled";
  }
  if (mayDrift && stop === "maxIter") stop = descend(fallbackAfter);
  const ends: Ends = {};
  for (const isLastResort of isSurplus ? [] : [false, true]) {
    if (!allowsFallback || solver.iterations >= maxIter || !needsFallback(stop, objective.rFactor.leastPivot)) break;
    if (!isNear || p.length <= mostToProjectAgain) fallBackOnProjection(small ?? problem, p, start, isLastResort, ends);
    stop = descend(isLastResort ? maxIter : 4 * fallbackAfter);
  }
  if (stop === "converged" || stop === "stalled") {
    if (!solver.polish(p, Math.min(isSurplus ? drift.steps : 200, maxIter - solver.iterations))) stop = "stopped";
  }

  const { exitflag, message } = describe(stop, solver.cost, maxIter, settings);
  const algorithm = settings.algorithm ?? "trust-region";
  const termination = { exitflag, message, algorithm, iterations: solver.iterations, funcCount: solver.trials };
  const sse = problem.noise.varianceFunction ? objective.residuals(p) : solver.cost;
  return { p, sse, cost: solver.cost, termination, objective, isCurrent: objective.settle() && solver.isCurrent };
}
