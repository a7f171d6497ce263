/** The sum of a[shift + i]*b[i] for i below `length`. */
export function dot(a: Float64Array, b: Float64Array, length = a.length, shift = 0): number {
  let even = 0;
  let odd = 0;
  let i = 1;
  for (; i < length; i += 2) {
    even += a[shift + i - 1] * b[i - 1];
    odd += a[shift + i] * b[i];
  }
  return even + odd + (i === length ? a[shift + i - 1] * b[i - 1] : 0);
}

/** Adds `factor` times `values` to the first `length` entries of `sum`. */
export function addMultiple(sum: Float64Array, factor: number, values: Float64Array, length = sum.length): void {
  for (let i = 0; i < length; i++) sum[i] += factor * values[i];
}

/** The sum of the absolute values. */
export function absoluteSum(values: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += Math.abs(values[i]);
  return sum;
}

/** The largest absolute value, `NaN`s aside. */
export function largestSize(values: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) if (Math.abs(values[i]) > largest) largest = Math.abs(values[i]);
  return largest;
}

/** The least and the greatest of some values, `NaN`s aside. */
export function extent(values: Float64Array, from = 0, to = values.length): [min: number, max: number] {
  let min = Infinity;
  let max = -Infinity;
  for (let i = from; i < to; i++) {
    if (values[i] < min) min = values[i];
    if (values[i] > max) max = values[i];
  }
  return [min, max];
}
