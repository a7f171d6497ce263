import { linearMap } from "../axis/axis.js";
import type { LineStyle } from "../options.js";
import type { BandMark, Coordinates, MarkStyle, PointsMark } from "../scene.js";
import { path, polyline, type Box, type Pixel, type PlacedPanel, type Shape } from "./drawing.js";

/** The default width of a curve, and of a line that joins rows. */
export const curveWidth = 1.75;
export const joinWidth = 1;
/** Dashes and gaps, in widths of the line. */
const dashPatterns: Partial<Record<LineStyle, number[]>> = {
  dashed: [4, 2.6],
  dotted: [0.1, 2.2],
  dashdot: [4.5, 2.2, 0.1, 2.2],
};
export const bandOpacity = 0.16;
const columnsPerPixel = 2;
/** How far, in pixels, a simplified line may stray. */
const tolerance = 0.05;
/** Lines are cut this far outside a panel, which is beyond the widest stroke. */
const overshoot = 25;

/**
 * A run clipped to a box (Sutherland and Hodgman, 1974): what is outside follows the edge. Renderers go wrong on huge
 * coordinates, and dashes along them take long to draw.
 */
function clipped(run: readonly Pixel[], { left, right, top, bottom }: Box): readonly Pixel[] {
  if (run.every(([x, y]) => x >= left && x <= right && y >= top && y <= bottom)) return run;
  const along = (points: readonly Pixel[], axis: 0 | 1, low: number, high: number) =>
    points.flatMap((to, i): Pixel[] => {
      const from = points[i - 1] ?? to;
      const at = (value: number, other: number): Pixel => (axis ? [other, value] : [value, other]);
      const edges = (to[axis] > from[axis] ? [low, high] : [high, low]).filter(
        (edge) => from[axis] < edge !== to[axis] < edge,
      );
      const cuts = edges.map((edge) =>
        at(edge, from[1 - axis] + (to[1 - axis] - from[1 - axis]) * ((edge - from[axis]) / (to[axis] - from[axis]))),
      );
      return [...cuts, at(Math.max(low, Math.min(high, to[axis])), to[1 - axis])];
    });
  return along(along(run, 0, left - overshoot, right + overshoot), 1, top - overshoot, bottom + overshoot);
}

/** Drops the points that lie within the tolerance of the line without them (Douglas and Peucker, 1973). */
function simplified(points: readonly Pixel[]): Pixel[] {
  const keep = new Set([0, points.length - 1]);
  const pending = [[0, points.length - 1]];
  for (let range; (range = pending.pop());) {
    const [[x0, y0], [x1, y1]] = range.map((i) => points[i]);
    const [dx, dy] = [x1 - x0, y1 - y0];
    let [farthest, greatest] = [-1, tolerance ** 2];
    for (let i = range[0] + 1; i < range[1]; i++) {
      const x = points[i][0] - x0;
      const y = points[i][1] - y0;
      const along = Math.max(0, Math.min(1, (x * dx + y * dy) / (dx * dx + dy * dy) || 0));
      const squared = (x - along * dx) ** 2 + (y - along * dy) ** 2;
      if (squared <= greatest) continue;
      farthest = i;
      greatest = squared;
    }
    if (farthest < 0) continue;
    keep.add(farthest);
    pending.push([range[0], farthest], [farthest, range[1]]);
  }
  return points.filter((_, i) => keep.has(i));
}

/**
 * Of the points that follow each other in a narrow column, the first, lowest, highest and last, which draw the same line
 * (Jugel et al., "M4", 2014). `across` is in pixels. The ends of each break are kept too.
 */
export function visiblePoints(across: Float64Array, y: Float64Array): number[] {
  const columnOf = (i: number) => (Number.isFinite(y[i]) ? Math.floor(across[i] * columnsPerPixel) : Infinity);
  const kept: number[] = [];
  for (let first = 0, last = 0; first < y.length; first = ++last) {
    const column = columnOf(first);
    let low = first;
    let high = first;
    while (last + 1 < y.length && columnOf(last + 1) === column) {
      if (y[++last] < y[low]) low = last;
      if (y[last] > y[high]) high = last;
    }
    for (const i of [first, Math.min(low, high), Math.max(low, high), last]) if (i !== kept.at(-1)) kept.push(i);
  }
  return kept;
}

/** The unbroken runs of a path, in pixels, with no more points than can be seen. */
export function runsOf({ x, y }: Coordinates, panel: PlacedPanel): Pixel[][] {
  const [across, down] = [x.map(panel.x.toPixel), y.map(panel.y.toPixel)];
  const runs: Pixel[][] = [[]];
  for (const i of visiblePoints(across, down)) {
    if (Number.isFinite(across[i]) && Number.isFinite(down[i])) runs[runs.length - 1].push([across[i], down[i]]);
    else runs.push([]);
  }
  return runs.filter((run) => run.length).map((run) => simplified(clipped(run, panel)));
}

/**
 * M4 for rows in any order, without sorting them: the leftmost, lowest, highest and rightmost of each column, in
 * ascending x. One more column on each side holds all that is out of view there.
 */
export function columnExtremes(rows: Pick<PointsMark, "x" | "y" | "only">, axis: PlacedPanel["x"]): Coordinates {
  const { x, y, only } = rows;
  const columns = Math.ceil((axis.pixels[1] - axis.pixels[0]) * columnsPerPixel);
  const { isLog, slope, origin } = linearMap(axis, columns);
  const extremes = new Int32Array(4 * (columns + 2)).fill(-1);
  for (let i = 0; i < x.length; i++) {
    const value = isLog ? Math.log(x[i]) : x[i];
    if (!Number.isFinite(value) || !Number.isFinite(y[i]) || (only && only.mask[i] !== only.value)) continue;
    const column = (value - origin) * slope;
    const at = (column < 0 ? 0 : column > columns ? columns + 1 : (column | 0) + 1) << 2;
    if (extremes[at] < 0) extremes.fill(i, at, at + 4);
    if (x[i] < x[extremes[at]]) extremes[at] = i;
    if (y[i] < y[extremes[at + 1]]) extremes[at + 1] = i;
    if (y[i] > y[extremes[at + 2]]) extremes[at + 2] = i;
    if (x[i] >= x[extremes[at + 3]]) extremes[at + 3] = i;
  }
  const kept = [...new Set(extremes)].filter((i) => i >= 0).sort((a, b) => x[a] - x[b] || a - b);
  return { x: Float64Array.from(kept, (i) => x[i]), y: Float64Array.from(kept, (i) => y[i]) };
}

/** Strokes runs of points in a style. */
export function lineShapes(runs: readonly (readonly Pixel[])[], style: MarkStyle): Shape[] {
  const { color, line = "solid", lineWidth: width = curveWidth } = style;
  const dashes = dashPatterns[line]?.map((length) => length * width);
  return line === "none" ? [] : path(runs.map(polyline).join(""), { role: "line", color, width, dashes, round: true });
}

/** The outline of each unbroken part of a band. On a log axis, a bound below zero is off the bottom. */
export function outlinesOf({ x, lower, upper }: BandMark, panel: PlacedPanel): Pixel[][] {
  const hasPlace = (value: number) => Number.isFinite(panel.y.toPixel(value));
  const [below, above] = [lower, upper].map((edge) => {
    const y = edge.map((value, i) =>
      Number.isFinite(lower[i]) && hasPlace(upper[i]) ? (hasPlace(value) ? value : Number.MIN_VALUE) : NaN,
    );
    return runsOf({ x, y }, panel);
  });
  return below.map((run, k) => [...run, ...(above[k] ?? []).toReversed()]);
}
