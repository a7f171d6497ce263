import type { Coordinates, PlacedAxis, PlacedPanel, Span } from "@curvesmith/plot";

/** A place on the canvas, in CSS pixels. */
export interface Spot {
  readonly x: number;
  readonly y: number;
}

/** A panel as it was painted, with the rows that can be picked in it. */
export interface PickablePanel extends PlacedPanel {
  readonly rows: Coordinates;
}

/** How near, in pixels, the pointer must come to a point. */
const reach = 10;

const covers = ({ left, top, right, bottom }: PlacedPanel, { x, y }: Spot) =>
  x >= left - reach / 2 && x <= right + reach / 2 && y >= top - reach / 2 && y <= bottom + reach / 2;

/** The panel under a spot. */
export const panelAt = (panels: readonly PickablePanel[], spot: Spot) => panels.find((panel) => covers(panel, spot));

/** The values at two pixels of an axis, in the axis's own direction. */
export function spanBetween({ pixels, toValue }: PlacedAxis, a: number, b: number): Span {
  return a < b === pixels[0] < pixels[1] ? [toValue(a), toValue(b)] : [toValue(b), toValue(a)];
}

/** Every row whose point is in a box, those hidden behind others too. */
export function rowsIn(panel: PickablePanel, from: Spot, to: Spot): number[] {
  const [[left, right], [bottom, top]] = (["x", "y"] as const).map((key) =>
    spanBetween(panel[key], from[key], to[key]).toSorted((a, b) => a - b),
  );
  const { x, y } = panel.rows;
  const rows: number[] = [];
  for (let row = 0; row < y.length; row++) {
    if (x[row] >= left && x[row] <= right && y[row] >= bottom && y[row] <= top) rows.push(row);
  }
  return rows;
}

/** Where a row's point is in a panel, if it is in view. */
export function spotOf(panel: PickablePanel, row: number): Spot | undefined {
  const spot = { x: panel.x.toPixel(panel.rows.x[row]), y: panel.y.toPixel(panel.rows.y[row]) };
  return covers(panel, spot) ? spot : undefined;
}

/** The row of the point nearest to a spot, if one is within reach. */
export function rowAt(panel: PickablePanel, { x, y }: Spot): number | undefined {
  let [nearest, least]: [number | undefined, number] = [undefined, reach];
  for (const row of rowsIn(panel, { x: x - reach, y: y - reach }, { x: x + reach, y: y + reach })) {
    const spot = spotOf(panel, row);
    const distance = spot ? Math.hypot(spot.x - x, spot.y - y) : Infinity;
    if (distance < least) [nearest, least] = [row, distance];
  }
  return nearest;
}

/** The next row in view at a greater (1) or lesser (-1) x than another, or the edge. Rows of equal x go in order. */
export function neighbour(panel: PickablePanel, from: number | undefined, direction: 1 | -1): number | undefined {
  const { x } = panel.rows;
  const precedes = (a: number, b: number) => direction * (x[a] - x[b] || a - b) < 0;
  let best: number | undefined;
  for (const row of rowsIn(panel, { x: panel.left, y: panel.top }, { x: panel.right, y: panel.bottom })) {
    if ((from === undefined || precedes(from, row)) && (best === undefined || precedes(row, best))) best = row;
  }
  return best;
}
