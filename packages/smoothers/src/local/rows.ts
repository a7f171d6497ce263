/** The rows that a local fit may use: sorted by x, with no y missing. */
export interface Rows {
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** Positive, or `undefined` when all are 1. */
  readonly weights?: Float64Array;
}

/** The rows that have a y and a positive weight. If that is all of them, and unweighted, nothing is copied. */
export function usableRows(x: Float64Array, y: Float64Array, weights?: Float64Array, spare?: Float64Array): Rows {
  const size = y.length;
  let count = 0;
  while (count < size && !Number.isNaN(y[count])) count++;
  if (count === size && !weights) return { x, y, weights };

  const kept = spare ?? new Float64Array((weights ? 3 : 2) * size);
  count = 0;
  for (let i = 0; i < size; i++) {
    if (Number.isNaN(y[i]) || weights?.[i] === 0) continue;
    kept[count] = x[i];
    kept[size + count] = y[i];
    if (weights) kept[2 * size + count] = weights[i];
    count++;
  }
  const column = (index: number) => kept.subarray(index * size, index * size + count);
  return { x: column(0), y: column(1), weights: weights && column(2) };
}
