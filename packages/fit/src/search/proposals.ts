import { type CoefficientValues, mapList } from "@curvesmith/core";
import { roleOf } from "../problem/roles.js";
import type { VariableProjection } from "../solve/projection.js";
import { Sampler } from "./sampler.js";

/** Makes trial points for a projection: from the model's guesses and roles, within the bounds. */
export class Proposals {
  readonly sampler: Sampler;
  /** The free nonlinear coefficients, in the order that their roles must be drawn in. */
  readonly order: readonly number[];

  constructor(private readonly projection: VariableProjection) {
    const { functions, rows } = projection.problem;
    this.sampler = new Sampler(rows);
    const withRoles = mapList(Object.keys(functions.roles ?? {}), (name) => functions.coefficients.indexOf(name));
    this.order = [...new Set([...withRoles, ...projection.free])].filter((j) => projection.free.includes(j));
  }

  /**
   * Of `count` trials that keep the rest of `base` and draw the coefficients at `indices`, the best. With `isPerturbation`, each
   * goes only a small part of the way to its draw.
   */
  bestDraw(
    base: Float64Array,
    indices: readonly number[],
    count: number,
    isPerturbation = false,
    costOf = (p: Float64Array) => this.projection.measure(p),
  ): Float64Array | undefined {
    const drawn = this.order.filter((j) => indices.includes(j));
    const trial = base.slice();
    let best: Float64Array | undefined;
    let least = Infinity;
    // A model that is undefined for most trials gets more of them.
    for (let tried = 0, finite = 0; finite < count && tried < 3 * count + 20; tried++) {
      this.sampler.nextTrial();
      for (const j of drawn) trial[j] = this.draw(j, trial);
      if (isPerturbation)
        for (const j of drawn) trial[j] = base[j] + (trial[j] - base[j]) * this.sampler.logBetween(1e-3, 0.5);
      const sse = costOf(trial);
      if (sse < Infinity) finite++;
      if (sse < least) [best, least] = [trial.slice(), sse];
    }
    return best;
  }

  private draw(j: number, p: Float64Array): number {
    const { sampler } = this;
    const { functions, lower, upper } = this.projection.problem;
    const role = roleOf(functions, j);
    let value = NaN;
    for (let attempt = 0; attempt < 4; attempt++) {
      value =
        role === undefined
          ? sampler.anything()
          : typeof role === "string"
            ? sampler.value(role)
            : role.draw(sampler, p);
      if (value > lower[j] && value < upper[j]) return value;
      if (-value > lower[j] && -value < upper[j]) return -value;
    }
    if (!Number.isFinite(value)) value = sampler.anything();
    if (upper[j] - lower[j] < Infinity) {
      const isWide = lower[j] > 0 && upper[j] > 10 * lower[j];
      return isWide ? sampler.logBetween(lower[j], upper[j]) : lower[j] + sampler.uniform() * (upper[j] - lower[j]);
    }
    const [edge, inwards] = lower[j] > -Infinity ? [lower[j], 1] : upper[j] < Infinity ? [upper[j], -1] : [0, 1];
    return edge + inwards * Math.abs(value - edge) * sampler.logBetween(1e-3, 10);
  }
}

/** A guess as a point within the bounds, with `NaN` for what it leaves out. The `seed`'s numbers take precedence. */
export function pointOf(
  guess: CoefficientValues,
  seed: Float64Array,
  { problem, free }: VariableProjection,
): Float64Array {
  const p = seed.slice();
  for (const j of free) {
    const value = guess[problem.functions.coefficients[j]];
    if (Number.isNaN(p[j]) && Number.isFinite(value))
      p[j] = Math.min(Math.max(value, problem.lower[j]), problem.upper[j]);
  }
  return p;
}
