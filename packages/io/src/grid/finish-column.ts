import { mention, phrase, quoted, type Problem } from "@curvesmith/core";
import { parseCell, unguarded } from "../cells/cell.js";
import { countBetween, isNumber, isValue, Tag, valueCount } from "../cells/value.js";
import { cellText } from "../column-values.js";
import type { Column, ReadOptions } from "../table.js";
import { resolveClocks } from "./clocks.js";
import { resolveDates } from "./dates.js";
import { fillProblem } from "./fill-values.js";
import type { GridColumn } from "./grid-column.js";
import { resolveNumberedDates } from "./numbered-dates.js";
import { resolveDecimalMark, type MarkEvidence, type PendingColumn } from "./resolve.js";
import { isUnit } from "./units.js";
import { Words } from "./words.js";

type Body = Omit<Column, "name" | "unit">;

/** Marks the caller's own words and numbers for a missing value. */
export function markMissing(column: GridColumn, rowCount: number, words: readonly string[]): void {
  if (!words.length) return;
  const numbers = words.map(parseCell).flatMap(({ tag, value }) => (isNumber(tag) ? [value] : []));
  const matches = column.words.list.map((word) => words.includes(unguarded(word).toLowerCase()));
  const { tags, values } = column;
  for (let row = 0; row < rowCount; row++) {
    if (tags[row] === Tag.word ? matches[values[row]] : isNumber(tags[row]) && numbers.includes(values[row]))
      tags[row] = Tag.missing;
  }
}

/** Prism writes an excluded value with an asterisk, as 12.3*. Marks those among plain numbers as missing, and gives their rows. */
export function markExcluded(column: GridColumn, rowCount: number): number[] {
  const isStarred = column.words.list.map((word) => word.endsWith("*") && isNumber(parseCell(word.slice(0, -1)).tag));
  if (!isStarred.includes(true) || column.written) return [];
  const { tags, values } = column;
  if (!tags.subarray(0, rowCount).some(isNumber)) return [];
  const rows: number[] = [];
  for (let row = 0; row < rowCount; row++) if (tags[row] === Tag.word && isStarred[values[row]]) rows.push(row);
  for (const row of rows) tags[row] = Tag.missing;
  return rows;
}

/** Reads a column such as "12.5 mV", "$1,200" or "5%" as numbers, when every cell has the same unit. */
export function extractUnit(column: GridColumn, rowCount: number): void {
  const numbers = new Map<number, string>();
  let unit: string | undefined;
  for (let row = 0; row < rowCount; row++) {
    if (isValue(column.tags[row])) return;
    const word = column.word(row);
    if (word === undefined) continue;
    const match =
      word.length > 60 ? null : /^([-−]?)([$€£¥\x80]?)\s?([-+−]?[\d.,]*\d(?:[eE][+-]?\d+)?)\s*(.*)$/.exec(word);
    if (!match || (match[2] && match[4])) return;
    const [, sign, currency, digits, suffix] = match;
    if (unit === undefined && (currency || isUnit(suffix))) unit = currency || suffix;
    if (unit !== (currency || suffix) || !isNumber(parseCell(sign + digits).tag)) return;
    numbers.set(column.values[row], sign + digits);
  }
  if (unit === undefined) return;
  column.unit ||= unit.replace("\x80", "€");
  for (let row = 0; row < rowCount; row++)
    if (column.tags[row] === Tag.word) column.readAs(row, numbers.get(column.values[row]));
}

/** A cell as text, whatever it holds. */
function labelOf(column: GridColumn, row: number): string {
  const kind = column.tags[row] === Tag.date ? "date" : "number";
  return column.word(row) ?? column.spellings.get(column.values[row]) ?? cellText({ kind, values: column.values }, row);
}

function strayProblem({ column, counts, problem }: PendingColumn, rows: readonly number[], expected: string): Problem {
  const word = labelOf(column, rows[0]);
  const more =
    rows.length > 1
      ? `, nor ${rows.length > 2 ? `are ${rows.length - 1} more cells` : "is one more cell"} below it`
      : "";
  const found = `${quoted(word)} is not ${expected}${more}.`;
  if (word.startsWith("="))
    return problem(rows[0], "this is a formula with no saved value. Open the file in a spreadsheet, and save it.");
  if (column.tags[rows[0]] !== Tag.word) return problem(rows[0], `${found} Correct it.`);
  if (!valueCount(counts)) return problem(rows[0], `${found} Write them in another way, or choose other columns.`);
  const choices = [...new Set(rows.flatMap((row) => column.word(row) ?? []))].slice(0, 20);
  return problem(
    rows[0],
    phrase`${found} Correct it, or leave it out with ${mention.option("missing")} ${quoted(word)}.`,
    {
      choices,
    },
  );
}

/** Text that may have been meant as a number. */
export const numberLike = /^(?:=|[<>~≈≤≥$€£\x80]? ?[-+−\x96]?[.,]?\d+(?:$|[.,:/ %±\x80-\x9f-]))/;

/** The default choice of columns passes over text, so a column that may have been meant as numbers gets a problem. */
function textProblem(pending: PendingColumn): Problem | undefined {
  const { column, rowCount, counts } = pending;
  const isAlike = column.words.list.map((word) => numberLike.test(unguarded(word)));
  let alike = 0;
  if (isAlike.includes(true))
    for (let row = 0; row < rowCount; row++) if (column.tags[row] === Tag.word && isAlike[column.values[row]]) alike++;
  if (valueCount(counts) * 4 < counts[Tag.word] && alike * 2 <= counts[Tag.word]) return undefined;
  const rows = Array.from({ length: rowCount }, (_, row) => row).filter((row) => column.tags[row] === Tag.word);
  return strayProblem(pending, rows, "a number or a date");
}

/** Whether all of a column's words are still in it, and first appear in the order of their numbers. */
function appearInOrder({ tags, values, words }: GridColumn, rowCount: number): boolean {
  let seen = 0;
  for (let row = 0; row < rowCount && seen < words.list.length; row++) {
    if (tags[row] === Tag.word && values[row] >= seen && values[row] !== seen++) return false;
  }
  return seen === words.list.length;
}

/** Numbers the labels in order of first appearance, in place of the column's values. */
function textColumn(pending: PendingColumn): Body {
  const { column, rowCount, counts } = pending;
  const { tags, words } = column;
  const values = column.values.subarray(0, rowCount);
  if (column.placeholder >= 0) return { kind: "text", values: values.fill(NaN), labels: [], missing: rowCount };
  const problem = textProblem(pending);
  const missing = counts[Tag.empty] + counts[Tag.missing] - column.takeNoneAsWord(rowCount);
  // Usually the words are the labels as they stand, which saves a second list of a million identifiers.
  const isPlain = !valueCount(counts) && !words.list.some((word) => word[0] === "'") && appearInOrder(column, rowCount);
  const labels = isPlain ? words : new Words();
  for (let row = 0; (missing || !isPlain) && row < rowCount; row++) {
    if (tags[row] <= Tag.missing) values[row] = NaN;
    else if (labels !== words) values[row] = labels.add(labelOf(column, row));
  }
  return { kind: "text", values, labels: labels.list, missing, ...(problem && { problem }) };
}

/** A workbook's 5% is 5, as it is in text, where the whole column is shown in that way. */
function resolvePercentages({ column, rowCount, counts }: PendingColumn): void {
  if (!counts[Tag.percent] || counts[Tag.percent] < valueCount(counts)) return;
  column.unit ||= "%";
  for (let row = 0; row < rowCount; row++) {
    // Moving the point is exact, where 0.07 * 100 is not.
    const [digits, exponent] = column.values[row].toExponential().split("e");
    if (column.tags[row] === Tag.percent) column.values[row] = Number(`${digits}e${Number(exponent) + 2}`);
  }
}

const tagRanges: Readonly<Record<"number" | "date" | "time", readonly [number, number]>> = {
  number: [Tag.number, Tag.percent],
  date: [Tag.date, Tag.ambiguousDate],
  time: [Tag.clock, Tag.minuteClock],
};

/** Decides what a column holds, and resolves its cells. */
export function finishColumn(pending: PendingColumn, marks: MarkEvidence, options: ReadOptions): Body {
  const { column, rowCount, counts } = pending;
  const { tags } = column;
  resolveNumberedDates(pending);
  resolvePercentages(pending);
  const problems = [
    resolveDates(pending, options),
    resolveClocks(pending, options),
    resolveDecimalMark(pending, marks, options),
  ];
  let problem = problems.find(Boolean);
  const total = valueCount(counts);
  if (counts[Tag.word] > total) return textColumn(pending);

  const kind =
    (["date", "time"] as const).find((each) => 2 * countBetween(counts, ...tagRanges[each]) > total) ?? "number";
  const [least, greatest] = tagRanges[kind];
  const values = column.values.subarray(0, rowCount);
  const isClean = countBetween(counts, least, greatest) === rowCount;
  const strays = new Map<number, string>();
  let missing = 0;
  for (let row = 0; !isClean && row < rowCount; row++) {
    if (tags[row] >= least && tags[row] <= greatest) continue;
    if (tags[row] > Tag.missing) strays.set(row, labelOf(column, row));
    missing++;
  }
  if (strays.size) problem = strayProblem(pending, [...strays.keys()], `a ${kind}`);
  for (let row = 0; missing && row < rowCount; row++) if (tags[row] < least || tags[row] > greatest) values[row] = NaN;
  if (kind === "number" && !options.keepFill) problem ??= fillProblem(pending);
  if (kind === "time") column.unit = "s";
  if (!total && column.name) problem = pending.problem(0, "the column has no values. Choose other columns.");
  return {
    kind: kind === "date" ? kind : "number",
    ...(kind === "time" && { clock: true as const }),
    values,
    missing,
    ...(strays.size > 0 && { strays }),
    ...(problem && { problem }),
  };
}
