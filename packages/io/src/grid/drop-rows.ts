import { quoted } from "@curvesmith/core";
import { isValue, Tag, valueCount } from "../cells/value.js";
import type { Grid } from "./grid.js";
import { endsInTotals, findSummaries } from "./summaries.js";

/**
 * Removes the rows that are not data: empty ones and the headings of further blocks silently; repeated headers, totals
 * and notes with a warning.
 */
export function dropOtherRows(grid: Grid): void {
  const { columns, rowCount, lines } = grid;
  const counts = columns.map((column) => column.countTags(rowCount));
  const spacing = grid.spacing();
  const leader = (row: number) => columns.find((column) => column.tags[row] !== Tag.empty);
  const isApart = (row: number) => lines[row] > grid.endOf(row - 1) + spacing || (row > 0 && !leader(row - 1));
  const hasBareTotals = rowCount > 1 && isApart(rowCount - 1) && endsInTotals(grid);
  if (!hasBareTotals && counts.every((count) => !count[Tag.word]) && counts.some((count) => !count[Tag.empty])) return;
  const numeric = columns.filter((_, j) => valueCount(counts[j]) > counts[j][Tag.word]);
  const dropped = new Uint8Array(rowCount);
  const hasStray = (row: number) => numeric.some((column) => column.tags[row] === Tag.word);
  const hasValue = (row: number) => numeric.some((column) => isValue(column.tags[row]));
  const repeats = (row: number, key: "name" | "unit") =>
    numeric.every(
      (column) =>
        !column[key] || [column[key], `(${column[key]})`, `[${column[key]}]`].includes(column.word(row) ?? ""),
    ) && numeric.some((column) => column[key]);

  function drop(row: number, what?: string): void {
    dropped[row] = 1;
    grid.skipped.add(lines[row]);
    if (what) grid.note("rows-skipped", what, lines[row]);
  }

  for (const [row, label] of findSummaries(grid, numeric)) drop(row, `Left out the summary ${quoted(label)}`);
  if (hasBareTotals) drop(rowCount - 1, "Left out a row of totals");

  /** Takes rows of words between a gap and more data as the title and the header of a block. Returns the last. */
  function takeHeading(first: number): number {
    let end = first;
    while (end < rowCount && !hasValue(end)) end++;
    const rows = Array.from({ length: end - first }, (_, i) => first + i).filter(leader);
    if (end === rowCount || (columns.length === 1 && !grid.hasHeader)) return end - 1;
    const header = rows.find((row) => numeric.every((column) => column.tags[row] === Tag.word));
    const isNew = header !== undefined && !repeats(header, "name");
    if (isNew || rows.length > 1 || header === undefined)
      grid.headings.set(lines[end], isNew ? columns.map((column) => column.word(header) ?? "") : undefined);
    for (let row = first; row < end; row++) drop(row);
    return end - 1;
  }

  const isSuspect =
    counts.every((count) => count[Tag.empty]) ||
    counts.some((count) => count[Tag.word] && valueCount(count) > count[Tag.word]);
  for (let row = 0; isSuspect && row < rowCount; row++) {
    if (!leader(row)) dropped[row] = 1;
    else if (dropped[row] || !hasStray(row)) continue;
    else if (repeats(row, "name") || repeats(row, "unit")) drop(row, "Left out a repeat of the header");
    else if (isApart(row) && !hasValue(row)) row = takeHeading(row);
  }

  let footer = rowCount;
  for (let row = rowCount - 1; row > 0; row--) {
    if (dropped[row]) continue;
    const first = leader(row);
    const label = first?.word(row);
    if (!first) dropped[row] = 1;
    else if (label === undefined || label[0] === "=") break;
    else {
      // A lone word that follows straight on from a single column is a stray value, not a note.
      const apart = isApart(row) || dropped[row - 1] === 1;
      const isNote =
        numeric.includes(first) &&
        (apart || label.endsWith(":") || (!hasValue(row) && (columns.length > 1 || label.includes(" "))));
      const isLoneText =
        numeric.length > 0 && apart && columns.every((column) => column === first || column.tags[row] === Tag.empty);
      if (!isNote && !isLoneText) break;
      footer = row;
    }
  }
  const notes = Array.from({ length: rowCount - footer }, (_, i) => footer + i).filter((row) => !dropped[row]);
  const opening = notes.length ? quoted(leader(notes[0])!.word(notes[0])!) : "";
  for (const row of notes) drop(row, `Left out what follows the table, from ${opening}`);
  grid.removeRows(dropped);
}
