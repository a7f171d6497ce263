import { parseCell } from "../cells/cell.js";
import { isNumber, isValue, Tag, type RawRow } from "../cells/value.js";
import { checkSize } from "./grid.js";
import { filledWidth } from "./layout.js";

/** A table of more rows is never transposed unasked. */
export const mostSeries = 10;

/**
 * The series of a table that has a few long rows of values, each perhaps after its name, as MATLAB saves row vectors.
 * Three rows or more could be as many observations, so they must be much longer, and the first in order.
 */
export function runsAcross(rows: readonly RawRow[]): readonly RawRow[] | undefined {
  const series = rows.slice(
    Math.max(
      0,
      rows.findIndex((row) => filledWidth(row.cells) > 1),
    ),
  );
  if (!series.length || series.length > mostSeries) return undefined;
  const width = filledWidth(series[0].cells);
  const from = series.every((row) => parseCell(row.cells[0]).tag === Tag.word) ? 1 : 0;
  if (width - from < (series.length > 2 ? 2 * series.length + 2 : 4)) return undefined;
  const parsed = series.map((row) => Array.from(row.cells.slice(from, width), parseCell));
  const areValues = parsed.every(
    (cells) =>
      isValue(cells[0]?.tag) &&
      cells.every(({ tag }) => tag <= Tag.missing || (isValue(tag) && isNumber(tag) === isNumber(cells[0].tag))),
  );
  if (!areValues || series.some((row) => filledWidth(row.cells) > width || row.cells.length < width)) return undefined;
  const runs = (sign: number) => parsed[0].every(({ value }, j, all) => !j || sign * (value - all[j - 1].value) > 0);
  return series.length <= 2 || runs(1) || runs(-1) ? series : undefined;
}

/** The columns of these rows as rows, numbered from 1. */
export function* transposed(rows: readonly RawRow[]): Generator<RawRow, void, undefined> {
  const width = rows.reduce((most, row) => Math.max(most, row.cells.length), 0);
  checkSize(width, rows.length);
  for (let j = 0; j < width; j++) yield { cells: rows.map((row) => row.cells[j]), line: j + 1 };
}
