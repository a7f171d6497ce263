// This is a subpath of its own, so that a program that only smooths or interpolates does not load ml-matrix.
import { allFinite } from "@curvesmith/core";
import { Matrix, SingularValueDecomposition } from "ml-matrix";

/**
 * The singular values of a square matrix, greatest first, and the right singular vectors as the columns of `vectors`.
 * Both matrices are stored row by row. If an entry is not finite, every value is `NaN`.
 */
export function singularValues(matrix: Float64Array, size: number): { values: Float64Array; vectors: Float64Array } {
  if (size === 0 || !allFinite(matrix)) {
    return { values: new Float64Array(size).fill(NaN), vectors: Float64Array.from(Matrix.eye(size).to1DArray()) };
  }
  const { diagonal, rightSingularVectors } = new SingularValueDecomposition(Matrix.from1DArray(size, size, matrix), {
    computeLeftSingularVectors: false,
  });
  return { values: Float64Array.from(diagonal), vectors: Float64Array.from(rightSingularVectors.to1DArray()) };
}
