import type { Mark } from "../scene.js";
import type { Theme } from "../theme.js";
import { path, polyline, type Box, type Pixel, type PlacedPanel, type Shape } from "./drawing.js";
import { bandShapes, columnExtremes, lineShapes, outlinesOf, runsOf } from "./lines.js";
import { errorBarShapes, errorBarsOf, pixelNear, pointShapes } from "./points.js";
import { text } from "./text.js";

/** The width of a line that joins rows, unless its style has one. */
export const joinWidth = 1;

/** A mark in pixels. */
export interface PlacedMark {
  readonly shapes: readonly Shape[];
  /** Whether a legend in this box would hide any of it. */
  overlaps(box: Box): boolean;
}

const contains = (box: Box, x: number, y: number) => x >= box.left && x <= box.right && y >= box.top && y <= box.bottom;

/** Whether a segment passes through a box (Liang and Barsky, 1984). */
function crosses([x0, y0]: Pixel, [x1, y1]: Pixel, box: Box): boolean {
  const along = (from: number, to: number, low: number, high: number) =>
    [(low - from) / (to - from), (high - from) / (to - from)].sort((a, b) => a - b);
  const [across, down] = [along(x0, x1, box.left, box.right), along(y0, y1, box.top, box.bottom)];
  return Math.max(0, across[0], down[0]) <= Math.min(1, across[1], down[1]);
}

const closed = (rings: readonly Pixel[][]) => rings.map((ring) => `${polyline(ring)}Z`).join("");

/** The shapes of a mark in a panel. */
export function placeMark(mark: Mark, panel: PlacedPanel, { adapt }: Theme): PlacedMark {
  const { left, top, right, bottom, x, y } = panel;
  const clipped = (shapes: Shape[], runs: readonly Pixel[][]): PlacedMark => ({
    shapes: shapes.length ? [{ kind: "group", clip: { left, top, right, bottom }, shapes }] : [],
    overlaps: (box) => runs.some((run) => run.some((point, i) => i > 0 && crosses(run[i - 1], point, box))),
  });
  switch (mark.kind) {
    case "points": {
      const style = { lineWidth: joinWidth, ...mark.style, color: adapt(mark.style.color) };
      const joined = (style.line ?? "none") === "none" ? [] : runsOf(columnExtremes(mark, x), panel);
      const bars = errorBarsOf(mark, panel);
      const lines = clipped([...errorBarShapes(bars, style.color), ...lineShapes(joined, style)], [...bars, ...joined]);
      // Markers are not clipped, so that one on the edge is whole.
      const { shapes, rows } = pointShapes({ ...mark, style }, panel);
      return {
        shapes: [...lines.shapes, ...shapes],
        overlaps: (box) =>
          lines.overlaps(box) || rows.some((i) => contains(box, x.toPixel(mark.x[i]), y.toPixel(mark.y[i]))),
      };
    }
    case "line": {
      const runs = runsOf(mark, panel);
      return clipped(lineShapes(runs, { ...mark.style, color: adapt(mark.style.color) }), runs);
    }
    case "band": {
      const rings = outlinesOf(mark, panel);
      return clipped(bandShapes(closed(rings), adapt(mark.color)), rings);
    }
    case "area": {
      // A filled path stands for a value on a colour scale, so no theme may change its colour.
      const rings = runsOf(mark, panel);
      return clipped(path(closed(rings), { role: "area", color: mark.color, opacity: mark.opacity }), rings);
    }
    case "bars": {
      const rings = mark.bars.map((bar): Pixel[] => {
        const [x0, x1] = bar.x.map((end) => pixelNear(x, end));
        const [y0, y1] = bar.y.map((end) => pixelNear(y, end));
        return [x0, x1, x1, x0].map((across, k) => [across, k < 2 ? y0 : y1]);
      });
      return clipped(path(closed(rings), { role: "bars", color: adapt(mark.color), opacity: mark.opacity }), rings);
    }
    case "text": {
      const at = [x.toPixel(mark.x), y.toPixel(mark.y)] as const;
      return {
        shapes: contains(panel, ...at) ? [text(mark.text, ...at, mark.anchor)] : [],
        overlaps: (box) => contains(box, ...at),
      };
    }
  }
}
