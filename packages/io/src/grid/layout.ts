import { parseCell, textOf } from "../cells/cell.js";
import { isNumber, isValue, Tag, type RawRow } from "../cells/value.js";
import type { ReadOptions } from "../table.js";
import type { Sampling } from "./grid.js";
import { isNumberedHeader } from "./numbered-header.js";
import { settingsBeside, withoutSampling } from "./settings.js";
import { isBracketed, isUnit } from "./units.js";

/** The caller's words for a missing value, as they are compared. */
export const missingWords = ({ missing }: ReadOptions): string[] =>
  (missing ?? []).map((word) => word.trim().toLowerCase());

/** How many rows decide which columns are numeric: evenly spaced ones, and the last. Empirical. */
const sampled = { throughout: 60, atEnd: 20 };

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
  readonly sampling?: Sampling;
  /** The columns that hold settings, beside the table. */
  readonly settings?: readonly number[];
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
  return (
    cells.findLastIndex((cell) => (typeof cell === "string" && /\w/.test(cell)) || parseCell(cell).tag !== Tag.empty) +
    1
  );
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

const hasRepeats = (texts: readonly string[]): boolean => new Set(texts).size < texts.length;

/** Whether most of these cells are plainly units: in brackets, with a sign that names lack, or common ones. */
export function arePlainUnits(cells: readonly string[]): boolean {
  const texts = cells.filter(Boolean);
  const plain = texts.filter((text) => isUnit(text) || /^[^\s([]*[°/^²³µμ·%][^\s([]*$/.test(text));
  return texts.some(isBracketed) || plain.length > texts.length / 2;
}

/**
 * Whether the lower of two rows of words holds the units of the upper. Names are complete and distinct, where units
 * have gaps and repeats. Over two columns the upper may be a setting and its value, so the units must be the shorter.
 */
function areUnits(
  upper: readonly string[],
  lower: readonly string[],
  width: number,
  followsSettings: boolean,
): boolean {
  if (upper.includes("") || /[:=]$/.test(upper[0])) return false;
  if (arePlainUnits(lower) || lower.includes("")) return true;
  if (lower.some((text) => /^[xy]$|.[([]/i.test(text)) || upper.some(isBracketed)) return false;
  if (hasRepeats(lower) || hasRepeats(upper)) return !hasRepeats(upper);
  if (lower.length < 2) return false;
  const isShorter = lower.map((text, j) => text.length <= Math.max(3, upper[j].length));
  if (followsSettings) return lower.length > 2 && 2 * isShorter.filter(Boolean).length > lower.length;
  return width > 2 || upper[0].length <= 3 || !isShorter.includes(false);
}

/** Finds the table among rows that are neither empty nor comments, apart from any settings in or beside it. */
export function findLayout(rows: readonly RawRow[], options: ReadOptions, byProgram = false): Layout {
  const settings = options.header ? [] : settingsBeside(rows);
  if (settings.length) return { start: 0, width: commonest(rows.map((row) => row.cells.length)), settings };
  const { rest, sampling, units } = withoutSampling(rows);
  const layout = { ...findHeader(rest, options, byProgram), sampling };
  return units && layout.start === units + 1
    ? { ...layout, header: rest[units - 1], units: rest[units], doubt: undefined }
    : layout;
}

/**
 * Finds the header and the first row of data among rows that are neither empty nor comments.
 *
 * It finds the first row that is plainly data and walks up from there: past rows of data that have a fault, then a
 * row of units, to the header. What is above that is a title.
 */
function findHeader(rows: readonly RawRow[], options: ReadOptions, byProgram: boolean): Layout {
  const [header, extraMissing] = [options.header ?? undefined, missingWords(options)];
  const { numeric, width } = profile(rows);
  const count = (row: RawRow, test: (tag: number) => boolean) =>
    numeric.filter(
      (j) => !extraMissing.includes(textOf(row.cells[j]).toLowerCase()) && test(parseCell(row.cells[j]).tag),
    ).length;
  const words = (row: RawRow) => count(row, (tag) => tag === Tag.word);
  const values = (row: RawRow) => count(row, isValue);
  const names = (row: RawRow) => count(row, (tag) => tag !== Tag.empty);
  const adjacent = (index: number) => rows[index].line + 1 === rows[index + 1].line;
  // A pure number has the unit 1.
  const isUnitsWithOne = (row: RawRow) =>
    row !== rows[0] &&
    row.cells.every((cell) => /^1?$/.test(textOf(cell)) || isUnit(textOf(cell))) &&
    parseCell(row.cells[numeric[0]]).tag === Tag.word;
  const isNameRow = (row: RawRow) =>
    words(row) > 0 &&
    !numeric.every((j) => String(row.cells[j])[0] === "=") &&
    (!values(row) || isUnitsWithOne(row) || row.cells.every((cell) => !textOf(cell) || isBracketed(textOf(cell))));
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
  const isFirst = !rows.slice(0, plain).some((row) => isNameRow(row) && !isTitle(row));
  if (header === undefined && isFirst && isNumberedHeader(rows.slice(plain), byProgram))
    return { start: plain + 1, header: rows[plain], width };

  let start = plain;
  const isData = (index: number) =>
    !isNameRow(rows[index]) && (!words(rows[index]) || adjacent(index) || isFaulty(rows[index]));
  while (start > 0 && isData(start - 1)) start--;
  if (header === false) return { start, width };
  const last = start - 1;
  const isDashes = (row: RawRow) =>
    numeric.length > 1 && names(row) > 0 && row.cells.every((cell) => /^-?$/.test(textOf(cell)));
  if (last >= 0 && isDashes(rows[start]) && isNameRow(rows[last]))
    return { start: start + 1, header: rows[last], width };
  const texts = (index: number) => numeric.map((j) => textOf(rows[index].cells[j]));
  const spacing = Math.min(...rows.slice(plain + 1, plain + 4).map((row, i) => row.line - rows[plain + i].line), 2);
  const isAbove = (index: number) => index >= 0 && rows[index].line + spacing >= rows[index + 1].line;
  const isNames = (index: number) =>
    isAbove(index) && isNameRow(rows[index]) && filledWidth(rows[index].cells) <= width;
  // Loggers and Origin write a third row, of remarks, under the units.
  for (const top of last > 0 && isNameRow(rows[last]) ? [last - 2, last - 1] : []) {
    if (!isNames(top) || !isNames(last - 1)) continue;
    const hasUnits =
      top < last - 1
        ? arePlainUnits(texts(top + 1)) &&
          !arePlainUnits(texts(last)) &&
          !texts(top).includes("") &&
          (numeric.length > 2 || texts(last).includes(""))
        : areUnits(
            texts(top),
            texts(last),
            filledWidth(rows[top].cells),
            isAbove(top - 1) && filledWidth(rows[top - 1].cells) > 1,
          );
    if (hasUnits) return { start, header: rows[top], units: rows[top + 1], width };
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

  const above = isNames(last - 1) && names(rows[last - 1]) === numeric.length;
  const doubt = above && numeric.length > 1 && !header ? "follows another row of names" : undefined;
  return { start: last + 1, header: rows[last], width, doubt };
}
