import { counted, mention, phrase, quoted } from "@curvesmith/core";
import { parseCell } from "../cells/cell.js";
import { isValue, Tag } from "../cells/value.js";
import { blankLines } from "../grid/blocks.js";
import { filledWidth } from "../grid/layout.js";
import { badFile, delimiterChoice } from "../problems.js";
import type { Preamble } from "./preamble.js";
import { commentMarker, isAligned, isDecoration, splitRecord, tokensOf } from "./split.js";

/** The names of last columns that a row may well stop short of. */
const optional = /^(?:(?:comment|note|remark)s?)?$/i;

const holdsValue = (cell: string): boolean => isValue(parseCell(cell).tag);

/** The cells of an aligned row with gaps, each under the column that it lines up with, if that is certain. */
function placeByPosition(text: string, { ruler, delimiter }: Preamble): string[] | undefined {
  const cells = ruler.map(() => "");
  if (!ruler.some((token, j) => token.start > (ruler[j - 1]?.end ?? 0) + 1) || text.includes("\t")) return undefined;
  for (const token of tokensOf(text, delimiter)) {
    const under = ruler.filter(({ start, end }) => token.start < end && token.end > start);
    const j = ruler.indexOf(under[0]);
    if (under.length !== 1 || cells[j]) return undefined;
    cells[j] = token.text;
  }
  return cells;
}

function wrongWidth(text: string, line: number, count: number, { grid, delimiter }: Preamble): Error {
  const width = grid.columns.length;
  const found = `Line ${line} has ${counted(count, "cell")}, and the table has ${counted(width, "column")}: ${quoted(text.trim())}.`;
  const followsGap = grid.rowCount > 0 && blankLines(grid, grid.endOf(grid.rowCount - 1), line) > 0;
  const second = followsGap
    ? phrase` If a second table starts here, ${mention.option("skip", line - 1)} reads it.`
    : "";
  const advice =
    count < width
      ? phrase`Write NA where a value is missing${grid.rowCount ? "" : phrase`, or pass over the line with ${mention.option("skip", line)}`}.`
      : delimiter === ","
        ? phrase`A number with a comma in it must be in quotes. If the delimiter is another, give ${mention.option("delimiter")}.`
        : phrase`Correct the line, or give ${mention.option("delimiter")} or ${mention.option("skip")}.`;
  return badFile(phrase`${found} ${advice}${second}`, { line, ...delimiterChoice });
}

/** A quoted cell may span lines. But so do two stray quotes, with all the rows between them. */
function checkNoStrayQuote(record: string, line: number, { grid, delimiter }: Preamble): void {
  const rows = record.split(/[\r\n]+/).map((text) => text.split(delimiter));
  if (rows.length < 2 || !rows.every((cells) => cells.length === grid.columns.length && cells.some(holdsValue))) return;
  const message = `Line ${line} opens a quote that takes the ${counted(rows.length - 1, "row")} below into one cell. Remove the quote, or close it.`;
  throw badFile(message, { line });
}

/** The cells of a record. Two ditto marks in a row look like one quoted cell, which leaves the row short. */
function cellsOf(record: string, { grid, delimiter }: Preamble): string[] {
  const cells = splitRecord(record, delimiter);
  if (cells.length >= grid.columns.length || !record.includes('"')) return cells;
  const plain = isAligned(delimiter) ? record.trim().split(/\s+/) : record.split(delimiter);
  return plain.length === grid.columns.length && plain.every((cell) => /^\s*"\s*$|^[^"]*$/.test(cell)) ? plain : cells;
}

/** Adds any record that the fast path would not take: a comment, a row with too few or too many cells, odd quoting. */
export function addIrregularRecord(record: string, line: number, preamble: Preamble): void {
  const { grid, delimiter } = preamble;
  const width = grid.columns.length;
  if (!record.trim()) return;
  if (isDecoration(record)) {
    grid.skipped.add(line);
    if (width > 1 && /^\s*([-*]+\s+)+[-*]+\s*$/.test(record))
      grid.note("rows-skipped", "Left out a row of dashes or stars", line);
    return;
  }
  const marker = commentMarker(record);
  if (marker !== undefined) {
    const cells = splitRecord(record.slice(marker.length), delimiter);
    const isRow =
      cells.length === width ? cells.some(holdsValue) : cells.length > width && cells.slice(0, width).every(holdsValue);
    if (grid.rowCount && /^# type: (?:matrix|scalar|\w*_?range)$/.test(record)) {
      const message = `Line ${line} starts a second variable in Octave's text format. Save the file with: save('-v7', 'data.mat')`;
      throw badFile(message, { line });
    }
    grid.skipped.add(line);
    if (!isRow) return;
    // Where rows start with a label, "#12" is one more of them.
    if (preamble.startsWithWord && marker === "#" && cells.length === width)
      grid.addRow(splitRecord(record, delimiter), line);
    else grid.note("rows-skipped", "Left out data that were commented out", line);
    return;
  }

  const remark = record.includes('"') ? -1 : record.search(/(?<=\d\s{0,20})\s(#|%|\/\/) /);
  const text = remark < 0 ? record : record.slice(0, remark);
  const cells = cellsOf(text, preamble);
  checkNoStrayQuote(text, line, preamble);
  const filled = filledWidth(cells);
  if (!filled) return width === 1 && cells.length === 1 ? grid.addRow(["NA"], line) : undefined;
  if (cells.length >= width && filled <= width) return grid.addRow(cells, line);

  // After two blank lines a new block starts, which may have other columns.
  const isApart = grid.rowCount > 0 && blankLines(grid, grid.endOf(grid.rowCount - 1), line) >= 2;
  if (isApart && isAligned(delimiter) && cells.every(holdsValue)) {
    grid.headings.set(line, undefined);
    preamble.blockWidth = filled;
  }
  if (filled === preamble.blockWidth) return grid.addWideRow(cells, line);

  const isProse = parseCell(cells[0]).tag === Tag.word && (!preamble.startsWithWord || !cells.some(holdsValue));
  if (isProse) return grid.addRow([text], line);
  const placed = filled > width ? undefined : isAligned(delimiter) ? placeByPosition(text, preamble) : cells;
  if (!placed) throw wrongWidth(text, line, filled, preamble);
  const lacksValue = grid.columns.some(({ name }, j) => j >= cells.length && !(grid.hasHeader && optional.test(name)));
  if (placed === cells && lacksValue)
    grid.note("short-rows", "Took the last cells as missing where a row has too few", line);
  grid.addRow(placed, line);
}
