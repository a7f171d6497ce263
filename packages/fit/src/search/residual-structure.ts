// Whether residuals hold structure far above their noise. The noise is what is left when each residual is predicted from
// those before it. No prediction uses its own row, so independent errors, of any size or distribution, cannot be
// predicted by chance, and the self-normalised sum of residual times prediction has tails no heavier than normal (de la
// Peña, Klass and Lai, Ann. Probab. 32, 2004). The limits are empirical: see `unseen` in bench/textbook-hard.mjs.
import { ascends, type Warning } from "@curvesmith/core";
import { dot, median, sortOrder, spectralPeaks } from "@curvesmith/numerics";
import { type Observations, pickRows } from "../problem/observations.js";
import { curveAt } from "../problem/problem.js";
import { isLinearIn, isPeriodic } from "../problem/roles.js";
import { scratch, withScratch } from "../problem/scratch.js";
import type { Estimate, Task } from "../problem/task.js";
import { residualStructure } from "../result/warnings.js";
import { hash } from "./sampler.js";

/** Structure makes the sum of squares this many times what prediction leaves, at this many standard errors. */
const least = { ratio: 1.5, significance: 3 };
/** A slower running mean need only break even, as its own noise adds a seventh to what it leaves. It must be more certain. */
const leastSlow = { ratio: 1, significance: 3.5 };
/** The weight of the past, in the running means and in the running autoregression. */
const memory = { mean: 0.55, slowMean: 0.75, autoregression: 0.88 };
/** A bump is three rows in a run, each this many times the noise that the rows within `reach` show. */
const bump = { height: 3.5, reach: 12 };
/** A row is on the wrong side of a jump if its residual is this many times the noise, and within this share of the jump. */
const jump = { height: 6, tolerance: 0.15 };
/** A wave is sought if the fit leaves this share of the variance, and must beat noise by this margin in log probability. */
const wave = { leastUnexplained: 0.02, margin: 8 };
/** Residuals under these shares of the sums of squares of y, about its mean and about 0, may be rounding. */
const rounding = { spread: 1e-12, size: 1e-26 };
/** Structure that matters shows in a sample of this many rows. */
const mostRows = 2048;
/** A robust fit has rejected a row of less weight. LAR gives this weight at the bisquare's cut-off. */
const leastRobustWeight = 0.144;

function isPredicted(sse: number, left: number, products: number, squaredProducts: number, limits = least): boolean {
  return sse > limits.ratio * left && products > limits.significance * Math.sqrt(squaredProducts);
}

/** A smooth misfit is predicted by a running mean. */
function isSmooth(residuals: Float64Array, sse: number, keep: number, limits: typeof least): boolean {
  let mean = 0, left = 0, products = 0, squaredProducts = 0; // prettier-ignore
  for (let i = 0; i < residuals.length; i++) {
    const error = residuals[i] - mean;
    const product = residuals[i] * mean;
    left += error * error;
    products += product;
    squaredProducts += product * product;
    mean += (1 - keep) * error;
  }
  return isPredicted(sse, left, products, squaredProducts, limits);
}

/** A wave of a few rows a cycle, even one whose frequency drifts, is predicted by a running autoregression of order 2. */
function oscillates(residuals: Float64Array, sse: number): boolean {
  const keep = memory.autoregression;
  const ridge = (0.3 * sse) / residuals.length;
  let a = 0, b = 0, aa = 0, ab = 0, bb = 0, ra = 0, rb = 0, left = 0, products = 0, squaredProducts = 0; // prettier-ignore
  for (let i = 0; i < residuals.length; i++) {
    const r = residuals[i];
    const prediction =
      (a * (ra * (bb + ridge) - rb * ab) + b * (rb * (aa + ridge) - ra * ab)) / ((aa + ridge) * (bb + ridge) - ab * ab);
    left += (r - prediction) * (r - prediction);
    products += r * prediction;
    squaredProducts += r * prediction * r * prediction;
    bb = aa;
    aa = keep * aa + a * a;
    ab = keep * ab + a * b;
    ra = keep * ra + r * a;
    rb = keep * rb + r * b;
    b = a;
    a = r;
  }
  return isPredicted(sse, left, products, squaredProducts);
}

/** The standard deviation of normal noise, whose steps from row to row have a mean size of 1.13 times that. */
function noiseOfSteps(residuals: Float64Array): number {
  let steps = 0;
  for (let i = 1; i < residuals.length; i++) steps += Math.abs(residuals[i] - residuals[i - 1]);
  return steps / (residuals.length - 1) / 1.13;
}

/** A missed peak may be too narrow to count in sums over all rows. The noise is local, as it may grow with y. */
function hasBump(residuals: Float64Array): boolean {
  const last = residuals.length - 1;
  if (last < 2 * bump.reach) return false;
  const limit = bump.height * noiseOfSteps(residuals);
  for (let i = 1; i < last; i++) {
    if (!(Math.abs(residuals[i]) > limit)) continue;
    const sign = Math.sign(residuals[i]);
    const height = Math.min(sign * residuals[i - 1], sign * residuals[i], sign * residuals[i + 1]);
    if (height <= limit) continue;
    const near = residuals.subarray(Math.max(0, i - bump.reach), i + bump.reach + 1);
    const bends = near.subarray(2).map((value, k) => Math.abs(value - 2 * near[k + 1] + near[k]));
    // For normal noise, the median size of a second difference is 1.65 standard deviations.
    if (height > (bump.height * median(bends)) / 1.65) return true;
  }
  return false;
}

/** A jump of the curve that is one row out of place leaves a lone residual, as large as the jump. */
function hasMisplacedJump(residuals: Float64Array, curve: Float64Array, y: Float64Array): boolean {
  const limit = jump.height * noiseOfSteps(residuals);
  for (let i = 1; i < y.length - 1; i++) {
    if (!(Math.abs(residuals[i]) > limit)) continue;
    const [before, after, misfit] = [curve[i - 1] - curve[i], curve[i + 1] - curve[i], y[i] - curve[i]];
    const tolerance = jump.tolerance * Math.abs(misfit);
    const isAcross = (across: number, along: number) =>
      Math.abs(across - misfit) < tolerance && Math.abs(along) < tolerance;
    if (isAcross(before, after) || isAcross(after, before)) return true;
  }
  return false;
}

/** The fourth moment over the square of the second, which is 3 for normal errors. */
export function kurtosis(residuals: Float64Array): number {
  const meanSquare = dot(residuals, residuals) / residuals.length;
  return residuals.reduce((sum, value) => sum + ((value * value) / meanSquare) ** 2, 0) / residuals.length;
}

/** On uneven x, a fast wave shows only in the periodogram. */
function hasWave(residuals: Float64Array, x: Float64Array): boolean {
  const power = spectralPeaks(x, residuals, undefined, 1)[0]?.power ?? 0;
  // Errors of unequal size count as fewer rows.
  const count = x.length * Math.min(1, 3 / kurtosis(residuals));
  return least.ratio * (1 - power) < 1 && (-count / 2) * Math.log1p(-power) > Math.log(x.length) + wave.margin;
}

/** Whether weighted residuals, with neighbours side by side, hold structure far above their noise. */
export function holdsStructure(residuals: Float64Array): boolean {
  const sse = dot(residuals, residuals);
  return (
    isSmooth(residuals, sse, memory.mean, least) ||
    isSmooth(residuals, sse, memory.slowMean, leastSlow) ||
    oscillates(residuals, sse) ||
    hasBump(residuals)
  );
}

/**
 * The rows with neighbours side by side: in the order of x, or back and forth along strips of two predictors. Rows of equal
 * x are shuffled, since a file may list them in the order of y.
 */
function alongPath(rows: Observations): Observations {
  if (rows.x.length === 1 && ascends(rows.x[0], true)) return rows;
  const [first, second] = rows.x;
  const order = sortOrder(first) ?? Uint32Array.from(first.keys());
  const strip = second ? Math.ceil(Math.sqrt(order.length)) : 1;
  for (let start = 0, end = 0, direction = 1; start < order.length; start = end, direction = -direction) {
    end = Math.min(start + strip, order.length);
    while (end < order.length && first[order[end]] === first[order[end - 1]]) end++;
    if (end === start + 1) continue;
    order.subarray(start, end).sort((i, j) => (second && direction * (second[i] - second[j])) || hash(i) - hash(j));
  }
  return pickRows(rows, order);
}

/** At most `mostRows` rows at a constant stride, which keeps a wave a wave, without those that a robust fit rejected. */
function judgedRows(rows: Observations, robustWeights: Float64Array | undefined): Observations {
  const stride = Math.ceil(rows.y.length / mostRows);
  if (stride === 1 && !robustWeights) return rows;
  const sample = new Uint32Array(Math.floor(rows.y.length / stride));
  for (let k = 0; k < sample.length; k++) sample[k] = k * stride;
  return pickRows(rows, robustWeights ? sample.filter((i) => robustWeights[i] > leastRobustWeight) : sample);
}

function leavesStructure(task: Task, { map: { functions }, working, weights: own, robustWeights }: Estimate): boolean {
  const { whiten } = task.noise;
  const rows = whiten
    ? task.rows
    : alongPath(judgedRows(own ? { ...task.rows, weights: own } : task.rows, robustWeights));
  const { x, y, weights } = rows;
  const curve = curveAt(functions, rows, working);
  const residuals = scratch(y.length);
  let total = 0, sum = 0, squares = 0, size = 0; // prettier-ignore
  for (let i = 0; i < y.length; i++) {
    const weight = weights ? weights[i] : 1;
    residuals[i] = weights ? (y[i] - curve[i]) * Math.sqrt(weight) : y[i] - curve[i];
    total += weight;
    sum += weight * (y[i] - y[0]);
    squares += weight * (y[i] - y[0]) * (y[i] - y[0]);
    size += weight * y[i] * y[i];
  }
  const sse = dot(residuals, residuals);
  const sst = squares - (sum * sum) / total;
  if (!(sse > rounding.spread * sst + rounding.size * size)) return false;
  // Errors that are known to be correlated are no structure.
  whiten?.(residuals);
  // Sums of fourth powers must not overflow in any units.
  const scale = 1 / Math.sqrt(sse);
  for (let i = 0; i < y.length; i++) residuals[i] *= scale;
  if (holdsStructure(residuals) || hasMisplacedJump(residuals, curve, y)) return true;
  return sse > wave.leastUnexplained * sst && isPeriodic(functions) && hasWave(residuals, x[0]);
}

/**
 * The warning `residual-structure`, if an estimate has earned it. A linear model has one minimum, and an estimator such as
 * minimax approximates on purpose, so neither is judged.
 */
export function structureWarnings(task: Task, estimate: Estimate): Warning[] {
  const { minimisesDeviance, resistsOutliers } = task.estimator;
  const isNonlinear = estimate.status.some((status, j) => status !== "fixed" && !isLinearIn(task.model, j));
  const isJudged = isNonlinear && (minimisesDeviance || resistsOutliers) && estimate.exitflag !== -1;
  return isJudged && withScratch(() => leavesStructure(task, estimate)) ? [residualStructure(task)] : [];
}
