import type { PointFunction } from "../compile/point.js";

/** The count of coefficients in the polynomial that gives each component within a step. */
export const polynomialTerms = 6;

/** What a method steps. The first `size` of the `width` components are states, and the rest their sensitivities. */
export interface Flow {
  readonly size: number;
  readonly width: number;
  readonly tolerance: number;
  readonly p: Float64Array;
  /** Writes the derivatives of all components. */
  readonly rates: PointFunction;
  /** The components at the start of the step. */
  readonly y: Float64Array;
  /** The largest size that each state has had. */
  readonly peak: Float64Array;
  /** A method writes these: the components at the end of the step, and an estimate of their errors. */
  readonly next: Float64Array;
  readonly error: Float64Array;
}

/** A one-step method with an error estimate and a continuous solution. */
export interface Stepper {
  /** The power of the step's length with which the error estimate grows. */
  readonly order: number;
  /** The time that a step takes, in evaluations of one component's rate. */
  readonly cost: number;
  /** Forgets earlier steps: the flow is now at this x, perhaps with other rates. */
  restart(x: number): void;
  /** Tries a step of signed length h. Where it fails, the errors are not finite. */
  attempt(x: number, h: number): void;
  /** Takes the last attempt. For each component in turn, writes its polynomial in the share of the step, constant first. */
  accept(h: number, out: Float64Array, offset: number): void;
}

/** Writes the first `count` components at the share `theta` of the step whose polynomials start at `offset`. */
export function interpolate(c: Float64Array, offset: number, theta: number, count: number, out: Float64Array): void {
  for (let i = 0, at = offset; i < count; i++, at += polynomialTerms)
    out[i] =
      c[at] + theta * (c[at + 1] + theta * (c[at + 2] + theta * (c[at + 3] + theta * (c[at + 4] + theta * c[at + 5]))));
}
