import { thinPoints } from "./thin.js";
import { cachedFor } from "../state/identity.js";
import type { Axis, Span } from "./axis.js";
import { dashes, isStroked, markerPath } from "./markers.js";
import type { BandLayer, Frame, SeriesLayer } from "./scene.js";

type Context = CanvasRenderingContext2D;

/** From this many visible points on, markers are plain specks, which are far quicker to draw. */
const crowd = 4000;

const logarithms = cachedFor((values: Float64Array) => values.map(Math.log10));

/** A canvas draws badly what lies very far outside it. */
const nearby = (pixel: number) => Math.max(-1e4, Math.min(1e4, pixel));

/** The rows worth drawing: one for each occupied cell of the screen. */
function visibleRows({ x, y }: Frame, layer: SeriesLayer): Uint32Array {
  const cell = layer.x.length > crowd ? 2 : 1;
  const values = (axis: Axis, column: Float64Array) => (axis.scale === "log" ? logarithms(column) : column);
  const span = ({ scale, span: [min, max] }: Axis): Span =>
    scale === "log" ? [Math.log10(min), Math.log10(max)] : [min, max];
  const cells = ({ pixels }: Axis) => Math.max(1, Math.abs(pixels[1] - pixels[0]) / cell);
  return thinPoints(values(x, layer.x), values(y, layer.y), {
    x: span(x),
    y: span(y),
    columns: cells(x),
    rows: cells(y),
  });
}

function paintMarkers(context: Context, frame: Frame, layer: SeriesLayer, rows: Uint32Array): void {
  const { x, y } = frame;
  if (rows.length > crowd) {
    for (const row of rows)
      context.fillRect(Math.round(x.toPixel(layer.x[row])) - 1, Math.round(y.toPixel(layer.y[row])) - 1, 2.5, 2.5);
    return;
  }
  const stroked = isStroked(layer.marker);
  const radius = stroked && rows.length <= 150 ? 3.5 : rows.length > 600 ? 1.6 : rows.length > 150 ? 2.2 : 3.1;
  const marker = new Path2D(markerPath(layer.marker, radius));
  const { a: ratio } = context.getTransform();
  context.lineWidth = 1.5;
  context.setLineDash([]);
  for (const row of rows) {
    context.setTransform(ratio, 0, 0, ratio, ratio * x.toPixel(layer.x[row]), ratio * y.toPixel(layer.y[row]));
    if (stroked) context.stroke(marker);
    else context.fill(marker);
  }
}

/** The rows that have an x, ascending in it, or `undefined` if they come that way. */
const orderOf = cachedFor((x: Float64Array) => {
  if (x.every((value, row) => !row || value >= x[row - 1])) return undefined;
  return Uint32Array.from(x.keys())
    .filter((row) => !Number.isNaN(x[row]))
    .sort((a, b) => x[a] - x[b]);
});

/** A long line as its least and greatest value in each column of pixels, which needs no sorting. */
function traceEnvelope(context: Context, { x, y }: Frame, layer: SeriesLayer): boolean {
  const [left, width] = [x.pixels[0], Math.ceil(x.pixels[1] - x.pixels[0]) + 1];
  const [low, high] = [new Float64Array(width).fill(Infinity), new Float64Array(width).fill(-Infinity)];
  const [from, to] = x.span;
  let count = 0;
  for (let row = 0; row < layer.x.length; row++) {
    if (!(layer.x[row] >= from && layer.x[row] <= to)) continue;
    const column = Math.round(x.toPixel(layer.x[row]) - left);
    if (layer.y[row] < low[column]) low[column] = layer.y[row];
    if (layer.y[row] > high[column]) high[column] = layer.y[row];
    count++;
  }
  if (count < crowd) return false;
  low.forEach((least, column) => {
    if (least > high[column]) return;
    context.lineTo(left + column, nearby(y.toPixel(least)));
    context.lineTo(left + column, nearby(y.toPixel(high[column])));
  });
  return true;
}

function traceLine(context: Context, { x, y }: Frame, layer: SeriesLayer): void {
  const order = orderOf(layer.x);
  const count = order?.length ?? layer.x.length;
  const rowAt = (place: number) => (order ? order[place] : place);
  const [bottom, top] = y.pixels;
  let last = NaN;
  for (let place = 0; place < count; place++) {
    if (layer.x[rowAt(place + 1)] < x.span[0]) continue;
    if (layer.x[rowAt(place - 1)] > x.span[1]) break;
    const row = rowAt(place);
    const [across, down] = [x.toPixel(layer.x[row]), nearby(y.toPixel(layer.y[row]))];
    // A leap from beyond one edge to beyond the other is a pole, not a stroke.
    const leaps = (last < top && down > bottom) || (last > bottom && down < top);
    if (Number.isNaN(last) || leaps) context.moveTo(across, down);
    else context.lineTo(across, down);
    last = down;
  }
}

/** Paints a series, and notes in the frame which of its rows can be picked. */
export function paintSeries(context: Context, frame: Frame, layer: SeriesLayer): void {
  context.globalAlpha = layer.opacity ?? 1;
  context.fillStyle = context.strokeStyle = layer.color;
  if (layer.line !== "none") {
    context.lineWidth = layer.width ?? 1.5;
    context.setLineDash(dashes[layer.line]);
    context.beginPath();
    if (layer.x.length <= crowd || !traceEnvelope(context, frame, layer)) traceLine(context, frame, layer);
    context.stroke();
  }
  if (layer.marker === "none" && !layer.pickable) return;
  const rows = visibleRows(frame, layer);
  if (layer.pickable) frame.shown.push({ layer, rows });
  if (layer.marker !== "none") paintMarkers(context, frame, layer, rows);
}

/** Paints a band, in pieces where its bounds are not finite. */
export function paintBand(context: Context, { x, y }: Frame, layer: BandLayer): void {
  const down = (value: number) => (y.scale === "log" && value <= 0 ? 1e4 : nearby(y.toPixel(value)));
  const known = (i: number) => Number.isFinite(layer.lower[i]) && Number.isFinite(layer.upper[i]);
  context.beginPath();
  for (let start = 0, end = 0; start < layer.x.length; start = ++end) {
    while (known(end)) end++;
    if (end === start) continue;
    context.moveTo(x.toPixel(layer.x[start]), down(layer.upper[start]));
    for (let i = start; i < end; i++) context.lineTo(x.toPixel(layer.x[i]), down(layer.upper[i]));
    for (let i = end - 1; i >= start; i--) context.lineTo(x.toPixel(layer.x[i]), down(layer.lower[i]));
  }
  context.globalAlpha = 0.16;
  context.fillStyle = layer.color;
  context.fill();
}
