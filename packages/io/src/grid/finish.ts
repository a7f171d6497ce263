import { createProblem, mention, phrase, quoted, type Warning } from "@curvesmith/core";
import { dayMs } from "../cells/date.js";
import { Tag } from "../cells/value.js";
import { badFile } from "../problems.js";
import type { Column, ReadOptions, Table } from "../table.js";
import { countTags, dropOtherRows } from "./drop-rows.js";
import { finishColumn, markMissing, extractUnit } from "./finish-column.js";
import { missingWords } from "./from-rows.js";
import type { Grid, GridColumn } from "./grid.js";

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

/** pandas and R write the row numbers first, under no name, and once more each time that the file is read and saved. */
function markRowIndices(grid: Grid, columns: Column[]): void {
  for (const [j, column] of columns.entries()) {
    const { name } = grid.columns[j];
    const unnamed = /^Unnamed: 0(\.\d+)*$/.test(name) || (grid.hasHeader && !name && j === 0);
    if (!unnamed || column.kind !== "number" || !column.values.every((value) => Number.isInteger(value) && value >= 0))
      return;
    columns[j] = { ...column, rowIndex: true };
  }
}

/** What a column of times without days was taken for. No day is added at midnight, as each sample may start afresh. */
function timesRead({ name, values }: Column, lines: Uint32Array): Warning {
  const midnight = values.findIndex((time, row) => values[row - 1] - time > 43_200 && values[row - 1] <= 86_400);
  const reading = `The times in ${quoted(name)} were read as hours:minutes or hours:minutes:seconds, and count in seconds.`;
  const restart = ` They start again at line ${lines[midnight]}. If that is the next day, put a column of dates before them.`;
  return { code: "times-read", message: midnight < 0 ? reading : reading + restart };
}

/** Without a header, the shape of a table can show that it was not meant as it was read. */
function shapeWarnings(columns: readonly Column[], { rowCount, lines, place }: Grid): Warning[] {
  if (rowCount <= 3 && columns.length > 2 * rowCount + 1) {
    const message = `There are ${columns.length} columns and only ${rowCount} ${rowCount > 1 ? "rows" : "row"}. Each series must run down a column: transpose the table if it runs across.`;
    return [{ code: "table-wide", message }];
  }
  if (columns.length !== 2 || columns[0].values[0] !== rowCount - 1 || columns[1].values[0] !== 2) return [];
  const message = phrase`The first ${place} was read as data, though it could be the count of rows and columns. If it is, use ${mention.option("skip", lines[0])}.`;
  return [createProblem("header-guessed", message)];
}

/** Loggers write the day and the time of day side by side. Both columns then stand for the moment. */
function joinDatesAndTimes(grid: Grid, columns: Column[], counts: readonly Uint32Array[]): void {
  columns.forEach((time, j) => {
    if (!counts[j][Tag.clock] || time.kind !== "number") return;
    const day = columns[j - 1];
    const isDay = day?.kind === "date" && day.values.every((value) => !(value % dayMs));
    if (!isDay || time.values.some((value) => value > 86_400)) {
      if (grid.place === "line") grid.warnings.push(timesRead(time, grid.lines));
      return;
    }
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
  for (const column of grid.columns) markMissing(column, grid.rowCount, missingWords(options));
  dropOtherRows(grid);
  trimColumns(grid);
  const { rowCount, place } = grid;
  if (!rowCount)
    throw badFile(grid.columns.length ? "The table has a header but no rows of data." : "There is no data in it.");
  const lines = grid.lines.slice(0, rowCount);
  const names = distinctNames(grid.columns);
  for (const column of grid.columns) if (column.words.list.length) extractUnit(column, rowCount);
  const counts = grid.columns.map((column) => countTags(column, rowCount));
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
    return { name: names[j], ...(column.unit && column.unit !== "-" && { unit: column.unit }), ...body };
  });

  joinDatesAndTimes(grid, columns, counts);
  markRowIndices(grid, columns);
  if (!grid.hasHeader) grid.warnings.push(...shapeWarnings(columns, grid));
  return { format, columns, rowCount, lines, warnings: grid.allWarnings() };
}
