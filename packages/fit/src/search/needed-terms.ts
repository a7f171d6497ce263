// The terms of a sum, and how much the data need each.
import type { Columns } from "@curvesmith/core";
import { addMultiple, dot } from "@curvesmith/numerics";
import type { VariableProjection } from "../solve/projection.js";
import { influencesOf } from "./structure.js";

/** A column adds no direction to others if less than this share of its length is left of it. */
const leastRemainder = 1e-10;

/** The linear coefficients that multiply one shape, as those of a sine and a cosine do, and the nonlinear ones that only it has. */
export interface Term {
  readonly amplitudes: readonly number[];
  readonly shape: readonly number[];
}

/** The terms of the curve at `p` that have a free linear coefficient. */
export function separableTerms(projection: VariableProjection, p: Float64Array): Term[] {
  const [rest, ...influences] = influencesOf(projection, p);
  const keys = influences.map(String);
  const isOwn = (key: string, j: number) =>
    !rest.includes(j) && influences.every((other, k) => keys[k] === key || !other.includes(j));
  return [...new Set(keys)].map((key) => ({
    amplitudes: projection.linear.filter((_, k) => keys[k] === key),
    shape: influences[keys.indexOf(key)].filter((j) => isOwn(key, j)),
  }));
}

/** Those of them that can be moved alone. */
export function shapedTerms(projection: VariableProjection, p: Float64Array): Term[] {
  return separableTerms(projection, p).filter(({ shape }) => shape.length > 0);
}

/** Adds to an orthonormal `basis` the direction of what it leaves of `column`, and returns the length of that. */
export function extendBasis(basis: Float64Array[], column: Float64Array): number {
  const rest = column.slice();
  for (const unit of basis) addMultiple(rest, -dot(unit, rest), unit);
  const length = Math.sqrt(dot(rest, rest));
  if (length > leastRemainder * Math.sqrt(dot(column, column))) basis.push(rest.map((value) => value / length));
  return length;
}

/**
 * Gives the rise in the sum of squares, to first order, if a term were dropped and all the others refitted. It is large for
 * a term that the data need, even if they cannot tell its height from its shape, as with the tail of a peak.
 */
export function costOfDropping(projection: VariableProjection, p: Float64Array): (term: Term) => number {
  const { upper, stride, norms } = projection.linearise(p);
  const { order } = projection;
  const columns: Columns = order.map((_, k) =>
    Float64Array.from(order, (__, i) => (i <= k ? upper[i * stride + k] * norms[k] : 0)),
  );
  return ({ amplitudes, shape }) => {
    const [others, own] = [[] as Float64Array[], new Float64Array(order.length)];
    order.forEach((j, k) => {
      if (amplitudes.includes(j)) addMultiple(own, p[j], columns[k]);
      else if (!shape.includes(j)) extendBasis(others, columns[k]);
    });
    return extendBasis(others, own) ** 2;
  };
}

/** The `count` terms that cost least to drop, the least first. */
export function weakestTerms(
  projection: VariableProjection,
  p: Float64Array,
  terms: readonly Term[],
  count: number,
): Term[] {
  const costs = terms.map(costOfDropping(projection, p));
  return [...terms.keys()]
    .sort((a, b) => costs[a] - costs[b])
    .slice(0, count)
    .map((k) => terms[k]);
}
