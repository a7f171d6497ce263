// Levenberg-Marquardt in the logarithms of the coefficients. A rate that is wrong by a factor of 100 is then five short
// steps away, and none of them makes it negative, where most systems blow up. All directions have one scale, so the
// damping is the same in each, and a coefficient that the first few rows say nothing about stays where it was drawn.
import type { GuessRows, Range, Refined } from "@curvesmith/core";
import type { SolvedFunctions } from "./functions.js";
import { LuFactor } from "./lu.js";

// These are empirical.
/** The longest step in any logarithm. */
const longestStep = 2;
/** The first damping, as a share of the cost, and its factors after a success and a failure. */
const damping = { first: 0.03, success: 0.2, failure: 6, mostFailures: 7 };
/** A descent ends when a step gains under this share of the cost, or of its distance above the best known. */
const leastGain = { cost: 3e-4, distance: 0.01 };

/** How a descent may move each coefficient: not at all, by factors, or by adding multiples of a unit. */
export interface Moves {
  readonly free: readonly number[];
  /** For each coefficient, its unit, or 0 to move it by factors. */
  readonly units: Float64Array;
  readonly bounds: readonly Range[];
}

/** Descends from `start`. `best` is the least cost known on these rows. */
export function descend(
  functions: SolvedFunctions,
  { x, y, weights }: GuessRows,
  start: Float64Array,
  { free, units, bounds }: Moves,
  {
    maxIter,
    mostWork,
    best = Infinity,
  }: { readonly maxIter: number; readonly mostWork: number; readonly best?: number },
): Refined {
  const count = free.length;
  const values = new Float64Array(y.length);
  const columns = Array.from(start, () => new Float64Array(y.length));
  const [gram, slope, system] = [new Float64Array(count * count), new Float64Array(count), new LuFactor(count)];

  function costAt(point: Float64Array): number {
    functions.evaluate(x, point, values);
    let sum = 0;
    for (let i = 0; i < y.length; i++) sum += (weights ? weights[i] : 1) * (y[i] - values[i]) ** 2;
    return sum < Infinity ? sum : Infinity;
  }

  function linearise(point: Float64Array): void {
    functions.evaluateWithJacobian(x, point, values, columns);
    const weighted = (u: Float64Array, v: Float64Array) => {
      let sum = 0;
      for (let i = 0; i < y.length; i++) sum += (weights ? weights[i] : 1) * u[i] * v[i];
      return sum;
    };
    for (let i = 0; i < y.length; i++) values[i] = y[i] - values[i];
    free.forEach((j, a) => {
      const [column, unit] = [columns[j], units[j] || point[j]];
      for (let i = 0; i < y.length; i++) column[i] *= unit;
      slope[a] = weighted(column, values);
      for (let b = 0; b <= a; b++) gram[a * count + b] = gram[b * count + a] = weighted(column, columns[free[b]]);
    });
  }

  /** The point after a damped step, or `undefined` if that is too long. */
  function stepFrom(point: Float64Array, lambda: number): Float64Array | undefined {
    system.matrix.set(gram);
    for (let a = 0; a < count; a++) system.matrix[a * (count + 1)] += lambda;
    system.factor();
    const step = slope.slice();
    system.solve(step);
    if (step.some((move) => Math.abs(move) > longestStep)) return undefined;
    const next = point.slice();
    free.forEach((j, a) => {
      const moved = units[j] ? point[j] + units[j] * step[a] : point[j] * Math.exp(step[a]);
      next[j] = Math.min(Math.max(moved, bounds[j][0]), bounds[j][1]);
    });
    return next;
  }

  let [p, sse] = [start, costAt(start)];
  let lambda = damping.first * sse;
  for (
    let iteration = 0, slowSteps = 0;
    iteration < maxIter && slowSteps < 2 && sse > 0 && sse < Infinity;
    iteration++
  ) {
    if (functions.work() > mostWork) break;
    linearise(p);
    const before = sse;
    for (let failures = 0; failures < damping.mostFailures && sse === before;) {
      const trial = stepFrom(p, lambda);
      const cost = trial ? costAt(trial) : Infinity;
      if (trial) failures++;
      if (cost < sse) [p, sse] = [trial!, cost];
      lambda = Math.max(lambda * (cost < before ? damping.success : trial ? damping.failure : 2), 1e-12 * sse);
    }
    if (sse === before) break;
    const isSlow = before - sse < Math.max(leastGain.cost * sse, leastGain.distance * (sse - best));
    slowSteps = isSlow ? slowSteps + 1 : 0;
  }
  return { p, sse };
}
