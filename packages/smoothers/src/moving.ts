// The rows are cut into blocks as long as the window, so that each window is the tail of one block and the head of the
// next (van Herk, Pattern Recognit. Lett. 13, 1992). Sums then only ever grow, and a spike leaves no rounding behind
// it. They are taken about a y inside the window, so that a large offset costs no digits either.
import { defineSmoother } from "@curvesmith/core";
import { gcvScore } from "./gcv-score.js";

/** The mean of the rows centred on each one. The window narrows towards the ends, and x sets only the order. */
export const moving = /* @__PURE__ */ defineSmoother({
  apiVersion: 1,
  name: "moving",
  description: "The mean of the neighbouring points",
  package: "@curvesmith/smoothers",
  preservesInput: true,
  evenSpan: "down",
  smooth: ({ y, window }, out) => average(y, window, out),
  crossValidate: ({ y, window }) => gcvScore(y, (fitted, leverages) => average(y, window, fitted, leverages)),
});

function average(y: Float64Array, window: number, out: Float64Array, leverages?: Float64Array): void {
  const half = window >> 1;
  averageEnd(y, 0, 1, half, out, leverages);
  averageEnd(y, y.length - 1, -1, half, out, leverages);
  let counts: Float64Array | undefined;
  for (let start = 0; start + window <= y.length; start += window) {
    // The quick way needs whole blocks ahead, and the tails that the block before it left.
    const quick = !leverages && start + 3 * window <= y.length;
    if (quick && averageComplete(y, start, window, out) && start > 0) continue;
    const windows = Math.min(window, y.length - window - start + 1);
    averageAroundGaps(y, start, windows, (counts ??= new Float64Array(window)), out, leverages);
  }
}

/**
 * Averages the windows that begin in the block at `start`, whose tails `out` holds, and leaves there the tails of the
 * next block. It returns false if it met a missing y.
 */
function averageComplete(y: Float64Array, start: number, window: number, out: Float64Array): boolean {
  const half = window >> 1;
  const share = 1 / window;
  const last = start + window - 1;
  const base = y[last];
  const nextBase = y[last + window];
  const wholeTail = out[start + half];
  let head = 0;
  let tail = 0;
  let i = last;
  let back = last + window;
  // Four rows a turn take a third less time, because each turn checks the arrays anew.
  for (; back > last + 3; i += 4, back -= 4) {
    const done = i - half;
    const begun = back + half;
    out[done] = base + (out[done] + (head += y[i] - base)) * share;
    out[done + 1] = base + (out[done + 1] + (head += y[i + 1] - base)) * share;
    out[done + 2] = base + (out[done + 2] + (head += y[i + 2] - base)) * share;
    out[done + 3] = base + (out[done + 3] + (head += y[i + 3] - base)) * share;
    out[begun] = tail += y[back] - nextBase;
    out[begun - 1] = tail += y[back - 1] - nextBase;
    out[begun - 2] = tail += y[back - 2] - nextBase;
    out[begun - 3] = tail += y[back - 3] - nextBase;
  }
  for (; back > last; i++, back--) {
    out[i - half] = base + (out[i - half] + (head += y[i] - base)) * share;
    out[back + half] = tail += y[back] - nextBase;
  }
  return !Number.isNaN(wholeTail + head);
}

function averageAroundGaps(
  y: Float64Array,
  start: number,
  windows: number,
  counts: Float64Array,
  out: Float64Array,
  leverages?: Float64Array,
): void {
  const window = counts.length;
  const middle = start + (window >> 1);
  const tail = new Tally();
  for (let j = window - 1; j >= 0; j--) {
    tail.add(y[start + j]);
    counts[j] = tail.count;
    if (j < windows) out[middle + j] = tail.sum;
  }
  const head = new Tally();
  for (let j = 0; j < windows; j++) {
    if (j > 0) head.add(y[start + window - 1 + j]);
    const count = counts[j] + head.count;
    const base = counts[j] ? tail.base : head.base;
    out[middle + j] = base + (out[middle + j] + head.sum + head.count * (head.base - base)) / count;
    if (leverages) leverages[middle + j] = 1 / count;
  }
}

/** The windows that reach the row `end`, which hold 1, 3, 5, … rows. */
function averageEnd(
  y: Float64Array,
  end: number,
  inwards: 1 | -1,
  half: number,
  out: Float64Array,
  leverages?: Float64Array,
): void {
  const tally = new Tally();
  for (let j = 0; j < half; j++) {
    if (j > 0) tally.add(y[end + inwards * (2 * j - 1)]);
    tally.add(y[end + inwards * 2 * j]);
    out[end + inwards * j] = tally.base + tally.sum / tally.count;
    if (leverages) leverages[end + inwards * j] = 1 / tally.count;
  }
}

/** The count of the values that are not missing, and their sum about the first of them. */
class Tally {
  count = 0;
  base = 0;
  sum = 0;

  add(value: number): void {
    if (Number.isNaN(value)) return;
    if (this.count++ === 0) this.base = value;
    this.sum += value - this.base;
  }
}
