import { parseCell, textOf } from "../cells/cell.js";
import { isNumber, isValue, Tag, type RawCell } from "../cells/value.js";
import { isBracketed, isUnit } from "./units.js";

/** How many rows decide which columns are numeric: evenly spaced ones, and the last. Empirical. */
const sampled = { throughout: 60, atEnd: 20 };

/** One row as a format hands it over. */
export interface RawRow {
  readonly cells: readonly (RawCell | undefined)[];
  readonly line: number;
}

/** Where the table is, among the first rows of a file. */
export interface Layout {
  /** The index of the first row of data. */
  readonly start: number;
  readonly header?: RawRow;
  readonly units?: RawRow;
  /** Set when the header was a guess. It says why. */
  readonly doubt?: string;
  /** The usual number of cells in a row of data. */
  readonly width: number;
}

/** The most frequent item. Of equally frequent ones, the greatest. */
export function commonest(items: readonly number[]): number {
  const counts = new Map<number, number>();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 0;
}

/** At most `count` items, evenly spaced. */
export function spread<T>(items: readonly T[], count: number): T[] {
  const step = Math.max(1, items.length / count);
  return Array.from({ length: Math.min(count, items.length) }, (_, i) => items[Math.floor(i * step)]);
}

/** The number of cells up to the last that is not empty. */
export function filledWidth(cells: RawRow["cells"]): number {
  return cells.findLastIndex((cell) => parseCell(cell).tag !== Tag.empty) + 1;
}

const tagsOf = (row: RawRow): number[] => Array.from(row.cells, (cell) => parseCell(cell).tag);

/** The columns that mostly hold values, and the usual width of a row, judged by the rows that have any value. */
function profile(rows: readonly RawRow[]): { numeric: number[]; width: number } {
  const sample = spread(rows, sampled.throughout).map(tagsOf);
  // Settings above a short table can outnumber its rows, so rows of values alone are preferred.
  const pure = rows
    .slice(-sampled.atEnd)
    .map(tagsOf)
    .filter((tags) => !tags.includes(Tag.word) && tags.filter(isValue).length > 1);
  const withValues = sample.filter((tags) => tags.some(isValue));
  const body = pure.length >= 3 ? [...withValues.filter((tags) => !tags.includes(Tag.word)), ...pure] : withValues;
  const width = commonest((body.length ? body : sample).map((tags) => tags.length));
  const usual = body.filter((tags) => tags.length === width);
  const numeric = Array.from({ length: width }, (_, j) => j).filter((j) => {
    const values = usual.filter((tags) => isValue(tags[j])).length;
    return values > 0 && values >= usual.filter((tags) => tags[j] === Tag.word).length;
  });
  return { numeric, width };
}

function looksLikeUnits(row: RawRow, numeric: readonly number[]): boolean {
  const texts = numeric.map((j) => textOf(row.cells[j])).filter(Boolean);
  const known = texts.filter((text) => isBracketed(text) || isUnit(text));
  return known.length > texts.length / 2 || known.some(isBracketed);
}

/** pandas numbers the columns from 0 when they have no names, and leaves the corner empty. */
function isNumberedHeader({ cells }: RawRow): boolean {
  return cells.length > 2 && Array.from(cells).every((cell, j) => textOf(cell) === (j ? String(j - 1) : ""));
}

/**
 * Finds the header and the first row of data among rows that are neither empty nor comments.
 *
 * It finds the first row that is plainly data and walks up from there: past rows of data that have a fault, then a
 * row of units, to the header. What is above that is a title.
 */
export function findLayout(
  rows: readonly RawRow[],
  header: boolean | undefined,
  extraMissing: readonly string[],
): Layout {
  const { numeric, width } = profile(rows);
  const count = (row: RawRow, test: (tag: number) => boolean) =>
    numeric.filter(
      (j) => !extraMissing.includes(textOf(row.cells[j]).toLowerCase()) && test(parseCell(row.cells[j]).tag),
    ).length;
  const words = (row: RawRow) => count(row, (tag) => tag === Tag.word);
  const values = (row: RawRow) => count(row, isValue);
  const names = (row: RawRow) => count(row, (tag) => tag !== Tag.empty);
  const adjacent = (index: number) => rows[index].line + 1 === rows[index + 1].line;
  const isNameRow = (row: RawRow) =>
    words(row) > 0 && (!values(row) || row.cells.every((cell) => !textOf(cell) || isBracketed(textOf(cell))));
  const isTitle = (row: RawRow) => filledWidth(row.cells) === 1 && numeric.length > 1;
  // A header that holds numbers starts with a word, so "0.1, OVER" is a row of data with a fault.
  const isFaulty = (row: RawRow) =>
    !header &&
    row.cells.length === width &&
    !isTitle(row) &&
    isNumber(parseCell(row.cells[numeric[0]]).tag) &&
    !tagsOf(row).slice(0, numeric[0]).includes(Tag.word);

  const plain = rows.findIndex((row) => !words(row) && values(row) >= Math.min(2, numeric.length));
  if (!numeric.length || plain < 0) {
    return header === false || !rows.length || (!header && numeric.length && !isNameRow(rows[0]))
      ? { start: 0, width }
      : { start: 1, header: rows[0], width };
  }
  if (header !== false && isNumberedHeader(rows[plain])) return { start: plain + 1, header: rows[plain], width };

  let start = plain;
  const isData = (index: number) =>
    !isNameRow(rows[index]) && (!words(rows[index]) || adjacent(index) || isFaulty(rows[index]));
  while (start > 0 && isData(start - 1)) start--;
  if (header === false) return { start, width };
  let last = start - 1;
  const isDashes = (row: RawRow) => names(row) > 1 && row.cells.every((cell) => /^-?$/.test(textOf(cell)));
  if (last >= 0 && isDashes(rows[start]) && isNameRow(rows[last]))
    return { start: start + 1, header: rows[last], width };
  if (last > 0 && isNameRow(rows[last]) && isNameRow(rows[last - 1]) && names(rows[last]) < names(rows[last - 1])) {
    // A row with gaps, under a fuller one, holds some units or is a row of data with a fault.
    if (looksLikeUnits(rows[last], numeric)) return { start, header: rows[last - 1], units: rows[last], width };
    last--;
  }

  const named = last >= 0 && isNameRow(rows[last]) && !isTitle(rows[last]);
  if (!named || (start < plain && names(rows[last]) < numeric.length - 1)) {
    // Nothing above names the columns, but a header may hold numbers: "wavelength, 10, 20, 30".
    const mixed = rows.slice(0, plain).findLastIndex((row) => words(row) > 0 && values(row) > 0 && !isFaulty(row));
    if (mixed >= 0 && (mixed >= start || mixed === plain - 1)) {
      const doubt = header ? undefined : "holds numbers as well as words";
      return { start: mixed + 1, header: rows[mixed], width, doubt };
    }
    while (start < plain && !values(rows[start])) start++;
    return header ? { start: start + 1, header: rows[start], width } : { start, width };
  }

  const above = last > 0 && adjacent(last - 1) && isNameRow(rows[last - 1]) && names(rows[last - 1]) === numeric.length;
  if (above && looksLikeUnits(rows[last], numeric) && !textOf(rows[last - 1].cells[0]).endsWith(":")) {
    return { start, header: rows[last - 1], units: rows[last], width };
  }
  const doubt = above && numeric.length > 1 && !header ? "follows another row of names" : undefined;
  return { start: last + 1, header: rows[last], width, doubt };
}
