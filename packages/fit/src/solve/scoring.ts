// Fisher scoring for a variance that follows the curve. The solver takes its steps. This gives it a start within the range
// of the noise, and leads it to a minimum on the edge of that range through penalties of growing stiffness.
import { CurvesmithError, mention, phrase } from "@curvesmith/core";
import { isResolved, reducedRows, usualBins } from "../problem/binning.js";
import { type Observations, sortedRows } from "../problem/observations.js";
import { asWeightedLeastSquares, curveAt, type FitProblem } from "../problem/problem.js";
import { isPeriodic } from "../problem/roles.js";
import { withScratch } from "../problem/scratch.js";
import { looksLikeNoise } from "../search/white-noise.js";
import { type Minimum, type Observer, sameMinimum } from "./minimum.js";
import { leastDeterminedPivot, solveNonlinear } from "./nonlinear.js";
import { Deviance } from "./objective.js";
import { Solver } from "./solver.js";

/** The margins of the penalties. Each minimum is within a few steps of the next. Empirical, like the rest. */
const margins = [1e-1, 1e-2, 1e-4, 1e-6, 1e-8];
/** Wide margins can lead a sound start astray, as binary data to a step. It is then tried with these alone. */
const narrowMargins = margins.slice(2);
const stage = { relativeTolerance: 1e-9, maxIter: 60 };
/** Fewer rows to spare than this hide any pattern in the residuals. */
const leastDfe = 15;
/** Pearson's χ² is this many times the deviance only if the curve all but rules out some row. */
const mostPearsonRatio = 10;
/** Means over this many bins, or so many for each coefficient, show the shape that sparse counts hide. */
const coarseBins = { least: 10, perCoefficient: 4 };
/** Nearer than this to 0, the working weight of a row could overflow. */
const leastMean = 1e-100;
/** A second search weighs each row by the curve, plus this share of its first mean, which keeps the weights finite. */
const initialShare = 0.1;

function isNearEdge({ noise, functions, rows }: FitProblem, p: Float64Array): boolean {
  return noise.varianceFunction!.isNearEdge(rows.y, curveAt(functions, rows, p));
}

const isInRange = (problem: FitProblem, p: Float64Array) => withScratch(() => new Deviance(problem).cost(p) < Infinity);

function followPenalties(problem: FitProblem, start: Float64Array, ladder = margins): Float64Array {
  const p = start.slice();
  const maxIter = Math.min(stage.maxIter, problem.solver.maxIter ?? Infinity);
  for (const margin of ladder) {
    const noise = { ...problem.noise, varianceFunction: problem.noise.varianceFunction!.relaxed(margin) };
    withScratch(() => new Solver(new Deviance({ ...problem, noise })).descend(p, { ...stage, maxIter }));
    if (margin < margins[0] && !isNearEdge(problem, p)) break;
  }
  return p;
}

/** The local minimum reached from `start`, or `undefined` if the curve cannot be brought within the range of the noise. */
function scoreFrom(problem: FitProblem, start: Float64Array, observer?: Observer): Minimum | undefined {
  const solve = (p: Float64Array) =>
    isInRange(problem, p) ? solveNonlinear(problem, p, p !== start, observer) : undefined;
  const direct = isNearEdge(problem, start) ? undefined : solve(start);
  if (direct && (direct.termination.exitflag === -1 || !isNearEdge(problem, direct.p))) return direct;
  const { rows, noise } = problem;
  const isInside = direct !== undefined || isInRange(problem, start);
  const y = isInside ? undefined : noise.varianceFunction!.standIn?.(rows);
  const inside = y ? followPenalties({ ...problem, rows: { ...rows, y } }, start) : start;
  const best = better(direct, solve(followPenalties(problem, inside)));
  if (best && (!isInside || isSound(best))) return best;
  return better(best, solve(followPenalties(problem, inside, narrowMargins))) ?? solve(inside);
}

/** A quasi-likelihood may fall without limit towards an edge, so there a true minimum beats any lower point. */
function better(first: Minimum | undefined, second: Minimum | undefined): Minimum | undefined {
  if (!first || !second) return first ?? second;
  const [firstEnded, secondEnded] = [first, second].map(({ termination }) => termination.exitflag > 0);
  if (first.objective.problem.noise.isDevianceShifted && firstEnded !== secondEnded) return firstEnded ? first : second;
  return second.cost < first.cost * (1 - (firstEnded ? sameMinimum : 0)) ? second : first;
}

/** Whether a solve was stopped by the caller, or converged on a curve that determines its coefficients and misses no row. */
function isSound({ objective, termination: { exitflag }, sse, cost }: Minimum): boolean {
  const isDetermined = objective.rFactor.leastPivot >= leastDeterminedPivot;
  return exitflag === -1 || (exitflag > 0 && isDetermined && sse <= mostPearsonRatio * cost);
}

function isConvincing(minimum: Minimum): boolean {
  const { p, objective, termination } = minimum;
  const { problem, free } = objective;
  if (termination.exitflag === -1) return true;
  if (!isSound(minimum) || problem.rows.y.length < free.length + leastDfe) return false;
  const residuals = new Float64Array(problem.rows.y.length);
  const sse = withScratch(() => new Deviance({ ...problem, rows: sortedRows(problem.rows) }).residuals(p, residuals));
  return looksLikeNoise(residuals, sse);
}

function reweightedProblem(problem: FitProblem, p: Float64Array): FitProblem {
  const { noise, functions, rows } = problem;
  const varianceFunction = noise.varianceFunction!;
  const [low, high] = varianceFunction.range;
  const curve = curveAt(functions, rows, p);
  const initialMean = (own: Observations) =>
    varianceFunction
      .initialMean(own)
      .map((mean, i) => initialShare * mean + (1 - initialShare) * Math.min(Math.max(curve[i], low), high));
  return { ...problem, noise: { ...noise, varianceFunction: { ...varianceFunction, initialMean } } };
}

type StartFinder = (weighted: FitProblem) => Float64Array;

/**
 * `startFor` gives a start from a problem of fixed weights. Those come first from the data. If the minimum is in doubt
 * and `triesAgain`, they come from its curve, and then are the rows' own, on coarse bins.
 */
function scoreFromStarts(problem: FitProblem, startFor: StartFinder, triesAgain: boolean, observer?: Observer) {
  const weighted = asWeightedLeastSquares(problem);
  const start = startFor(weighted);
  let best = scoreFrom(problem, start, observer);
  const bins = Math.max(coarseBins.least, coarseBins.perCoefficient * start.length);
  const others = [
    () => asWeightedLeastSquares(reweightedProblem(problem, best?.p ?? start)),
    () => ({ ...weighted, rows: reducedRows(sortedRows(problem.rows), bins) }),
  ];
  for (const other of others) {
    if (best && (!triesAgain || isConvincing(best))) break;
    best = better(best, scoreFrom(problem, startFor(other()), observer));
  }
  return best;
}

/** Weighted means of y lose nothing where the curve is straight, so on many rows all but the last steps are taken on bins. */
function scoreFromBins(problem: FitProblem, startFor: StartFinder, triesAgain: boolean): Minimum | undefined {
  const { rows, functions, noise, solver } = problem;
  if (rows.x.length > 1 || rows.y.length < 4 * usualBins || isPeriodic(functions)) return undefined;
  if ((solver.maxIter ?? solver.maxFunEvals) !== undefined) return undefined;
  const bins = reducedRows(sortedRows(rows), usualBins);
  if (bins.y.length < problem.lower.length + leastDfe) return undefined;
  const p = scoreFromStarts({ ...problem, rows: bins }, startFor, triesAgain)?.p;
  if (!p || !isResolved(functions, p, bins)) return undefined;
  const [low, high] = noise.varianceFunction!.range;
  const curve = curveAt(functions, rows, p);
  let isInside = !noise.isDevianceShifted;
  for (let i = 0; i < curve.length; i++) isInside &&= curve[i] > low + leastMean && curve[i] < high - leastMean;
  const direct = isInside ? solveNonlinear(problem, p, true) : undefined;
  const hasConverged = direct?.termination.exitflag === 2;
  return hasConverged ? direct : better(direct, scoreFrom(problem, p));
}

/** The least deviance. `triesAgain` allows further starts. */
export function solveByScoring(
  problem: FitProblem,
  startFor: StartFinder,
  triesAgain: boolean,
  observer?: Observer,
): Minimum {
  const best =
    (observer ? undefined : scoreFromBins(problem, startFor, triesAgain)) ??
    scoreFromStarts(problem, startFor, triesAgain, observer);
  if (best) return best;
  const [low, high] = problem.noise.varianceFunction!.range;
  const range = low < 0 ? "below 0" : high < Infinity ? `between 0 and ${high}` : "above 0";
  throw new CurvesmithError(
    "outside-domain",
    phrase`With ${problem.noise.name} noise the curve must be finite and ${range} at each row, and no such curve of this model was found. Exclude any row where it cannot be, add a background to the model, or change ${mention.option("noise")}.`,
  );
}
