import { createProblem, mention, phrase } from "@curvesmith/core";
import { textOf } from "../cells/cell.js";
import type { RawRow } from "../cells/value.js";
import type { ReadOptions } from "../table.js";
import { Grid } from "./grid.js";
import { filledWidth, findLayout, type Layout } from "./layout.js";
import { runsAcross, transposed } from "./transpose.js";
import { isBracketed } from "./units.js";

/** The header is looked for in this many rows. */
const layoutRows = 500;

/** An empty grid with the names and units that the layout found. */
export function gridFor(
  { header, units, doubt, width, sampling, settings = [] }: Layout,
  place: Grid["place"],
  { text }: ReadOptions,
): Grid {
  const grid = new Grid(place, text);
  grid.hasHeader = header !== undefined;
  for (let j = 0; j < Math.max(width, filledWidth(header?.cells ?? [])); j++) {
    const unit = textOf(units?.cells[j]);
    grid.addColumn(textOf(header?.cells[j])).unit = isBracketed(unit) ? unit.slice(1, -1).trim() : unit;
  }
  grid.sampling = sampling;
  for (const j of settings) if (grid.columns[j]) grid.columns[j].holdsSettings = true;
  if (header && doubt) {
    const message = phrase`The names were taken from ${place} ${header.line}, though it ${doubt}. If that is wrong, use ${mention.option("skip")} or ${mention.option("header", false)}.`;
    grid.warnings.push(createProblem("header-guessed", message));
  }
  return grid;
}

/**
 * A grid from rows whose cells are already apart, as in a sheet. The first rows may be a title, a header and units.
 * `byProgram` says that a program wrote them, for which 0, 1, 2 is a likely header.
 */
export function gridFromRows(rows: Iterable<RawRow>, options: ReadOptions, byProgram = false): Grid {
  const first: RawRow[] = [];
  let grid: Grid | undefined;

  function begin(): Grid {
    const width = Math.max(0, ...first.map((row) => row.cells.length));
    const padded = first.map(({ cells, line }) => ({ cells: Array.from({ length: width }, (_, j) => cells[j]), line }));
    const layout = findLayout(padded, options, byProgram);
    const begun = gridFor(layout, "row", options);
    for (const { cells, line } of first.slice(layout.start)) begun.addWideRow(cells, line);
    return begun;
  }

  for (const row of rows) {
    if (row.line <= (options.skip ?? 0) || !filledWidth(row.cells)) continue;
    if (grid) grid.addWideRow(row.cells, row.line);
    else if (first.push(row) === layoutRows && !options.transpose) grid = begin();
  }
  return grid ?? gridAcross(first, options) ?? begin();
}

/** The grid of a whole table whose series run along its rows, if they do. */
export function gridAcross(rows: readonly RawRow[], options: ReadOptions): Grid | undefined {
  const series = options.transpose
    ? rows
    : options.transpose === false || options.header
      ? undefined
      : runsAcross(rows);
  if (!series) return undefined;
  const grid = gridFromRows(transposed(series), { ...options, skip: 0, transpose: false });
  grid.isTransposed = true;
  const message = phrase`Each row was read as a column. If that is wrong, use ${mention.option("transpose", false)}.`;
  if (!options.transpose && series.length > 2) grid.warnings.push(createProblem("transposed", message));
  return grid;
}
