import { createProblem, mention, phrase } from "@curvesmith/core";
import { textOf } from "../cells/cell.js";
import type { ReadOptions } from "../table.js";
import { Grid } from "./grid.js";
import { filledWidth, findLayout, type Layout, type RawRow } from "./layout.js";
import { isBracketed } from "./units.js";

/** The header is looked for in this many rows. */
const layoutRows = 500;

/** The caller's words for a missing value, as they are compared. */
export const missingWords = ({ missing = [] }: ReadOptions): string[] =>
  missing.map((word) => word.trim().toLowerCase());

/** An empty grid with the names and units that the layout found. */
export function gridFor({ header, units, doubt, width }: Layout, place: Grid["place"]): Grid {
  const grid = new Grid(place);
  grid.hasHeader = header !== undefined;
  for (let j = 0; j < Math.max(width, filledWidth(header?.cells ?? [])); j++) {
    const unit = textOf(units?.cells[j]);
    grid.addColumn(textOf(header?.cells[j])).unit = isBracketed(unit) ? unit.slice(1, -1).trim() : unit;
  }
  if (header && doubt) {
    const message = phrase`The names were taken from ${place} ${header.line}, though it ${doubt}. If that is wrong, use ${mention.option("skip")} or ${mention.option("header", false)}.`;
    grid.warnings.push(createProblem("header-guessed", message));
  }
  return grid;
}

/** A grid from rows whose cells are already apart, as in a sheet. The first rows may be a title, a header and units. */
export function gridFromRows(rows: Iterable<RawRow>, options: ReadOptions): Grid {
  const first: RawRow[] = [];
  let grid: Grid | undefined;

  function add(to: Grid, { cells, line }: RawRow): void {
    while (to.columns.length < cells.length) to.addColumn("");
    to.addRow(cells, line);
  }

  function begin(): Grid {
    const width = Math.max(0, ...first.map((row) => row.cells.length));
    const padded = first.map(({ cells, line }) => ({ cells: Array.from({ length: width }, (_, j) => cells[j]), line }));
    const layout = findLayout(padded, options.header, missingWords(options));
    const begun = gridFor(layout, "row");
    for (const row of first.slice(layout.start)) add(begun, row);
    return begun;
  }

  for (const row of rows) {
    if (row.line <= (options.skip ?? 0) || !filledWidth(row.cells)) continue;
    if (grid) add(grid, row);
    else if (first.push(row) === layoutRows) grid = begin();
  }
  return grid ?? begin();
}
