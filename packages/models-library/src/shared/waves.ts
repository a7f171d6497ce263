const turn = 2 * Math.PI;
/** x is on a grid if it misses it by no more than its own rounding and this share of a step, as decimal text can. */
const gridTolerance = 1e-10;

/** The phase, within pi, of `a*sin(u + shift) + b*cos(u + shift)` as a sine of u. */
export function phaseOf(a: number, b: number, shift: number): number {
  const phase = Math.atan2(b, a) + shift;
  return Math.atan2(Math.sin(phase), Math.cos(phase));
}

/** The step of the coarsest grid that holds every x, if it is over `finest`; otherwise 0. Euclid's algorithm. */
function gridStep(x: Float64Array, finest: number): number {
  let step = Infinity;
  let reach = 0;
  for (let i = 1; i < x.length; i++) {
    const gap = Math.abs(x[i] - x[i - 1]);
    if (gap > 0 && gap <= finest) return 0;
    if (gap > 0 && gap < step) step = gap;
    reach = Math.max(reach, Math.abs(x[i] - x[0]));
  }
  const rounding = 8 * Number.EPSILON * (Math.abs(x[0]) + reach);
  while (step > finest && step < Infinity) {
    const trial = reach / Math.round(reach / step);
    let remainder = 0;
    for (let i = 1; i < x.length && remainder <= rounding + gridTolerance * trial; i++) {
      remainder = Math.abs(x[i] - x[0] - trial * Math.round((x[i] - x[0]) / trial));
    }
    if (remainder <= rounding + gridTolerance * trial) return trial;
    step = Math.min(remainder, step / 2);
  }
  return 0;
}

/**
 * The frequency nearest to 0 that the rows `x` cannot tell from w, and the angle that makes up the difference: on those
 * rows `w*(x - origin)` and `frequency*(x - origin) + shift` differ by whole turns. The frequency may be negative.
 */
export function lowestAlias(w: number, x: Float64Array, origin: number): { frequency: number; shift: number } {
  const step = gridStep(x, Math.PI / Math.abs(w));
  const removed = step > 0 ? (Math.round((w * step) / turn) * turn) / step : 0;
  return { frequency: w - removed, shift: removed * (x[0] - origin) };
}

/** Moves `sin(w*(x - origin) + phase)` to its lowest alias on the rows `x`. w is at `p[at]`, and the phase after it. */
export function takeLowestAlias(p: Float64Array, at: number, x: Float64Array, origin: number): void {
  const { frequency, shift } = lowestAlias(p[at], x, origin);
  p[at] = frequency;
  p[at + 1] += shift;
}
