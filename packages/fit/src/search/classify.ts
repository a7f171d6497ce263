import { dot, invertUpper } from "@curvesmith/numerics";
import { isPeriodic } from "../problem/roles.js";
import { scratch } from "../problem/scratch.js";
import { leastDeterminedPivot } from "../solve/nonlinear.js";
import type { VariableProjection } from "../solve/projection.js";
import { holdsStructure } from "./residual-structure.js";
import { looksLikeNoise } from "./white-noise.js";

// How far the search can trust a local minimum. The thresholds are empirical, as those of search.ts are.

/** A local minimum. */
export interface LocalMinimum {
  readonly p: Float64Array;
  readonly sse: number;
  /** The sum of squares, raised for a curve with a pole among the data or one that rests on rounding errors. */
  readonly score: number;
}

/** What a candidate's residuals show: a pattern, noise, noise with every term significant, or only rounding. */
export type ResidualClass = "pattern" | "noise" | "significant" | "exact";

/** The rows to spare that it takes to tell noise from a pattern, and to tell that a term is significant. */
export const leastDfe = { noise: 15, significant: 30 };
/** A term is significant when the square of its linear coefficient's t statistic is above this. */
const leastTSquared = 30;
/** Residuals under this share of y are rounding. */
const exactShare = 1e-13;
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

/** The class of the residuals at a minimum. */
export function classify(projection: VariableProjection, { p, sse, score }: LocalMinimum): ResidualClass {
  const { functions, rows } = projection.problem;
  if (sse <= (exactShare * projection.magnitude) ** 2 && score === sse) return "exact";
  const count = projection.linear.length + projection.free.length;
  // Few rows hide any pattern.
  if (rows.y.length < count + leastDfe.noise) return "pattern";
  const rFactor = projection.linearise(p);
  if (rFactor.usesQr) projection.measure(p.slice());
  else projection.unprojectedCost(p);
  const residuals = projection.block.value;
  if (holdsStructure(residuals) || !looksLikeNoise(residuals, sse, isPeriodic(functions) ? rows.x[0] : undefined))
    return "pattern";
  if (rows.y.length < count + leastDfe.significant || score > sse) return "noise";

  // A term that fits noise, or part of another term, has a linear coefficient near its own standard error.
  const inverse = scratch(count * count);
  invertUpper(rFactor.upper, count, inverse, rFactor.stride);
  const variance = sse / (rows.y.length - count);
  const isSignificant = (j: number, i: number) => {
    let inflation = 0;
    for (let k = i; k < count; k++) inflation += inverse[i * count + k] ** 2;
    return (p[j] * rFactor.norms[i]) ** 2 > leastTSquared * variance * inflation;
  };
  return rFactor.leastPivot > leastDeterminedPivot && projection.linear.every(isSignificant) ? "significant" : "noise";
}
