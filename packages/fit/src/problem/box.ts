/** Bounds on each coefficient. One whose bounds are equal is fixed. */
export interface Box {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/** The indices of the coefficients that are not fixed. */
export function freeIndices({ lower, upper }: Box): number[] {
  const free: number[] = [];
  for (let j = 0; j < lower.length; j++) if (lower[j] < upper[j]) free.push(j);
  return free;
}

/** Moves each coefficient to the nearest value within its bounds. */
export function clamp({ lower, upper }: Box, p: Float64Array): Float64Array {
  for (let j = 0; j < p.length; j++) p[j] = Math.min(Math.max(p[j], lower[j]), upper[j]);
  return p;
}

/** The same problem or map, with these coefficients fixed at their values in `p`. */
export function holding<Bounded extends Box>(box: Bounded, indices: readonly number[], p: Float64Array): Bounded {
  const lower = box.lower.slice();
  const upper = box.upper.slice();
  for (const j of indices) lower[j] = upper[j] = p[j];
  return { ...box, lower, upper };
}
