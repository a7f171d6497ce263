// Hold one coefficient at a trial value and refit the others. The interval is where z = sqrt((sse − least sse)/s²) stays
// below Student's t (Bates and Watts, Nonlinear Regression Analysis, 1988, section 6.1).
import { findRoot } from "@curvesmith/numerics";
import type { Estimate, Task } from "../estimate/types.js";
import { publicFactorRows } from "./derived.js";
import { attempt, boundsOf, fittedValues, localTask, weightsOf } from "./refit.js";

/** Walks from `best` towards `bound` until z passes t. `step` is the first stride, with its sign. */
function walk(z: (value: number) => number, t: number, best: number, step: number, bound: number): number {
  const far = 100 * Math.max(Math.abs(best), Math.abs(step));
  let [inside, zInside] = [best, 0];
  for (let distance = step, round = 0; round < 60; round++) {
    const trial = (bound - best) / distance > 1 ? best + distance : bound;
    const zTrial = z(trial);
    if (zTrial >= t) {
      // A trial that cannot be evaluated counts as outside. If only such trials are, the data set no limit.
      let crossed = zTrial < Infinity;
      const excess = (value: number): number => {
        const over = z(value) - t;
        crossed ||= over > -1e-6 && over < Infinity;
        return over;
      };
      const tolerance = 1e-9 * Math.min(Math.abs(step), Math.abs(best) || Infinity);
      const edge = findRoot(excess, inside, trial, tolerance, zInside - t, zTrial - t);
      return crossed ? edge : bound;
    }
    // Stop once z has levelled off: much farther out, rounding would raise it and make up a limit.
    const level = Math.abs(distance) > far && zTrial - zInside < 1e-3 * (t - zTrial);
    if (trial === bound || level) break;
    distance *= Math.min(3, Math.max(1.1 + round / 2, (1.1 * t) / zTrial));
    [inside, zInside] = [trial, zTrial];
  }
  return bound;
}

/** Profile intervals in the order of the coefficients. A side that the data leave open ends at its bound, or infinity. */
export function profileIntervals(task: Task, estimate: Estimate, variance: number, t: number): [number, number][] {
  const { coefficients, working, status, undetermined } = estimate;
  // A robust, orthogonal or smoothed fit does not minimise the plain sum of squares, so the rise is measured from its own curve.
  const weights = weightsOf(task, estimate);
  const plain = task.robust === "off" && !task.wasSmoothed && weights === task.rows.weights;
  const rows = plain ? task.rows : { ...task.rows, weights, y: fittedValues(task, estimate) };
  const least = plain ? estimate.sse : 0;
  const linear = task.model.coefficients.map((name) => task.model.linear?.includes(name));
  const unbounded = linear.every((is, j) => status[j] === "fixed" || (is && !boundsOf(task, j).some(Number.isFinite)));

  return publicFactorRows(estimate).map((row, j) => {
    const best = coefficients[j];
    if (status[j] !== "free" || ![best, t, variance].every(Number.isFinite)) return [NaN, NaN];
    const bounds = boundsOf(task, j);
    const reach = t * Math.sqrt(variance) * Math.hypot(...row);
    const determined = !undetermined.includes(j);
    if (unbounded && !determined) return bounds;
    // For a linear model the profile is the asymptotic interval, and on exact data it is lost in rounding.
    if (determined && (unbounded || !(reach > 1e-12 * Math.abs(best)))) return [best - reach, best + reach];

    const uncentred = working[j] === best;
    const local = { ...localTask(task, estimate, uncentred), rows, robust: "off" as const };
    const side = (bound: number, direction: number): number => {
      let start = Array.from(uncentred ? working : coefficients);
      const z = (value: number): number => {
        const fixed = start.map((_, k) => (k === j ? value : (task.fixed?.[k] ?? NaN)));
        // Linear coefficients are left to be solved afresh, which lets the walk take long strides.
        const refit = attempt({ ...local, fixed, start: start.map((p, k) => (k === j || linear[k] ? NaN : p)) });
        const height = refit ? Math.sqrt(Math.max(0, refit.sse - least) / variance) : Infinity;
        if (refit && height < t) start = Array.from(refit.coefficients);
        return height;
      };
      const size = Math.abs(best) || reach || 1;
      return walk(z, t, best, direction * (determined ? Math.min(reach, 10 * size + reach / 100) : size / 2), bound);
    };
    return [side(bounds[0], -1), side(bounds[1], 1)];
  });
}
