import type { Expression, RoleName } from "@curvesmith/core";
import type { DrawState } from "./draw-state.js";

/** How widely each kind of draw scatters about its target, as the `spread` of `DrawState.factor`. Empirical: see `Method`. */
export const spreads = {
  kink: 1e-3,
  level: 0.1,
  logOfX: 0.15,
  width: 0.3,
  share: 0.5,
  exponent: 0.5,
  depth: 0.5,
  amplitude: 0.6,
  argument: 0.7,
  crossover: 0.8,
  unknown: 1,
};

/**
 * One way to draw a coefficient. The costs, shares and spreads in this folder are empirical: the costs were set on the
 * benchmark of textbook equations fitted with no start values. They change how soon a minimum is found, and never where it is.
 */
export interface Method {
  readonly kind: RoleName;
  /** 0 for a method that lands where the curve has structure, and more for each thing that it has to assume. */
  readonly cost: number;
  /** The term whose size it sets. Once one coefficient has set a term, others do better to look elsewhere. */
  readonly site: Expression;
  /** Whether it says so much that methods from further up the tree are second best. */
  readonly decisive?: boolean;
  /** For a term beside x itself, whether their signs differ. */
  readonly opposesX?: boolean;
  draw(state: DrawState): number;
}

/** The one of middle size among three draws: for targets that one row can make far too large or small. */
export function middleOfThree(draw: () => number): number {
  const values = [draw(), draw(), draw()].filter((value) => Number.isFinite(value) && value !== 0);
  return values.sort((a, b) => Math.abs(a) - Math.abs(b))[(values.length - 1) >> 1] ?? NaN;
}
