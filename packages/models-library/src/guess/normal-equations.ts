import type { Columns } from "@curvesmith/core";
import { addGram, cholesky, solveUpper, solveUpperTransposed } from "@curvesmith/numerics";
import { allocate } from "./rows.js";

/** Relative to the diagonal. It lets columns that coincide share a coefficient, where they would break the solve. */
const RIDGE = 1e-13;

/** The products of some columns and a right-hand side, from which any subset of the columns can be fitted at once. */
export class NormalEquations {
  /** What the last `solve` found, in the order of its `chosen`. */
  readonly solution: Float64Array;
  private readonly scales: Float64Array;
  private readonly gram: Float64Array;
  private readonly factor: Float64Array;
  private size = 0;

  /** Room for this many columns, besides the right-hand side. */
  constructor(capacity: number) {
    [this.solution, this.scales] = allocate(2, capacity);
    [this.gram, this.factor] = allocate(2, (capacity + 1) ** 2);
  }

  /** Takes columns, the right-hand side last, and scales their rows in place by `roots`. Returns that side's squared length. */
  load(columns: Columns, roots: Float64Array | undefined): number {
    if (roots) for (const column of columns) for (let i = 0; i < roots.length; i++) column[i] *= roots[i];
    this.size = columns.length;
    addGram(columns, this.gram.fill(0, 0, this.size ** 2));
    return this.gram[this.size ** 2 - 1];
  }

  /** The product of column j and the right-hand side. */
  right(j: number): number {
    return this.gram[(j + 1) * this.size - 1];
  }

  /** Replaces the product of column j and the right-hand side. */
  setRight(j: number, value: number): void {
    this.gram[(j + 1) * this.size - 1] = value;
  }

  /**
   * Fits the `chosen` columns, and returns by how much the sum of squares falls, or `NaN`. Those from position
   * `dampedFrom` on are held back by Marquardt's `damping`.
   */
  solve(chosen: readonly number[], damping = 0, dampedFrom = 0): number {
    const { gram, factor, scales, solution, size } = this;
    const count = chosen.length;
    for (let i = 0; i < count; i++) {
      const square = gram[chosen[i] * (size + 1)];
      scales[i] = square > 1e-300 ? 1 / Math.sqrt(square) : 0;
      solution[i] = this.right(chosen[i]) * scales[i];
      for (let j = 0; j < i; j++) {
        const product = gram[Math.min(chosen[i], chosen[j]) * size + Math.max(chosen[i], chosen[j])];
        factor[j * count + i] = product * scales[i] * scales[j];
      }
      factor[i * count + i] = 1 + RIDGE + (i < dampedFrom ? 0 : damping);
    }
    if (!cholesky(factor, count)) return NaN;
    solveUpperTransposed(factor, count, solution);
    let fall = 0;
    for (let i = 0; i < count; i++) fall += solution[i] ** 2;
    solveUpper(factor, count, solution);
    for (let i = 0; i < count; i++) solution[i] *= scales[i];
    return fall;
  }
}
