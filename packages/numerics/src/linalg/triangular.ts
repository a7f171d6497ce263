// Matrices here are square and stored row by row, `stride` entries apart. Only the upper triangle is read or written.
// These run in the inner loops of solvers and smoothers, so they work in place and allocate nothing.

/**
 * Replaces a symmetric matrix by R, with R'R equal to it. Returns the least diagonal entry of R, or 0 if the matrix is
 * not positive definite, and R is then unfinished. Each further column b, up to `width`, becomes the solution z of R'z = b.
 */
export function cholesky(matrix: Float64Array, size: number, stride = size, width = size): number {
  let least = Infinity;
  for (let i = 0; i < size; i++) {
    const row = i * stride;
    for (let k = 0; k < i; k++) {
      const above = matrix[k * stride + i];
      for (let j = i; j < width; j++) matrix[row + j] -= above * matrix[k * stride + j];
    }
    if (!(matrix[row + i] > 0)) return 0;
    const pivot = Math.sqrt(matrix[row + i]);
    const inverse = 1 / pivot;
    matrix[row + i] = pivot;
    for (let j = i + 1; j < width; j++) matrix[row + j] *= inverse;
    if (pivot < least) least = pivot;
  }
  return least;
}

/** Replaces `vector` by the solution v of R v = vector. */
export function solveUpper(upper: Float64Array, size: number, vector: Float64Array, stride = size): void {
  for (let i = size - 1; i >= 0; i--) {
    let sum = vector[i];
    for (let j = i + 1; j < size; j++) sum -= upper[i * stride + j] * vector[j];
    vector[i] = sum / upper[i * stride + i];
  }
}

/** Replaces `vector` by the solution v of R'v = vector. */
export function solveUpperTransposed(upper: Float64Array, size: number, vector: Float64Array, stride = size): void {
  for (let i = 0; i < size; i++) {
    let sum = vector[i];
    for (let j = 0; j < i; j++) sum -= upper[j * stride + i] * vector[j];
    vector[i] = sum / upper[i * stride + i];
  }
}

/** Writes the inverse of R to `out`, whose rows are `size` entries apart. */
export function invertUpper(upper: Float64Array, size: number, out: Float64Array, stride = size): void {
  for (let column = 0; column < size; column++) {
    for (let i = size - 1; i > column; i--) out[i * size + column] = 0;
    for (let i = column; i >= 0; i--) {
      let sum = i === column ? 1 : 0;
      for (let j = i + 1; j <= column; j++) sum -= upper[i * stride + j] * out[j * size + column];
      out[i * size + column] = sum / upper[i * stride + i];
    }
  }
}
