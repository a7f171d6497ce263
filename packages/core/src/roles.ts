import type { Columns } from "./data.js";

/**
 * What a nonlinear coefficient means, in terms of the first predictor.
 *
 * - `rate`: k in `exp(k*x)`, of either sign.
 * - `centre`: a place on the x axis, as in `x - b`.
 * - `width`: a positive distance along x, as in `(x - b)/c` or `exp(-x/tau)`.
 * - `scale`: a positive x at which the curve changes its behaviour, as in `x/(km + x)`.
 * - `frequency`: w in `sin(w*x)`. `period`: T in `sin(2*pi*x/T)`. `phase`: an angle in radians.
 * - `exponent`: a pure number near 1, mostly positive. `fraction`: a pure number from 0 to 1.
 * - `level`: a value of the size of y.
 */
export type RoleName =
  "rate" | "centre" | "width" | "scale" | "frequency" | "period" | "phase" | "exponent" | "fraction" | "level";

/** The search's seeded source of trial values. One object serves a whole search, so it can key a cache. */
export interface Draw {
  /** The rows being searched, sorted by the first predictor. */
  readonly x: Columns;
  readonly y: Float64Array;
  /** A number between 0 and 1, spread evenly over successive trials. */
  uniform(): number;
  /** The index of a row, most often one where the best curve so far fits badly. */
  row(): number;
  /** A value for one of the standard roles. */
  value(role: RoleName): number;
  /**
   * A positive w for `sin(w*carrier)`, most often a peak in the spectrum of what is still unexplained. The carrier has a
   * value for each row. Spectra are cached by its identity, so pass the same unchanged array again where you can.
   */
  frequency(carrier: Float64Array): number;
}

/** A role whose scale depends on more than x, such as K in `K + x^n`. */
export interface CustomRole {
  /** The standard role that it is nearest to. */
  readonly kind: RoleName;
  /** A trial value. `p` holds the fixed coefficients and those drawn before it; do not rely on the others. */
  draw(draw: Draw, p: Float64Array): number;
  /**
   * For a coefficient that moves a jump or a kink: for each row, its value that puts the break on that row, or `NaN`.
   * The search then tries the gaps between rows. Default: the curve is smooth in it.
   */
  breakpoints?(this: void, x: Columns, p: Float64Array): Float64Array;
}

/** How the search draws trial values of a coefficient. */
export type Role = RoleName | CustomRole;
