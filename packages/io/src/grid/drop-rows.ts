import { quoted } from "@curvesmith/core";
import { isValue, Tag } from "../cells/value.js";
import type { Grid, GridColumn } from "./grid.js";

const total =
  /^(?:(?:grand |sub)?totals?|totale|totaal|sum|summe|somme|suma|gesamt|mean|average|avg|mittelwert|moyenne)\b[\s:.=]*$/i;
const otherSummary =
  /^(?:count|n|min(?:imum)?|max(?:imum)?|median|sd|sem?|std\.? ?(?:dev)?|stdev|standard deviation|variance)[\s:.=]*$/i;

/** How many cells of a column have each tag. */
export function countTags({ tags }: GridColumn, rowCount: number): Uint32Array {
  const counts = new Uint32Array(Tag.word + 1);
  for (let row = 0; row < rowCount; row++) counts[tags[row]]++;
  return counts;
}

/** The number of cells that hold a number, a date or a time. */
export const valueCount = (counts: Uint32Array): number =>
  counts.reduce((sum, count, tag) => sum + (isValue(tag) ? count : 0), 0);

function removeRows(grid: Grid, dropped: Uint8Array): void {
  const first = dropped.indexOf(1);
  if (first < 0) return;
  let kept = first;
  for (const list of [grid.lines, ...grid.columns.flatMap((column) => [column.values, column.tags])]) {
    kept = first;
    for (let row = first; row < grid.rowCount; row++) if (!dropped[row]) list[kept++] = list[row];
  }
  grid.rowCount = kept;
}

/** Removes the rows that are not data: empty ones and rules silently; repeated headers, totals and notes with a warning. */
export function dropOtherRows(grid: Grid): void {
  const { columns, rowCount, lines } = grid;
  const counts = columns.map((column) => countTags(column, rowCount));
  if (counts.every((count) => !count[Tag.word]) && counts.some((count) => !count[Tag.empty])) return;
  const numeric = columns.filter((_, j) => valueCount(counts[j]) > counts[j][Tag.word]);
  const dropped = new Uint8Array(rowCount);
  const leader = (row: number) => columns.find((column) => column.tags[row] !== Tag.empty);
  const hasStray = (row: number) => numeric.some((column) => column.tags[row] === Tag.word);
  const repeats = (row: number, key: "name" | "unit") =>
    numeric.every(
      (column) =>
        !column[key] || [column[key], `(${column[key]})`, `[${column[key]}]`].includes(column.word(row) ?? ""),
    ) && numeric.some((column) => column[key]);

  function drop(row: number, what: string): void {
    dropped[row] = 1;
    grid.note("rows-skipped", what, lines[row]);
  }

  const isSuspect =
    counts.every((count) => count[Tag.empty]) ||
    counts.some((count) => count[Tag.word] && valueCount(count) > count[Tag.word]);
  for (let row = 0; isSuspect && row < rowCount; row++) {
    const first = leader(row);
    if (!first) dropped[row] = 1;
    else if (!hasStray(row)) continue;
    else if (repeats(row, "name") || repeats(row, "unit")) drop(row, "Left out a repeat of the header");
    else if (numeric.includes(first) && total.test(first.word(row) ?? "") && columns.length > 1) {
      drop(row, `Left out the summary ${quoted(first.word(row)!)}`);
    }
  }

  let footer = rowCount;
  for (let row = rowCount - 1; row > 0; row--) {
    if (dropped[row]) continue;
    const first = leader(row)!;
    const label = first.word(row);
    if (label === undefined) break;
    const inNumbers = numeric.includes(first);
    const isOnlyOne = () => first.values.findIndex((_, other) => first.word(other) === label) === row;
    const isSummary = inNumbers ? otherSummary.test(label) : total.test(label) && isOnlyOne();
    // A lone word that follows straight on from a single column is a stray value, not a note.
    const apart = lines[row] > lines[row - 1] + 1 || dropped[row - 1] === 1;
    const wordsOnly = numeric.every((column) => !isValue(column.tags[row]));
    const isNote =
      inNumbers && (apart || label.endsWith(":") || (wordsOnly && (columns.length > 1 || label.includes(" "))));
    const isLoneText =
      numeric.length > 0 && apart && columns.every((column) => column === first || column.tags[row] === Tag.empty);
    if (!isSummary && !isNote && !isLoneText) break;
    footer = row;
  }
  const notes = Array.from({ length: rowCount - footer }, (_, i) => footer + i).filter((row) => !dropped[row]);
  const opening = notes.length ? quoted(leader(notes[0])!.word(notes[0])!) : "";
  for (const row of notes) drop(row, `Left out what follows the table, from ${opening}`);
  removeRows(grid, dropped);
}
