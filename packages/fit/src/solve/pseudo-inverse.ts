import { singularValues } from "@curvesmith/numerics/svd";
import type { RFactor } from "./r-factor.js";

/** Writes the pseudo-inverse's factor, and returns the directions that it leaves out. */
export function pseudoInverse(
  { upper, size, stride }: RFactor,
  tolerance: number,
  inverse: Float64Array,
): Float64Array[] {
  const square = new Float64Array(size * size);
  for (let i = 0; i < size; i++) for (let j = i; j < size; j++) square[i * size + j] = upper[i * stride + j];
  const { values, vectors } = singularValues(square, size);
  const nullDirections: Float64Array[] = [];
  for (let k = 0; k < size; k++) {
    const isNull = !(values[k] > tolerance);
    if (isNull) nullDirections.push(values.map((_, j) => vectors[j * size + k]));
    for (let j = 0; j < size; j++) inverse[j * size + k] = isNull ? 0 : vectors[j * size + k] / values[k];
  }
  return nullDirections;
}
