import { placeAxis } from "../axis/axis.js";
import type { Axis, Coordinates } from "../scene.js";

/** The most ends, and the most jumps, that are examined on one curve. */
const mostGaps = 200;
/** Enough to place a pole or an end far within a pixel. */
const bisections = 24;
/** A jump that grows by this factor as its gap closes is a pole. */
const poleGrowth = 100;
/** The fractional part of the golden ratio, whose multiples spread evenly. */
const golden = 0.6180339887;

/** A curve's values at several x. */
type Evaluate = (x: Float64Array) => Float64Array;

/** `count` values from end to end of an axis, evenly spaced but for a jitter that prevents aliasing. */
export function samplesAlong({ domain, scale }: Pick<Axis, "domain" | "scale">, count: number): Float64Array {
  const { toValue } = placeAxis({ domain, scale, label: "" }, [0, count - 1]);
  const x = new Float64Array(count).map((_, i) => toValue(i + ((i * i * golden) % 1) - 0.5));
  [x[0], x[count - 1]] = domain;
  return x;
}

/** The gaps that may hide something: where the curve ends, or jumps against the trend on both sides as across a pole. */
function suspectGaps(y: Float64Array): number[] {
  const rise = (i: number) => y[i + 1] - y[i];
  const [ends, jumps]: number[][] = [[], []];
  for (let i = 0; i + 1 < y.length; i++) {
    if (Number.isFinite(y[i]) !== Number.isFinite(y[i + 1])) ends.push(i);
    else if (rise(i) * rise(i - 1) < 0 && rise(i) * rise(i + 1) < 0) jumps.push(i);
  }
  jumps.sort((a, b) => Math.abs(rise(b)) - Math.abs(rise(a)));
  return [...ends.slice(0, mostGaps), ...jumps.slice(0, mostGaps)].sort((a, b) => a - b);
}

/** Bisects each gap, all at once, toward the end of the curve or the greater jump. */
function bisectGaps(evaluate: Evaluate, { x, y }: Coordinates, gaps: readonly number[]): Coordinates[] {
  const [left, right] = [0, 1].map((side) => ({
    x: Float64Array.from(gaps, (i) => x[i + side]),
    y: Float64Array.from(gaps, (i) => y[i + side]),
  }));
  for (let step = 0; step < bisections && gaps.length; step++) {
    const middle = left.x.map((value, k) => value / 2 + right.x[k] / 2);
    evaluate(middle).forEach((value, k) => {
      const [before, after] = [left.y[k], right.y[k]];
      const atEnd = !Number.isFinite(before) || !Number.isFinite(after);
      const movesLeft = atEnd
        ? Number.isFinite(value) === Number.isFinite(before)
        : Math.abs(value - before) < Math.abs(after - value);
      const side = movesLeft ? left : right;
      [side.x[k], side.y[k]] = [middle[k], value];
    });
  }
  return [left, right];
}

/**
 * A curve at the points of a fine grid and at `extra`, where a feature too narrow for the grid would be. It is
 * followed to the edge of its domain, and broken at each pole.
 */
export function sampleCurve(evaluate: Evaluate, grid: Float64Array, extra: Float64Array) {
  const inside = extra.filter((value) => value > grid[0] && value < grid[grid.length - 1]);
  const all = new Float64Array(grid.length + inside.length);
  all.set(grid);
  all.set(inside, grid.length);
  const x = all.sort().filter((value, i) => value !== all[i - 1]);
  const y = evaluate(x);
  const gaps = suspectGaps(y);
  const [left, right] = bisectGaps(evaluate, { x, y }, gaps);
  const [xs, ys]: number[][] = [[], []];
  let [k, unbounded] = [0, false];
  for (let i = 0; i < x.length; i++) {
    xs.push(x[i]);
    ys.push(y[i]);
    if (gaps[k] !== i) continue;
    // Across a pole the jump grows as the gap closes. Anywhere else it shrinks, or stays.
    const isPole = Math.abs(right.y[k] - left.y[k]) > poleGrowth * Math.abs(y[i + 1] - y[i]);
    if (isPole || !Number.isFinite(left.y[k] + right.y[k])) {
      xs.push(left.x[k], left.x[k], right.x[k]);
      ys.push(left.y[k], NaN, right.y[k]);
      unbounded ||=
        isPole ||
        !Number.isNaN(left.y[k] + right.y[k]) ||
        [left, right].some((side) => Math.abs(side.y[k]) > poleGrowth * Math.abs(y[i] || y[i + 1]));
    }
    k++;
  }
  return { x: Float64Array.from(xs), y: Float64Array.from(ys), unbounded };
}
