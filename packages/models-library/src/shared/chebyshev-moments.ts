// Since 2 Tj Tk = T(j+k) + T|j-k|, the normal equations of a series of degree N need only the 2N + 1 sums of w Tk and
// the N + 1 sums of w y Tk: O(N) work a row, where products of columns take O(N²).
import type { Axis } from "./axis.js";

/** Rows are summed a block at a time, so that rounding errors grow with the root of their count at worst. */
const blockRows = 1024;

/**
 * Adds the rows from `from` up to `to` to the sums without y and with it. Row i weighs `weights[i & mask]`.
 * There is no object of arguments and no branch, because V8 drops compiled code when a layout changes or a new branch
 * is taken, and what it then falls back on boxes every running sum.
 */
type AddRows = (
  x: Float64Array,
  y: Float64Array,
  weights: Float64Array,
  mask: number,
  centre: number,
  scale: number,
  from: number,
  to: number,
  plain: Float64Array,
  withY: Float64Array,
) => void;

/** Written out for degree 5, with every sum in a local: three times as fast as the loop, so lower degrees use it too. */
// prettier-ignore
const addLowMoments: AddRows = (x, y, weights, mask, centre, scale, from, to, plain, withY) => {
  let m0 = 0, m1 = 0, m2 = 0, m3 = 0, m4 = 0, m5 = 0, m6 = 0, m7 = 0, m8 = 0, m9 = 0, m10 = 0;
  let r0 = 0, r1 = 0, r2 = 0, r3 = 0, r4 = 0, r5 = 0;
  for (let i = from; i < to; i++) {
    const t = (x[i] - centre) * scale, twice = t + t, value = y[i];
    let even = weights[i & mask], odd = even * t;
    m0 += even; r0 += even * value;
    m1 += odd; r1 += odd * value;
    m2 += even = twice * odd - even; r2 += even * value;
    m3 += odd = twice * even - odd; r3 += odd * value;
    m4 += even = twice * odd - even; r4 += even * value;
    m5 += odd = twice * even - odd; r5 += odd * value;
    m6 += even = twice * odd - even;
    m7 += odd = twice * even - odd;
    m8 += even = twice * odd - even;
    m9 += odd = twice * even - odd;
    m10 += twice * odd - even;
  }
  plain[0] += m0; plain[1] += m1; plain[2] += m2; plain[3] += m3; plain[4] += m4; plain[5] += m5;
  plain[6] += m6; plain[7] += m7; plain[8] += m8; plain[9] += m9; plain[10] += m10;
  withY[0] += r0; withY[1] += r1; withY[2] += r2; withY[3] += r3; withY[4] += r4; withY[5] += r5;
};

/** 2t, and the last even and odd w Tk, for each row of a block. */
const state = /* @__PURE__ */ new Float64Array(3 * blockRows);

/** Any degree: each pass over the block takes every row two orders on. */
const addMoments: AddRows = (x, y, weights, mask, centre, scale, from, to, plain, withY) => {
  for (let i = from, at = 0; i < to; i++, at += 3) {
    const t = (x[i] - centre) * scale;
    const weight = weights[i & mask];
    state[at] = t + t;
    state[at + 1] = weight;
    state[at + 2] = weight * t;
  }
  for (let k = 0; k < plain.length; k += 2) {
    let [evenSum, oddSum, evenWithY, oddWithY] = [0, 0, 0, 0];
    for (let i = from, at = 0; i < to; i++, at += 3) {
      const twice = state[at];
      const even = state[at + 1];
      const odd = state[at + 2];
      evenSum += even;
      oddSum += odd;
      evenWithY += even * y[i];
      oddWithY += odd * y[i];
      state[at + 2] = twice * (state[at + 1] = twice * odd - even) - odd;
    }
    plain[k] += evenSum;
    plain[k + 1] += oddSum;
    withY[k] += evenWithY;
    withY[k + 1] += oddWithY;
  }
};

/** Writes the normal equations of a Chebyshev series with `right.length` coefficients, the highest order first. */
export function seriesNormalEquations(
  { centre, scale }: Axis,
  x: Float64Array,
  y: Float64Array,
  weights: Float64Array | undefined,
  gram: Float64Array,
  right: Float64Array,
): void {
  const count = right.length;
  const orders = 2 * Math.max(count, 6);
  const plain = new Float64Array(orders);
  const withY = new Float64Array(orders);
  const [factors, mask] = weights ? [weights, -1] : [Float64Array.of(1), 0];
  const add = count <= 6 ? addLowMoments : addMoments;
  for (let from = 0; from < x.length; from += blockRows) {
    add(x, y, factors, mask, centre, scale, from, Math.min(from + blockRows, x.length), plain, withY);
  }
  for (let i = 0; i < count; i++) {
    right[i] = withY[count - 1 - i];
    for (let j = 0; j < count; j++) {
      gram[i * count + j] = (plain[2 * count - 2 - i - j] + plain[Math.abs(i - j)]) / 2;
    }
  }
}
