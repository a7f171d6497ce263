/** Binary search: the first index at which a condition holds that, once true, stays true. The length if there is none. */
export function firstWhere(values: Float64Array, holds: (value: number) => boolean): number {
  let low = 0;
  for (let high = values.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (holds(values[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}
