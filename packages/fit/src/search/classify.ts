import { invertUpper } from "@curvesmith/numerics";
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
  /** The least square of a linear coefficient's t statistic, once `classify` has found noise. */
  tSquared?: number;
}

/** What a candidate's residuals show: a pattern, noise, noise with every term significant, or only rounding. */
export type ResidualClass = "pattern" | "noise" | "significant" | "exact";

/** The rows to spare that it takes to tell noise from a pattern, and to tell that a term is significant. */
export const leastDfe = { noise: 15, significant: 30 };
/** A term is significant when the square of its linear coefficient's t statistic is above this. */
const leastTSquared = 30;
/** Residuals under this share of y are rounding. */
const exactShare = 1e-13;

/** The class of the residuals at a minimum. */
export function classify(projection: VariableProjection, minimum: LocalMinimum): ResidualClass {
  const { p, sse, score } = minimum;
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
  const tSquared = projection.linear.reduce((least, j, i) => {
    let inflation = 0;
    for (let k = i; k < count; k++) inflation += inverse[i * count + k] ** 2;
    return Math.min(least, (p[j] * rFactor.norms[i]) ** 2 / (variance * inflation));
  }, Infinity);
  minimum.tSquared = tSquared;
  return rFactor.leastPivot > leastDeterminedPivot && tSquared > leastTSquared ? "significant" : "noise";
}
