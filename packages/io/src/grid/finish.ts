import { createProblem, listed, mention, phrase, quoted, type Warning } from "@curvesmith/core";
import { dayMs } from "../cells/date.js";
import { countBetween, isNumber, Tag } from "../cells/value.js";
import { badFile } from "../problems.js";
import type { Column, ReadOptions, Table } from "../table.js";
import { chooseBlock, keepGaps } from "./blocks.js";
import { dropOtherRows } from "./drop-rows.js";
import { finishColumn, markExcluded, markMissing, extractUnit } from "./finish-column.js";
import type { GridColumn } from "./grid-column.js";
import type { Grid } from "./grid.js";
import { missingWords } from "./layout.js";
import { asWritten } from "./labels.js";
import { translateMonths } from "./month-names.js";
import { applySampling } from "./settings.js";

const dittoMark = /^(?:-? ?(?:["“”„″〃\x84\x93\x94]|''|,,|""|\/\/) ?-?|ditto|dito|do\.|idem)$/i;
const idHeader =
  /^(?:(?:.*[ _.-])?id|index|idx|(?:s\.? ?|sr\.? ?)?no\.?|nr\.?|#|row|obs|record|(?:sample|subject|patient|participant|specimen|run)[ _.]?(?:id|no\.?|nr\.?|number|#)?)$/i;

/** A ditto mark stands for the cell above it. */
function repeatDittos(column: GridColumn, rowCount: number): void {
  const isDitto = column.words.list.map((word) => word.length < 6 && dittoMark.test(word));
  if (!isDitto.includes(true)) return;
  for (let row = 1; row < rowCount; row++)
    if (column.tags[row] === Tag.word && isDitto[column.values[row]]) column.copy(row, row - 1);
}

/** A column of complex numbers becomes two: `z_re` and `z_im`. */
function splitComplex(grid: Grid): void {
  for (const real of grid.columns.slice()) {
    const { extras, tags, name } = real;
    if (!extras?.some((part, row) => row < grid.rowCount && part && isNumber(tags[row]))) continue;
    const j = grid.columns.indexOf(real);
    const stem = name || `z${j + 1}`;
    const imaginary = grid.addColumn(`${stem}_im`, j + 1);
    Object.assign(imaginary, { values: extras.slice(), unit: real.unit });
    imaginary.tags = tags.map((tag) => (isNumber(tag) ? Tag.number : Tag.missing));
    real.name = `${stem}_re`;
    const message = `Column ${j + 1} is complex. Its parts are the columns ${quoted(real.name)} and ${quoted(imaginary.name)}.`;
    grid.warnings.push({ code: "complex", message });
  }
}

/** Removes the unnamed, empty columns at either side, which trailing separators and margins leave. */
function trimColumns({ columns, rowCount }: Grid): void {
  const isBlank = (column: GridColumn) =>
    !column.name && column.tags.subarray(0, rowCount).every((tag) => tag === Tag.empty);
  columns.length = columns.findLastIndex((column) => !isBlank(column)) + 1;
  const first = columns.findIndex((column) => !isBlank(column));
  columns.splice(0, Math.max(0, first));
}

/** A name for each column, with no two alike. */
function distinctNames(columns: readonly GridColumn[]): string[] {
  const taken = new Set<string>();
  return columns.map((column, j) => {
    let name = column.name.replace(/[\r\n]+/g, " ") || `column ${j + 1}`;
    while (taken.has(name)) name += ` (${j + 1})`;
    taken.add(name);
    return name;
  });
}

/** pandas and R write the row numbers first, under no name, and once more each time that the file is read and saved. People head them "id". */
function markRowIndices(grid: Grid, columns: Column[]): void {
  for (const [j, column] of columns.entries()) {
    const { name } = grid.columns[j];
    const unnamed = /^Unnamed: 0(\.\d+)*$/.test(name) || (grid.hasHeader && !name && j === 0) || idHeader.test(name);
    if (column.kind === "text") continue;
    if (!unnamed || column.kind !== "number" || !column.values.every((value) => Number.isInteger(value) && value >= 0))
      return;
    columns[j] = { ...column, rowIndex: true };
  }
}

/** Without a header, the shape of a table can show that it was not meant as it was read. */
function shapeWarnings(columns: readonly Column[], { rowCount, lines, place }: Grid): Warning[] {
  if (columns.length !== 2 || columns[0].values[0] !== rowCount - 1 || columns[1].values[0] !== 2) return [];
  const message = phrase`The first ${place} was read as data, though it could be the count of rows and columns. If it is, use ${mention.option("skip", lines[0])}.`;
  return [createProblem("header-guessed", message)];
}

/** Loggers write the day and the time of day side by side. Both columns then stand for the moment. */
function joinDatesAndTimes(columns: Column[]): void {
  columns.forEach((time, j) => {
    if (!time.clock) return;
    const day = columns[j - 1];
    const isDay = day?.kind === "date" && day.values.every((value) => !(value % dayMs));
    if (!isDay || time.values.some((value) => value > 86_400)) return;
    const values = day.values.map((value, row) => value + Math.round(time.values[row] * 1e6) / 1e3);
    const problem = day.problem ?? time.problem;
    const joined = {
      kind: "date",
      values,
      missing: values.filter(Number.isNaN).length,
      ...(problem && { problem }),
    } as const;
    columns[j - 1] = { name: day.name, ...joined };
    columns[j] = { name: time.name, ...joined, values: values.slice() };
  });
}

/** Drops the rows that are not data, and infers the type of each column. */
export function finishTable(grid: Grid, format: Table["format"], options: ReadOptions, delimiter?: string): Table {
  grid.columns.splice(0, Infinity, ...grid.columns.filter((column) => !column.holdsSettings));
  for (const column of grid.columns) {
    markMissing(column, grid.rowCount, missingWords(options));
    repeatDittos(column, grid.rowCount);
    translateMonths(column, grid.rowCount);
  }
  dropOtherRows(grid);
  chooseBlock(grid, options, delimiter);
  applySampling(grid);
  trimColumns(grid);
  keepGaps(grid);
  splitComplex(grid);
  const { rowCount, place } = grid;
  if (!rowCount)
    throw badFile(grid.columns.length ? "The table has a header but no rows of data." : "There is no data in it.");
  const lines = grid.lines.subarray(0, rowCount);
  const names = distinctNames(grid.columns);
  grid.columns.forEach((column, j) => {
    const starred = markExcluded(column, rowCount).map((row) => lines[row]);
    if (!starred.length) return;
    const where = `${place}${starred.length > 1 ? "s" : ""} ${listed(starred.slice(0, 5), starred.length)}`;
    const message = `In ${quoted(names[j])}, a value with an asterisk was left out, as Prism marks excluded ones (${where}).`;
    grid.warnings.push(createProblem("rows-dropped", message));
  });
  for (const column of grid.columns) if (column.words.list.length) extractUnit(column, rowCount);
  const counts = grid.columns.map((column) => column.countTags(rowCount));
  const shows = (tag: Tag) => counts.some((count) => count[tag] > count[Tag.word]);
  const marks = { point: shows(Tag.point), comma: shows(Tag.comma), delimiter };

  const columns = grid.columns.map((column, j): Column => {
    const where = `column ${j + 1}${column.name ? ` (${quoted(names[j])})` : ""}`;
    const body = finishColumn(
      {
        column,
        rowCount,
        counts: counts[j],
        format,
        lines,
        isIndex: grid.hasHeader && j === 0 && !column.name,
        followsDates: j > 0 && countBetween(counts[j - 1], Tag.date, Tag.ambiguousDate) > 0,
        problem: (row, fault, remedy) =>
          createProblem("bad-file", phrase`${place === "line" ? "Line" : "Row"} ${lines[row]}, ${where}: ${fault}`, {
            line: lines[row],
            column: j + 1,
            ...remedy,
          }),
        warn: (code, what) => grid.warnings.push(createProblem(code, phrase`In ${where}, ${what}`)),
      },
      marks,
      options,
    );
    const header = grid.hasHeader && column.name !== names[j] && { header: column.name };
    return { name: names[j], ...header, ...(column.unit && column.unit !== "-" && { unit: column.unit }), ...body };
  });

  const apart = [...columns];
  joinDatesAndTimes(columns);
  grid.columns.forEach((column, j) => {
    // As a label, a day stays a day. A time of day stays joined to its day, so that no two days are pooled.
    if (column.written) columns[j] = asWritten(apart[j].clock ? columns[j] : apart[j], column);
  });
  markRowIndices(grid, columns);
  if (!grid.hasHeader) grid.warnings.push(...shapeWarnings(columns, grid));
  return { format, columns, rowCount, lines, warnings: grid.allWarnings() };
}
