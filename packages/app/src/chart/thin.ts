/** The part of the plane that is shown, cut into cells of about the size of a marker. */
export interface ThinningGrid {
  readonly x: readonly [min: number, max: number];
  readonly y: readonly [min: number, max: number];
  /** How many cells there are across, and up. */
  readonly columns: number;
  readonly rows: number;
}

/**
 * The indices, ascending, of the first point in each occupied cell. They look like the whole cloud, and a lone outlier
 * is always among them. Points that are missing or outside the grid are left out. For a log axis, pass logarithms.
 */
export function thinPoints(x: ArrayLike<number>, y: ArrayLike<number>, grid: ThinningGrid): Uint32Array {
  const [columns, rows] = [Math.ceil(grid.columns), Math.ceil(grid.rows)];
  const [[left, right], [bottom, top]] = [grid.x, grid.y];
  const [xScale, yScale] = [columns / (right - left || 1), rows / (top - bottom || 1)];
  const occupied = new Uint8Array((columns + 1) * (rows + 1));
  const kept = new Uint32Array(Math.min(x.length, occupied.length));
  let count = 0;
  for (let i = 0; i < x.length; i++) {
    if (!(x[i] >= left && x[i] <= right && y[i] >= bottom && y[i] <= top)) continue;
    const cell = Math.floor((x[i] - left) * xScale) * (rows + 1) + Math.floor((y[i] - bottom) * yScale);
    if (occupied[cell]) continue;
    occupied[cell] = 1;
    kept[count++] = i;
  }
  return kept.slice(0, count);
}
