import { invertUpper } from "@curvesmith/numerics";
import { singularValues } from "@curvesmith/numerics/svd";
import { SumOfSquares } from "./local/objective.js";
import type { Solution } from "./local/solution.js";
import { rankTolerance } from "./local/subproblem.js";
import type { Triangle } from "./local/triangle.js";
import { holding } from "./problem.js";
import { scratch } from "./scratch.js";
import type { Estimate, WorkingForm } from "./types.js";

/** How well the data determine the working coefficients. */
export interface Uncertainty {
  readonly status: Estimate["status"];
  /** The indices whose status is free. */
  readonly free: readonly number[];
  /** As `Estimate.factor`. */
  readonly factor: Float64Array;
  /** The length of each free coefficient's weighted column, in the order of `free`. */
  readonly norms: Float64Array;
  /** Changes of the coefficients that leave the curve as it is, each entry times its norm, in the order of `free`. */
  readonly nullDirections: readonly Float64Array[];
}

/** J'J gives a covariance with an error of the rounding unit times the square of this. */
const gramConditionLimit = 1000;

/** Writes the inverse of R, and returns its greatest entry, which is about the condition number. */
function invert({ upper, size, stride }: Triangle, inverse: Float64Array): number {
  invertUpper(upper, size, inverse, stride);
  let greatest = 0;
  for (let k = 0; k < inverse.length; k++) greatest = Math.max(greatest, Math.abs(inverse[k]));
  return greatest;
}

/** Writes the pseudo-inverse's factor, and returns the directions that it leaves out. */
function invertSingular({ upper, size, stride }: Triangle, tolerance: number, inverse: Float64Array): Float64Array[] {
  const square = new Float64Array(size * size);
  for (let i = 0; i < size; i++) for (let j = i; j < size; j++) square[i * size + j] = upper[i * stride + j];
  const { values, vectors } = singularValues(square, size);
  const nullDirections: Float64Array[] = [];
  for (let k = 0; k < size; k++) {
    const isNull = !(values[k] > tolerance);
    if (isNull) nullDirections.push(values.map((_, j) => vectors[j * size + k]));
    for (let j = 0; j < size; j++) inverse[j * size + k] = isNull ? 0 : vectors[j * size + k] / values[k];
  }
  return nullDirections;
}

/** The covariance, but for its scale, at a solution. */
export function uncertaintyAt({
  p,
  objective,
  isCurrent,
}: Pick<Solution, "p" | "objective" | "isCurrent">): Uncertainty {
  const { problem } = objective;
  const count = p.length;
  const status: Estimate["status"][number][] = [];
  const onBounds: number[] = [];
  for (let j = 0; j < count; j++) {
    const isAtEnd = p[j] === problem.lower[j] || p[j] === problem.upper[j];
    status.push(problem.lower[j] === problem.upper[j] ? "fixed" : isAtEnd ? "bound" : "free");
    if (status[j] === "bound") onBounds.push(j);
  }
  if (onBounds.length > 0) objective = new SumOfSquares(holding(problem, onBounds, p));
  if (onBounds.length > 0 || !isCurrent) objective.measure(p);

  const { triangle, free } = objective;
  const inverse = scratch(free.length * free.length);
  let condition = invert(triangle, inverse);
  if (!(condition <= gramConditionLimit) && !triangle.isExact) {
    objective.measure(p, true);
    condition = invert(triangle, inverse);
  }
  const tolerance = rankTolerance(problem.functions);
  const nullDirections = condition < 0.01 / tolerance ? [] : invertSingular(triangle, 2 * tolerance, inverse);

  const factor = new Float64Array(count * count);
  const norms = triangle.norms.slice(0, free.length);
  for (let i = 0; i < free.length; i++) {
    if (!(norms[i] > 0)) continue;
    for (let k = 0; k < free.length; k++) factor[free[i] * count + k] = inverse[i * free.length + k] / norms[i];
  }
  return { status, free, factor, norms, nullDirections };
}

/** The derivatives of the model's own coefficients in the working ones, row by row. */
export function publicJacobian({ centred }: WorkingForm, p: Float64Array): Float64Array {
  const matrix = new Float64Array(p.length * p.length);
  if (centred) centred.publicJacobian(p, matrix);
  else for (let j = 0; j < p.length; j++) matrix[j * p.length + j] = 1;
  return matrix;
}

/** G, row by row, with G G' = inverse(J'WJ) in the model's own coefficients. */
export function publicFactor({
  form,
  working,
  factor,
  status,
}: Pick<Estimate, "form" | "working" | "factor" | "status">): Float64Array {
  if (!form.centred) return factor;
  const count = working.length;
  const change = publicJacobian(form, working);
  const result = new Float64Array(count * count);
  for (let i = 0; i < count; i++) {
    if (status[i] !== "free") continue;
    for (let k = 0; k < count; k++) {
      const slope = change[i * count + k];
      if (slope === 0) continue;
      // Skipping the zeros keeps a slope that overflows from making NaN.
      for (let j = 0; j < count; j++) if (factor[k * count + j]) result[i * count + j] += slope * factor[k * count + j];
    }
  }
  return result;
}
