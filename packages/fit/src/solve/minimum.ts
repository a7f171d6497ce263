import type { Deviance } from "./objective.js";

/** How a solve ended. */
export interface Termination {
  readonly exitflag: number;
  readonly iterations: number;
  readonly funcCount: number;
  readonly algorithm: string;
  readonly message: string;
}

/** How the rows scatter about a curve. */
export interface Scatter {
  /** sum(W r²) with the working weights, or dfe rmse² from the robust scale. */
  readonly sse: number;
  /** One for each row, after a robust fit. */
  readonly robustWeights?: Float64Array | undefined;
  /** s, after a robust fit. */
  readonly robustScale?: number | undefined;
}

/** A minimum, or the best point reached. */
export interface Minimum extends Scatter {
  readonly p: Float64Array;
  /** What ranks two minima of one problem: the deviance, or after a robust fit its `sse`. */
  readonly cost: number;
  readonly termination: Termination;
  readonly objective: Deviance;
  /** Whether `objective.rFactor` belongs to `p`. */
  readonly isCurrent: boolean;
}

/** Called after each step. It stops the solve by returning false. */
export type Observer = (p: Float64Array, cost: number, iteration: number, funcCount: number) => boolean;

/** Two solves that reach one minimum differ in cost by less than this share. */
export const sameMinimum = 1e-6;

/** Residuals under this share of y are rounding errors. Empirical. */
export const exactShare = 1e-12;

/** Whether the curve passes through the data. Huge outliers or weights must not set the size of rounding for other rows. */
export function isExact({ sse, objective, robustWeights }: Scatter & Pick<Minimum, "objective">): boolean {
  const share = sse && Math.sqrt(sse) / objective.magnitude;
  if (robustWeights || !(share <= exactShare)) return false;
  let [least, greatest] = [Infinity, 0];
  for (const weight of objective.problem.rows.weights ?? [1])
    [least, greatest] = [Math.min(least, weight), Math.max(greatest, weight)];
  return share <= exactShare * Math.sqrt(least / greatest);
}
