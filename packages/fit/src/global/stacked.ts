import { CurvesmithError, limits } from "@curvesmith/core";
import { type ResidualSystem, residualSystem } from "../estimator/linear-programs.js";
import type { Estimator } from "../estimator/estimator.js";
import { withScratch } from "../problem/scratch.js";
import { Deviance } from "../solve/objective.js";
import type { SeriesState } from "./joint.js";

/**
 * Moves the states from the joint minimum of the deviance to the estimator's own, if it has one, and tells whether that
 * converged. The coefficients of all series are laid end to end, and the first series' copy of a shared one serves all.
 */
export function minimiseStacked(
  estimator: Estimator,
  states: readonly SeriesState[],
  shared: readonly number[],
): boolean {
  if (!estimator.minimiseJointly || shared.length === 0) return true;
  return withScratch(() => {
    const count = states[0].p.length;
    const parts = states.map(({ problem }) => residualSystem(new Deviance(problem)));
    const place = (k: number, j: number) => (shared.includes(j) ? j : k * count + j);
    const own = (all: Float64Array, k: number) => states[k].p.map((_, j) => all[place(k, j)]);
    const joined = (lists: Float64Array[]) => Float64Array.from(lists.flatMap((list) => [...list]));
    const free = [...new Set(parts.flatMap((part, k) => part.free.map((j) => place(k, j))))];
    if (free.length > limits.coefficients) {
      throw new CurvesmithError(
        "too-large",
        `A global fit by ${estimator.name} takes ${limits.coefficients} coefficients in all, and this has ${free.length}. Fit fewer series, or share more.`,
      );
    }
    let rows = 0;
    const firsts = parts.map((part) => (rows += part.rows) - part.rows);
    const rowsOf = (column: Float64Array, k: number) => column.subarray(firsts[k], firsts[k] + parts[k].rows);
    const system: ResidualSystem = {
      lower: joined(parts.map(({ lower }) => lower)),
      upper: joined(parts.map(({ upper }) => upper)),
      free,
      rows,
      magnitude: Math.hypot(...parts.map(({ magnitude }) => magnitude)),
      residuals: (p, out) => parts.reduce((sum, part, k) => sum + part.residuals(own(p, k), out && rowsOf(out, k)), 0),
      linearise(p, columns) {
        parts.forEach((part, k) => {
          const places = [...part.free.map((j) => free.indexOf(place(k, j))), free.length];
          part.linearise(
            own(p, k),
            places.map((at) => rowsOf(columns[at], k)),
          );
        });
      },
    };
    const { p, exitflag } = estimator.minimiseJointly!(system, joined(states.map((state) => state.p)));
    states.forEach((state, k) => state.p.set(own(p, k)));
    return exitflag > 0;
  });
}
