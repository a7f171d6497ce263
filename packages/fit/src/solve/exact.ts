// Where the curve passes through the data, the solver's last steps follow rounding errors, which differ with the units. A
// coefficient whose true value is 0 or a bound then ends there or just beside it, by chance, and the warnings would follow.
import { shapeOf } from "../inference/needless-terms.js";
import { isWeightedLeastSquares } from "../noise/noise-model.js";
import { isLinearIn } from "../problem/roles.js";
import { isExact, type Minimum } from "./minimum.js";

/** A move may add this share of y to the residuals: some tens of roundings. Empirical. */
const roundingShare = 1e-14;

/**
 * Moves each coefficient of an exact fit to its bound, or a nonlinear one to 0, if the fit is as good there and its term
 * has not vanished. Returns whether any moved.
 */
export function settleExactFit(minimum: Minimum): boolean {
  const { p, objective, termination } = minimum;
  const { lower, upper, noise, functions } = objective.problem;
  if (!isExact(minimum) || termination.exitflag <= 0 || !isWeightedLeastSquares(noise)) return false;
  const enough = objective.residuals(p) + (roundingShare * objective.magnitude) ** 2;
  const idle = objective.free
    .filter((j) => isLinearIn(functions, j) && isExact({ objective, sse: objective.residuals(p.with(j, 0)) }))
    .flatMap((j) => shapeOf(objective.problem, p, j));
  let hasMoved = false;
  for (const j of objective.free) {
    if (idle.includes(j)) continue;
    const nearest = p[j] - lower[j] < upper[j] - p[j] ? lower[j] : upper[j];
    const mayVanish = lower[j] < 0 && upper[j] > 0 && !isLinearIn(functions, j);
    const place = [nearest, ...(mayVanish ? [0] : [])].find(
      (value) => Number.isFinite(value) && objective.residuals(p.with(j, value)) <= enough,
    );
    if (place === undefined || place === p[j]) continue;
    p[j] = place;
    hasMoved = true;
  }
  return hasMoved;
}
