import { dot } from "@curvesmith/numerics";
import type { VariableProjection } from "./projection.js";

// The thresholds are empirical.
/** The model, evaluated whole, agrees with its projection to within these shares of the sum of squares and of y. */
const agreement = { sse: 1e-5, y: 1e-9 };
/** A coefficient whose effect is over this share of y must change the curve when it moves by this share of itself. */
const sensitivity = { effect: 0.01, move: 1e-8 };

/**
 * What to add to the sum of squares of a curve that fits the data with its rounding errors, as terms that all but cancel
 * can. The model, evaluated whole, then disagrees, or it is piecewise constant in some coefficient, as 1 - exp(-k*x) is
 * for tiny k: a small change leaves it as it is, though its derivative is large.
 */
export function roundingCost(projection: VariableProjection, p: Float64Array, sse: number): number {
  const { block, free, linear, magnitude, fullFactor } = projection;
  const { y } = projection.problem.rows;
  const gap = Math.abs(projection.unprojectedCost(p) - sse);
  const checksum = dot(block.value, y);
  const isPiecewiseConstant = (j: number, k: number) =>
    Math.abs(p[j]) * fullFactor.norms[linear.length + k] > sensitivity.effect * magnitude &&
    projection.unprojectedCost(p.with(j, p[j] * (1 + sensitivity.move))) > 0 &&
    dot(block.value, y) === checksum;
  const isSound = gap <= agreement.sse * sse + (agreement.y * magnitude) ** 2 && !free.some(isPiecewiseConstant);
  return isSound ? 0 : sse + (gap >= 0 ? gap : Infinity);
}
