import { addMultiple, dot } from "@curvesmith/numerics";
import type { VariableProjection } from "../solve/projection.js";
import { influencesOf } from "./structure.js";

/** A column of unit length adds no direction to others if less than this is left of it. */
const leastRemainder = 1e-10;

/** The length of what is left of the last column, once all before it are projected out. */
function remainderOfLast(columns: readonly Float64Array[]): number {
  const basis: Float64Array[] = [];
  let length = 0;
  for (const column of columns) {
    const rest = column.slice();
    for (const unit of basis) addMultiple(rest, -dot(unit, rest), unit);
    const size = (length = Math.sqrt(dot(rest, rest)));
    if (size > leastRemainder) basis.push(rest.map((value) => value / size));
  }
  return length;
}

/**
 * Whether the sum of squares would rise by more than `cost`, to first order, if any one term were dropped and all the others
 * refitted. It does for a term that the data need, even if they cannot tell its height from its shape, as with the tail of a peak.
 */
export function needsEveryTerm(projection: VariableProjection, p: Float64Array, cost: number): boolean {
  const { linear, order } = projection;
  const { upper, stride, norms } = projection.linearise(p);
  const squares = linear.map((j, term) => (p[j] * norms[term]) ** 2);
  // No term costs more than its own sum of squares, which needs no factorisation.
  if (!squares.every((own) => own > cost)) return false;
  const [, ...shapes] = influencesOf(projection, p);
  const columns = order.map((_, k) => Float64Array.from(order, (__, i) => (i <= k ? upper[i * stride + k] : 0)));
  return squares.every((own, term) => {
    const isOwn = (other: number) => shapes.every((shape, k) => shape.includes(other) === (k === term));
    const others = columns.filter((_, k) => k !== term && !isOwn(order[k]));
    return own * remainderOfLast([...others, columns[term]]) ** 2 > cost;
  });
}
