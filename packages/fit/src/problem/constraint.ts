// What a box on the working coefficients cannot say: ties, points on the curve, and bounds or fixed values of public
// coefficients that centring mixes.
import type { Columns, Frame, ModelFunctions } from "@curvesmith/core";
import { valueAndJacobian } from "./block-evaluator.js";
import { type Changed, publicJacobian, toPublic } from "./change.js";
import { withScratch } from "./scratch.js";

/** lower ≤ g ≤ upper, for a smooth function g of the working coefficients. Equal bounds make it an equality. */
export interface Constraint {
  readonly lower: number;
  readonly upper: number;
  /** Returns g, and writes its gradient. */
  measure(p: Float64Array, gradient: Float64Array): number;
  /** The public coefficient whose value g is, if it is one. */
  readonly coefficient?: number;
  /** The public coefficient that follows from this equality. */
  readonly tied?: number;
  /** Whether g is the working coefficient `tied`, less a function of the others. */
  readonly isExplicit?: boolean;
  /** Whether g is a value of the curve, and so is linear in whatever the curve is. */
  readonly isOnCurve?: boolean;
  /** The period of g, if it is an angle. */
  readonly period?: number;
}

/** A public coefficient as a function of others. */
export interface Tie {
  readonly tied: number;
  /** The coefficients that it reads. */
  readonly uses: readonly number[];
  value(coefficients: Float64Array): number;
  /** The derivative in each of `uses`. */
  slopes(coefficients: Float64Array): Float64Array;
}

/** A point that the curve must pass through. Each column of x has one row. */
export interface CurvePoint {
  readonly x: Columns;
  readonly y: number;
}

/** Whether the bounds leave g no room. */
export function isEquality({ lower, upper }: Constraint): boolean {
  return lower === upper;
}

/** The period of public coefficient j, if the map gives it only up to whole turns. */
export function periodOf({ change }: Changed, j: number): number | undefined {
  return change?.periods?.[j] || undefined;
}

/** The same angle, nearest to `centre`. With no period it is `value`. */
export function nearestTurn(value: number, centre: number, period: number | undefined): number {
  return period ? value - period * Math.round((value - centre) / period) : value;
}

/** A value of g, moved by whole turns into the bounds or as near to them as it comes. */
export function towardsBounds({ lower, upper, period }: Constraint, value: number): number {
  if (!period || (value >= lower && value <= upper)) return value;
  const half = Math.min(upper - lower, period) / 2;
  return nearestTurn(value, value < lower ? lower + half : upper - half, period);
}

/** Bounds on public coefficient j. */
export function coefficientConstraint(map: Changed, j: number, lower: number, upper: number): Constraint {
  return {
    lower,
    upper,
    coefficient: j,
    period: periodOf(map, j),
    measure(p, gradient) {
      gradient.set(publicJacobian(map, p).subarray(j * p.length, (j + 1) * p.length));
      return toPublic(map, p)[j];
    },
  };
}

/** The tied coefficient less its expression is 0. */
export function tieConstraint(map: Changed & { readonly frame: Frame }, tie: Tie): Constraint {
  const { tied, uses } = tie;
  const isExplicit = !map.change || [tied, ...uses].every((j) => map.frame.keep[j] === "value");
  return {
    lower: 0,
    upper: 0,
    tied,
    isExplicit,
    period: periodOf(map, tied),
    measure(p, gradient) {
      const coefficients = isExplicit ? p : toPublic(map, p);
      const jacobian = isExplicit ? undefined : publicJacobian(map, p);
      const add = (j: number, slope: number) => {
        if (!jacobian) gradient[j] += slope;
        else for (let k = 0; k < p.length; k++) gradient[k] += slope * jacobian[j * p.length + k];
      };
      gradient.fill(0);
      add(tied, 1);
      tie.slopes(coefficients).forEach((slope, k) => add(uses[k], -slope));
      return coefficients[tied] - tie.value(coefficients);
    },
  };
}

/** The curve has the value y at x. */
export function pointConstraint(functions: ModelFunctions, { x, y }: CurvePoint): Constraint {
  const value = new Float64Array(1);
  const columns = functions.coefficients.map(() => new Float64Array(1));
  return {
    lower: y,
    upper: y,
    isOnCurve: true,
    measure(p, gradient) {
      withScratch(() => valueAndJacobian(functions, x, p, value, columns));
      for (let j = 0; j < p.length; j++) gradient[j] = columns[j][0];
      return value[0];
    },
  };
}

/** A sum that is under this share of its terms is 0 but for rounding. */
export const cancelledShare = 1e-13;

/** The share of its terms by which a constraint may be missed after a solve. */
const roundingShare = 1e-11;

/** How far `p` is outside a constraint, in units of the change that `scales` make to g. It is 0 inside. */
export function violation(constraint: Constraint, p: Float64Array, scales?: Float64Array): number {
  const gradient = new Float64Array(p.length);
  const value = towardsBounds(constraint, constraint.measure(p, gradient));
  const { lower, upper } = constraint;
  if (value >= lower && value <= upper) return 0;
  const excess = Math.max(lower - value, value - upper);
  const sizeAt = (moves: Float64Array) => gradient.reduce((sum, slope, j) => sum + Math.abs(slope * moves[j]), 0);
  // A reported coefficient must be within its bounds to the bit.
  const isExact = constraint.coefficient !== undefined && lower < upper;
  if (!isExact && excess < roundingShare * sizeAt(p)) return 0;
  return excess / sizeAt(scales ?? p) || Infinity;
}
