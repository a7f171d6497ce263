import { cholesky, solveUpperTransposed } from "@curvesmith/numerics";

/** The value and variance of a small least-squares fit at any point, from its Gram matrix, without the coefficients. */
export class Predictor {
  /** The upper triangle of the Gram matrix, in rows of `stride`, and the right-hand side. `factor` overwrites both. */
  readonly matrix: Float64Array;
  readonly right: Float64Array;
  /** The basis functions at the point. `predict` overwrites them. */
  readonly basis: Float64Array;
  readonly stride: number;
  size = 0;
  /** The variance of the last prediction, in units of that of a row of weight 1. */
  variance = NaN;

  constructor(stride: number) {
    this.stride = stride;
    this.matrix = new Float64Array(stride * stride);
    this.right = new Float64Array(stride);
    this.basis = new Float64Array(stride);
  }

  /** Factors the first `size` unknowns. */
  factor(size: number): void {
    this.size = size;
    cholesky(this.matrix, size, this.stride);
    solveUpperTransposed(this.matrix, size, this.right, this.stride);
  }

  /** The squared length of basis function j, less its projection on those before. It is 0 where `factor` failed. */
  pivot(j: number): number {
    return Math.max(0, this.matrix[j * this.stride + j]) ** 2;
  }

  predict(): number {
    const { size, basis, right } = this;
    solveUpperTransposed(this.matrix, size, basis, this.stride);
    let value = 0;
    let variance = 0;
    for (let j = 0; j < size; j++) {
      value += basis[j] * right[j];
      variance += basis[j] * basis[j];
    }
    this.variance = variance;
    return value;
  }
}
