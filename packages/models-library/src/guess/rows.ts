import type { GuessRows } from "@curvesmith/core";
import { largestSize, pooled } from "@curvesmith/numerics";
import { type Axis, axisOf } from "../shared/axis.js";

/** The rows with x from -1 to 1 and y within ±1, which frees a guess from units and origin. */
export function standardised({ x: [x], y, weights }: GuessRows): GuessRows & { readonly axis: Axis } {
  const axis = axisOf([x[0], x[x.length - 1]]);
  const [t, scaled] = allocate(2, x.length);
  const largest = largestSize(y) || Number.MIN_VALUE;
  for (let i = 0; i < y.length; i++) {
    t[i] = (x[i] - axis.centre) * axis.scale;
    scaled[i] = y[i] / largest;
  }
  return { x: [t], y: scaled, weights, axis };
}

/** The rows with a positive x, and log(x) in its place. */
export function onLogarithmicX({ x: [x], y, weights }: GuessRows): GuessRows {
  const from = x.findLastIndex((value) => value <= 0) + 1;
  return { x: [x.subarray(from).map(Math.log)], y: y.subarray(from), weights: weights?.subarray(from) };
}

/** At most `most` rows, each the weighted mean of a run of neighbours. */
export function coarsened(rows: GuessRows, most: number): GuessRows {
  const run = Math.ceil(rows.y.length / most);
  if (run <= 1) return rows;
  const [x, y, weights] = [0, 1, 2].map(() => new Float64Array(Math.ceil(rows.y.length / run)));
  for (let i = 0; i < rows.y.length; i++) {
    const bin = Math.floor(i / run);
    const weight = rows.weights ? rows.weights[i] : 1;
    const share = weight / (weights[bin] += weight);
    x[bin] += share * (rows.x[0][i] - x[bin]);
    y[bin] += share * (rows.y[i] - y[bin]);
  }
  return { x: [x], y, weights };
}

/** `count` columns of `length` zeros. */
export function allocate(count: number, length: number): Float64Array[] {
  const columns: Float64Array[] = [];
  for (let j = 0; j < count; j++) columns.push(pooled(length));
  return columns;
}
