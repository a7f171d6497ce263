import type { Columns } from "@curvesmith/core";
import { invertUpper, pooled } from "@curvesmith/numerics";
import { holding } from "../problem/box.js";
import { cancelledShare } from "../problem/constraint.js";
import { type Changed, publicJacobian, squareProduct } from "../problem/change.js";
import type { ParameterMap } from "../problem/parameter-map.js";
import { scratch } from "../problem/scratch.js";
import { type Estimate, isEstimated, type Status } from "../problem/task.js";
import type { Minimum } from "./minimum.js";
import { Deviance } from "./objective.js";
import { pseudoInverse } from "./pseudo-inverse.js";
import type { RFactor } from "./r-factor.js";
import { rankTolerance } from "./subproblem.js";

/** The factor of inverse(J'WJ) in the working coefficients, and its null space. */
export interface CovarianceFactor {
  readonly status: readonly Status[];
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
function invert({ upper, size, stride }: RFactor, inverse: Float64Array): number {
  invertUpper(upper, size, inverse, stride);
  let greatest = 0;
  for (let k = 0; k < inverse.length; k++) greatest = Math.max(greatest, Math.abs(inverse[k]));
  return greatest;
}

/** The covariance, but for its scale, at a minimum. */
export function covarianceAt({
  p,
  objective,
  isCurrent,
}: Pick<Minimum, "p" | "objective" | "isCurrent">): CovarianceFactor {
  const { problem } = objective;
  const count = p.length;
  const status: Status[] = [];
  const onBounds: number[] = [];
  for (let j = 0; j < count; j++) {
    const isAtEnd = p[j] === problem.lower[j] || p[j] === problem.upper[j];
    status.push(problem.lower[j] === problem.upper[j] ? "fixed" : isAtEnd ? "bound" : "free");
    if (status[j] === "bound") onBounds.push(j);
  }
  if (onBounds.length > 0) objective = new Deviance(holding(problem, onBounds, p));
  if (onBounds.length > 0 || !isCurrent) objective.measure(p);

  const { rFactor, free } = objective;
  const inverse = scratch(free.length * free.length);
  let condition = invert(rFactor, inverse);
  if (!(condition <= gramConditionLimit) && !rFactor.usesQr) {
    objective.measure(p, true);
    condition = invert(rFactor, inverse);
  }
  const tolerance = rankTolerance(problem.functions);
  const nullDirections = condition < 0.01 / tolerance ? [] : pseudoInverse(rFactor, 2 * tolerance, inverse);

  const factor = pooled(count * count);
  const norms = new Float64Array(free.length);
  for (let i = 0; i < free.length; i++) {
    norms[i] = rFactor.norms[i];
    if (!(norms[i] > 0)) continue;
    for (let k = 0; k < free.length; k++) factor[free[i] * count + k] = inverse[i * free.length + k] / norms[i];
  }
  return { status, free, factor, norms, nullDirections };
}

/** The length of a row of a square matrix, even where its square is out of range. */
export function rowLength(matrix: Float64Array, row: number, count: number): number {
  let squares = 0;
  for (let j = row * count; j < (row + 1) * count; j++) squares += matrix[j] * matrix[j];
  if (squares > 1e-280 && squares < Infinity) return Math.sqrt(squares);
  return Math.hypot(...matrix.subarray(row * count, (row + 1) * count));
}

/** Writes |F'g|² for each row g of a gradient, from `out[from]` on. Four rows at a time share each look at a column. */
export function squaredProjections(factor: Float64Array, gradient: Columns, out: Float64Array, from: number): void {
  const count = gradient.length;
  const last = gradient[0].length - 1;
  for (let a = 0; a <= last; a += 4) {
    const b = Math.min(a + 1, last), c = Math.min(a + 2, last), d = Math.min(a + 3, last); // prettier-ignore
    let sumA = 0, sumB = 0, sumC = 0, sumD = 0; // prettier-ignore
    for (let k = 0; k < count; k++) {
      let atA = 0, atB = 0, atC = 0, atD = 0; // prettier-ignore
      for (let j = 0; j < count; j++) {
        const entry = factor[j * count + k];
        if (entry === 0) continue;
        const column = gradient[j];
        atA += entry * column[a];
        atB += entry * column[b];
        atC += entry * column[c];
        atD += entry * column[d];
      }
      sumA += atA * atA;
      sumB += atB * atB;
      sumC += atC * atC;
      sumD += atD * atD;
    }
    out[from + a] = sumA;
    out[from + b] = sumB;
    out[from + c] = sumC;
    out[from + d] = sumD;
  }
}

/** G, stored by rows, with G G' = inverse(J'WJ) in the model's own coefficients. */
export function publicFactor({
  map,
  working,
  factor,
  status,
}: Pick<Estimate, "working" | "factor" | "status"> & { readonly map: Changed }): Float64Array {
  if (!map.change) return factor;
  const count = working.length;
  const jacobian = publicJacobian(map, working);
  for (let i = 0; i < count; i++) if (!isEstimated(status[i])) jacobian.fill(0, i * count, (i + 1) * count);
  const product = squareProduct(jacobian, factor, count);
  if (!status.includes("dependent")) return product;
  // A constraint may leave a coefficient no freedom, as a point at x = 0 does the intercept. Its terms then cancel.
  const terms = squareProduct(jacobian.map(Math.abs), factor.map(Math.abs), count);
  return product.map((entry, at) => (Math.abs(entry) < cancelledShare * terms[at] ? 0 : entry));
}

/** The rows of G, where G G' is the unscaled covariance of the model's own coefficients. */
export function publicFactorRows(estimate: Estimate): Float64Array[] {
  const count = estimate.working.length;
  const factor = publicFactor(estimate);
  return Array.from(estimate.working, (_, j) => factor.subarray(j * count, (j + 1) * count));
}

/** An entry of a null direction, which has length 1, is rounding below this. */
export const leastNullEntry = 1e-4;

/** The model's own coefficients that change along some null direction. */
export function undeterminedCoefficients(map: ParameterMap, p: Float64Array, covariance: CovarianceFactor): number[] {
  const { free, norms, nullDirections } = covariance;
  if (nullDirections.length === 0) return [];
  const jacobian = publicJacobian(map, p);
  return [...p.keys()].filter(
    (row) =>
      (free.includes(row) || map.dependent.includes(row)) &&
      nullDirections.some((direction) => {
        let change = 0;
        let size = 0;
        direction.forEach((entry, i) => {
          if (!(Math.abs(entry) > leastNullEntry)) return;
          const term = (jacobian[row * p.length + free[i]] * entry) / (norms[i] || 1);
          change += term;
          size += Math.abs(term);
        });
        return size > 0 && !(Math.abs(change) <= leastNullEntry * size && size < Infinity);
      }),
  );
}
