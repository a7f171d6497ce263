// A coefficient has run off when the data cannot tell its value from an enormously greater one. A wide interval does
// not show that, because it depends on the units and the origin. The test is a second fit, with the coefficient
// held far away, that is as good as the first.
import type { Range } from "@curvesmith/core";
import { resolvingBins } from "../problem/binning.js";
import { clamp, holding } from "../problem/box.js";
import { magnitudeOf, reweightedRows } from "../problem/observations.js";
import { asWeightedLeastSquares, type FitProblem } from "../problem/problem.js";
import { isLinearIn, kindOf } from "../problem/roles.js";
import { withScratch } from "../problem/scratch.js";
import type { Unbounded } from "../result/warnings.js";
import { type CovarianceFactor, leastNullEntry, rowLength } from "../solve/covariance.js";
import { exactShare, type Minimum } from "../solve/minimum.js";
import { projectionLimit, VariableProjection } from "../solve/projection.js";
import { Solver } from "../solve/solver.js";
import { mostErrors, needlessTerms, shapeOf, weakAmplitudes } from "./needless-terms.js";

/** A fit that is worse by fewer variances than this is within one standard error. Past it, the minimum is clearly finite. */
const allowance = 1;
/** A robust fit has rejected a row whose weight is under this. */
const leastRobustWeight = 1e-3;
/** How many standard errors away the second fit is held, counted on a logarithmic scale. */
const distance = 8;
/** A linear coefficient is suspect only if collinearity multiplies its error by this much. */
const leastInflation = 30;
/** A coefficient is suspect only if its standard error is above this share of it. Empirical, like the next. */
const leastRelativeError = 0.45;
/** A linear term needs no second fit if its error is this many times both its coefficient and the data. */
const hugeError = { ofCoefficient: 10, ofData: 30 };
/**
 * A second fit costs n p², so past this many coefficients only the loosest suspects get one, as many as these products
 * allow. The others keep their wide intervals. Empirical.
 */
const refits = { allUpTo: 24, products: 5e6 };

interface Suspect {
  readonly j: number;
  /** A change of all coefficients along which the fit stays nearly as good. */
  readonly valley: Float64Array;
  /** The logarithm of the factor to multiply the coefficient by. */
  readonly logFactor: number;
  /** Whether the fit does not change at all along the valley, here. */
  readonly isFlat: boolean;
  /** Whether the standard error of its term is far greater than the data, so that only cancellation gives the curve. */
  readonly isHuge: boolean;
}

/** The best fit near `from` with the suspect held e^logStep times as large, or `undefined` if its bounds forbid that. */
function heldFurther(
  problem: FitProblem,
  p: Float64Array,
  { j, valley }: Suspect,
  from: Float64Array,
  logStep: number,
  enough: number,
) {
  let point = from.with(j, from[j] * Math.exp(logStep));
  if (!(point[j] > problem.lower[j] && point[j] < problem.upper[j])) return undefined;
  const projection = new VariableProjection(holding(problem, [j], point));
  // Each of the others may follow in proportion, by equal steps, or not at all. It may also tend to a limit as the inverse
  // of the suspect, as the place of a step does when the step grows steeper.
  const slope = (k: number) => (valley[k] * p[j]) / valley[j];
  const paths = [
    [point, logStep],
    [p, 1 - p[j] / point[j]],
  ] as const;
  const starts = paths.flatMap(([origin, length]) => [
    origin.map((value, k) => value * Math.exp((length * slope(k)) / p[k])),
    origin.map((value, k) => value + length * slope(k)),
  ]);
  let least = projection.measure(point);
  for (const start of starts) {
    const sse = projection.measure(clamp(projection.problem, start));
    if (sse < least) [point, least] = [start, sse];
  }
  const solver = new Solver(projection);
  solver.descend(point, { relativeTolerance: 1e-6, maxIter: 25, incumbent: enough });
  return { point, sse: solver.cost };
}

/**
 * Whether there is a fit within `enough` with the suspect held e^logFactor times as large. It gets there in stages, and ends
 * early once the rise above `least` has levelled off, because rounding or overflow would spoil a fit much further out.
 */
function fitsAsWell(
  problem: FitProblem,
  p: Float64Array,
  suspect: Suspect,
  logFactor: number,
  [least, enough]: number[],
): boolean {
  let [point, reached, lastRise] = [p, 0, -Infinity];
  for (const goal of [0.1 * logFactor, 0.3 * logFactor, 0.5 * logFactor, logFactor]) {
    const far = withScratch(() => heldFurther(problem, p, suspect, point, goal - reached, enough));
    if (!far || !(far.sse <= enough)) return false;
    if (reached > 1 && far.sse - least < 1.5 * lastRise) return true;
    // A coefficient that is merely near 0 could as well be smaller. One that could not has passed all that the data resolve.
    if (
      reached === 0 &&
      goal > 2 &&
      !(withScratch(() => heldFurther(problem, p, suspect, p, -goal, enough)?.sse ?? 0) <= enough)
    )
      return true;
    [point, reached, lastRise] = [far.point, goal, far.sse - least];
  }
  return true;
}

/** Whether only rounding has stopped a linear coefficient. The sum of squares is then no parabola in it, as it must be. */
function isInRounding(projection: VariableProjection, p: Float64Array, { j }: Suspect, variance: number): boolean {
  if (!isLinearIn(projection.problem.functions, j)) return false;
  const [a, b, c, d] = [0.99, 1, 1.01, 1.02].map((factor) => projection.unprojectedCost(p.with(j, p[j] * factor)));
  return Math.abs(d - 3 * c + 3 * b - a) > 1e-5 * variance + 1e-9 * d + (1e-9 * projection.magnitude) ** 2;
}

function suspectsOf(
  { functions, rows }: FitProblem,
  p: Float64Array,
  uncertainty: CovarianceFactor,
  variance: number,
): Suspect[] {
  const { free, factor, norms, nullDirections } = uncertainty;
  const suspects: Suspect[] = [];
  for (let i = 0; i < free.length; i++) {
    const j = free[i];
    const flat = nullDirections.find((direction) => Math.abs(direction[i]) > leastNullEntry);
    let inflation = 0;
    for (let k = 0; k < free.length; k++) inflation += (factor[j * p.length + k] * norms[i]) ** 2;
    const relativeError = Math.sqrt(inflation * variance) / (norms[i] * Math.abs(p[j]));
    if (
      !flat &&
      !(relativeError > leastRelativeError && (inflation > leastInflation ** 2 || !isLinearIn(functions, j)))
    )
      continue;
    if (p[j] === 0 || norms[i] === 0 || kindOf(functions, j) === "phase") continue;

    const valley = new Float64Array(p.length);
    free.forEach((other, at) => {
      if (flat) valley[other] = Math.abs(flat[at]) > leastNullEntry ? flat[at] / norms[at] : 0;
      else
        for (let k = 0; k < free.length; k++)
          valley[other] += factor[other * p.length + k] * (factor[j * p.length + k] * norms[i]);
    });
    const termError = Math.abs(p[j]) * norms[i] * relativeError;
    const isHuge =
      relativeError > hugeError.ofCoefficient &&
      isLinearIn(functions, j) &&
      termError > hugeError.ofData * magnitudeOf(rows);
    suspects.push({
      j,
      valley,
      isHuge,
      isFlat: flat !== undefined,
      logFactor: flat ? 3 : Math.min(distance * relativeError, 40),
    });
  }
  return suspects;
}

/** The working coefficients that have run off, and the terms that are not needed. `variance` is that of the noise. */
function testBySecondFits(
  problem: FitProblem,
  p: Float64Array,
  uncertainty: CovarianceFactor,
  variance: number,
): Omit<Unbounded, "unlocated"> {
  const suspects = suspectsOf(problem, p, uncertainty, variance);
  const weakTerms = weakAmplitudes(problem, p, uncertainty, variance)
    .map((j) => [j, ...shapeOf(problem, p, j)])
    .filter((term) => term.length > 1);
  const only = (runaway: readonly Suspect[]) => ({ runaway: runaway.map(({ j }) => j), amplitudes: [], idle: [] });
  if (suspects.length + weakTerms.length === 0) return only([]);
  // Only the end of the range of numbers has stopped these, so nothing further out can be tried.
  if (uncertainty.norms.some((norm) => norm > 1e280)) return only(suspects);

  const { functions, rows } = problem;
  const small = { ...problem, rows: resolvingBins(functions, p, rows) ?? rows };
  if (small.rows.y.length * p.length > projectionLimit) return only(suspects.filter(({ isHuge }) => isHuge));
  const projection = new VariableProjection(small);
  const solver = new Solver(projection);
  solver.descend(p.slice(), { relativeTolerance: 1e-6, maxIter: small.rows === rows ? 0 : 10 });
  const asGood = [solver.cost, solver.cost + allowance * variance];
  const most = p.length > refits.allUpTo ? Math.floor(refits.products / small.rows.y.length / p.length ** 2) : Infinity;
  const refitted = suspects
    .filter(({ isHuge }) => !isHuge)
    .sort((a, b) => b.logFactor - a.logFactor)
    .slice(0, most);
  const hasRunOff = (suspect: Suspect) =>
    suspect.isHuge ||
    isInRounding(projection, p, suspect, variance) ||
    (refitted.includes(suspect) &&
      fitsAsWell(small, p, suspect, suspect.logFactor, asGood) &&
      // A valley that is flat towards zero as well, as for a and b in a*b*x, is plain redundancy.
      !(suspect.isFlat && fitsAsWell(small, p, suspect, -60, asGood)));
  const { amplitudes, idle } = needlessTerms(small, p, weakTerms, solver.cost, variance, most);
  // A needless term widens the intervals of the other coefficients, which are then not reported as runaways.
  return idle.length > 0 ? { runaway: [], amplitudes, idle } : only(suspects.filter(hasRunOff));
}

/** The variance of a row of weight 1, and never less than that of rounding. */
function noiseVariance({ sse, objective, robustScale }: Minimum, numparam: number): number {
  const { rows, noise } = objective.problem;
  const n = rows.y.length;
  // A robust scale has a floor of its own, which outliers cannot raise.
  if (robustScale) return noise.isScaleKnown ? 1 : robustScale ** 2;
  return (noise.isScaleKnown ? 1 : sse / Math.max(1, n - numparam)) + (exactShare * objective.magnitude) ** 2 / n;
}

/** Checks a minimum of a nonlinear model for coefficients on which the data set no limit. */
export function unboundedCoefficients(
  minimum: Minimum,
  covariance: CovarianceFactor,
  ranges: readonly Range[],
): Unbounded {
  const { p, robustWeights } = minimum;
  const { free, factor } = covariance;
  const variance = noiseVariance(minimum, free.length);
  const [min, max] = ranges[0];
  const unlocated: number[] = [];
  // A suspect and a weak amplitude both lie within `mostErrors` standard errors of 0. Most fits have neither.
  let isLoose = covariance.nullDirections.length > 0;
  for (const j of free) {
    const error = rowLength(factor, j, p.length) * Math.sqrt(variance);
    isLoose ||= !(mostErrors * error < Math.abs(p[j]));
    const isAmongRows = ranges.length === 1 && p[j] > min && p[j] < max;
    if (isAmongRows && error > max - min && kindOf(minimum.objective.problem.functions, j) === "centre")
      unlocated.push(j);
  }
  if (!isLoose) return { runaway: [], amplitudes: [], idle: [], unlocated };
  const plain = asWeightedLeastSquares(minimum.objective.problem, p);
  // With the robust weights, outliers have no say in which curves fit as well.
  const kept = robustWeights?.map((weight) => (weight < leastRobustWeight ? 0 : weight));
  const problem = kept ? { ...plain, rows: reweightedRows(plain.rows, kept) } : plain;
  const { runaway, amplitudes, idle } = testBySecondFits(problem, p, covariance, variance);
  return { runaway, amplitudes, idle, unlocated };
}
