import { mention, phrase, quoted, type Problem } from "@curvesmith/core";
import { parseCell, unguarded } from "../cells/cell.js";
import { isNumber, isValue, Tag } from "../cells/value.js";
import { cellText } from "../select.js";
import type { Column, ReadOptions } from "../table.js";
import { valueCount } from "./drop-rows.js";
import type { GridColumn } from "./grid.js";
import { resolveNumberedDates } from "./numbered-dates.js";
import { resolveDateOrder, resolveDecimalMark, type MarkEvidence, type PendingColumn } from "./resolve.js";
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

/** Reads a column such as "12.5 mV", "$1,200" or "5%" as numbers, when every cell has the same unit. */
export function extractUnit(column: GridColumn, rowCount: number): void {
  const numbers = new Map<number, string>();
  let unit: string | undefined;
  for (let row = 0; row < rowCount; row++) {
    if (isValue(column.tags[row])) return;
    const word = column.word(row);
    if (word === undefined) continue;
    const match = word.length > 60 ? null : /^([-−]?)([$€£¥]?)\s?([-+−]?[\d.,]*\d(?:[eE][+-]?\d+)?)\s*(.*)$/.exec(word);
    if (!match || (match[2] && match[4])) return;
    const [, sign, currency, digits, suffix] = match;
    if (unit === undefined && (currency || isUnit(suffix))) unit = currency || suffix;
    if (unit !== (currency || suffix) || !isNumber(parseCell(sign + digits).tag)) return;
    numbers.set(column.values[row], sign + digits);
  }
  if (unit === undefined) return;
  column.unit ||= unit;
  for (let row = 0; row < rowCount; row++)
    if (column.tags[row] === Tag.word) column.set(row, numbers.get(column.values[row]));
}

/** A cell as text, whatever it holds. */
function labelOf(column: GridColumn, row: number): string {
  const kind = column.tags[row] === Tag.date ? "date" : "number";
  return column.word(row) ?? column.spellings.get(column.values[row]) ?? cellText({ kind, values: column.values }, row);
}

function strayProblem(
  { column, counts, lines, problem }: PendingColumn,
  rows: readonly number[],
  expected: string,
): Problem {
  const word = labelOf(column, rows[0]);
  const more =
    rows.length > 1
      ? `, nor ${rows.length > 2 ? `are ${rows.length - 1} more cells` : "is one more cell"} below it`
      : "";
  const found = `${quoted(word)} is not ${expected}${more}.`;
  if (word.startsWith("="))
    return problem(
      rows[0],
      `${found} It is a formula with no saved value: open the file in a spreadsheet and save it.`,
    );
  if (column.tags[rows[0]] !== Tag.word) return problem(rows[0], `${found} Correct it.`);
  if (!valueCount(counts)) return problem(rows[0], `${found} Write them in another way, or choose other columns.`);
  const choices = [...new Set(rows.flatMap((row) => column.word(row) ?? []))].slice(0, 20);
  const followsGap = lines[rows[0]] > lines[rows[0] - 1] + 1;
  const second = followsGap
    ? phrase` If another table starts here, ${mention.option("skip", lines[rows[0]] - 1)} reads that one.`
    : "";
  return problem(
    rows[0],
    phrase`${found} Correct it, or leave it out with ${mention.option("missing")} ${quoted(word)}.${second}`,
    {
      choices,
    },
  );
}

const numberLike = /^(?:=|[<>~≈≤≥$€£]? ?[-+−]?[.,]?\d+(?:$|[.,:/ %±-]))/;

/** The default choice of columns passes over text, so a column that may have been meant as numbers gets a problem. */
function textProblem(pending: PendingColumn): Problem | undefined {
  const { column, rowCount, counts } = pending;
  let alike = 0;
  for (let row = 0; row < rowCount; row++) if (numberLike.test(column.word(row) ?? "")) alike++;
  if (valueCount(counts) * 4 < counts[Tag.word] && alike * 2 <= counts[Tag.word]) return undefined;
  const rows = Array.from({ length: rowCount }, (_, row) => row).filter((row) => column.tags[row] === Tag.word);
  return strayProblem(pending, rows, "a number or a date");
}

/** Numbers the labels in order of first appearance, in place of the column's values. */
function textColumn(pending: PendingColumn): Body {
  const { column, rowCount, counts } = pending;
  const { tags, words } = column;
  const problem = textProblem(pending);
  const values = column.values.subarray(0, rowCount);
  const missing = counts[Tag.empty] + counts[Tag.missing] - column.takeNoneAsWord(rowCount);
  // Usually the words are the labels as they stand, which saves a second list of a million identifiers.
  let [seen, isPlain] = [0, !valueCount(counts) && !words.list.some((word) => word[0] === "'")];
  for (let row = 0; isPlain && row < rowCount; row++) {
    if (tags[row] === Tag.word && values[row] >= seen) isPlain = values[row] === seen++;
  }
  const labels = isPlain && seen === words.list.length ? words : new Words();
  for (let row = 0; row < rowCount; row++) {
    if (tags[row] <= Tag.missing) values[row] = NaN;
    else if (labels !== words) values[row] = labels.add(labelOf(column, row));
  }
  return { kind: "text", values, labels: labels.list, missing, ...(problem && { problem }) };
}

/** Decides what a column holds, and resolves its cells. */
export function finishColumn(pending: PendingColumn, marks: MarkEvidence, options: ReadOptions): Body {
  const { column, rowCount, counts } = pending;
  const { tags } = column;
  if (column.isComplex) pending.warn("complex", "the values are complex. Only their real part was read.");
  resolveNumberedDates(pending);
  let problem = resolveDecimalMark(pending, marks, options);
  problem = resolveDateOrder(pending, options) ?? problem;
  const total = valueCount(counts);
  if (counts[Tag.word] > total) return textColumn(pending);

  const dates = counts[Tag.date] + counts[Tag.ambiguousDate];
  const kind = dates * 2 > total ? "date" : counts[Tag.clock] * 2 > total ? "time" : "number";
  const [least, greatest] = {
    date: [Tag.date, Tag.date],
    time: [Tag.clock, Tag.clock],
    number: [Tag.number, Tag.maybeComma],
  }[kind];
  const values = column.values.subarray(0, rowCount);
  const isClean = counts.subarray(least, greatest + 1).reduce((sum, count) => sum + count) === rowCount;
  const strays = new Map<number, string>();
  let missing = 0;
  for (let row = 0; !isClean && row < rowCount; row++) {
    if (tags[row] >= least && tags[row] <= greatest) continue;
    if (tags[row] > Tag.missing) strays.set(row, labelOf(column, row));
    missing++;
  }
  if (strays.size) problem = strayProblem(pending, [...strays.keys()], `a ${kind}`);
  for (let row = 0; missing && row < rowCount; row++) if (tags[row] < least || tags[row] > greatest) values[row] = NaN;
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
