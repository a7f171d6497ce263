import type { Columns } from "@curvesmith/core";
import { pooled } from "../pooled.js";
import { addGram } from "./gram.js";
import { cholesky, solveUpper, solveUpperTransposed } from "./triangular.js";

/** Added to the unit diagonal: a few hundred roundings, so that equal columns share a coefficient and do not fail. */
const ridge = 1e-13;
/** A column whose squared length is below this counts as zero. */
const leastSquare = 1e-300;

/**
 * Linear least squares on any subset of some columns, from one pass over the rows. It squares the condition number, so
 * it suits start values. For full precision use `updateQr`.
 */
export class NormalEquations {
  /** The coefficients that the last `solve` found, in the order of its `chosen`. */
  readonly solution: Float64Array;
  readonly #scales: Float64Array;
  readonly #gram: Float64Array;
  readonly #factor: Float64Array;
  #size = 0;

  /** Makes room for this many columns, besides the right-hand side. */
  constructor(capacity: number) {
    this.solution = new Float64Array(capacity);
    this.#scales = new Float64Array(capacity);
    this.#gram = pooled((capacity + 1) ** 2);
    this.#factor = pooled(capacity ** 2);
  }

  /**
   * Takes the columns, with the right-hand side last, and returns that side's squared length. `rootWeights` are the
   * square roots of the rows' weights, by which the columns are multiplied in place.
   */
  load(columns: Columns, rootWeights?: Float64Array): number {
    if (rootWeights) for (const column of columns) for (let i = 0; i < column.length; i++) column[i] *= rootWeights[i];
    this.#size = columns.length;
    addGram(columns, this.#gram.fill(0, 0, this.#size ** 2));
    return this.#gram[this.#size ** 2 - 1];
  }

  /** The product of column j and the right-hand side. */
  right(j: number): number {
    return this.#gram[(j + 1) * this.#size - 1];
  }

  /** Replaces that product, to solve for another right-hand side. */
  setRight(j: number, value: number): void {
    this.#gram[(j + 1) * this.#size - 1] = value;
  }

  /** Fits the `chosen` columns, and returns the reduction in the sum of squares, or `NaN` if it fails. */
  solve(chosen: readonly number[]): number {
    const [gram, factor, scales, solution] = [this.#gram, this.#factor, this.#scales, this.solution];
    const size = this.#size;
    const count = chosen.length;
    for (let i = 0; i < count; i++) {
      const square = gram[chosen[i] * (size + 1)];
      scales[i] = square > leastSquare ? 1 / Math.sqrt(square) : 0;
      solution[i] = this.right(chosen[i]) * scales[i];
      for (let j = 0; j < i; j++) {
        const product = gram[Math.min(chosen[i], chosen[j]) * size + Math.max(chosen[i], chosen[j])];
        factor[j * count + i] = product * scales[i] * scales[j];
      }
      factor[i * count + i] = 1 + ridge;
    }
    if (!cholesky(factor, count)) return NaN;
    solveUpperTransposed(factor, count, solution);
    let reduction = 0;
    for (let i = 0; i < count; i++) reduction += solution[i] ** 2;
    solveUpper(factor, count, solution);
    for (let i = 0; i < count; i++) solution[i] *= scales[i];
    return reduction;
  }
}
