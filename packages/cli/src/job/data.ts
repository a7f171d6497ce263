import { parse } from "node:path";
import { badOption, counted } from "@curvesmith/core";
import { chooseColumns, type Column, type ColumnChoice, findColumn, numericColumn, type Table } from "@curvesmith/io";
import type { ColumnOrValue, JobData } from "@curvesmith/jobs";
import type { ReadFlags } from "../flags/shared.js";
import { readOptionsOf } from "../input/tables.js";
import type { Terminal } from "../output/terminal.js";

/**
 * A whole number is a column's, so a standard deviation for all rows has a point or an exponent. One whose
 * column would otherwise be x or y is more likely a value, and is refused.
 */
export function columnOrValue(
  table: Table,
  text: string | undefined,
  choice: ColumnChoice,
  terminal: Terminal,
): ColumnOrValue | undefined {
  if (text === undefined) return undefined;
  if (!Number.isFinite(Number(text)) || table.columns.some(({ name }) => name === text))
    return numericColumn(table, text).name;
  if (!/^\d+$/.test(text)) return { all: Number(text) };
  const advice = `For a standard deviation of ${text}, write ${text}.0.`;
  const { x, y } = chooseColumns(table, choice);
  const column = table.columns[Number(text) - 1];
  if (!column) throw badOption(`${text} would be the number of a column. ${advice}`);
  if (column === y || x.includes(column)) {
    throw badOption(`${text} would be the column "${column.name}". ${advice} For that column, give its name.`);
  }
  const { name } = numericColumn(table, text);
  terminal.note(`Taking column ${text}, "${name}", as standard deviations. ${advice}`);
  return name;
}

/** Says which columns were taken, where the file left a choice or their names point the other way. */
function noteChoice(
  table: Table,
  x: readonly Column[],
  y: Column,
  { except = [] }: ColumnChoice,
  terminal: Terminal,
): void {
  if (!table.columns.includes(x[0]))
    return terminal.note(`Taking "${y.name}" as y, and the row number (1, 2, 3...) as x.`);
  const others = except.map((name) => findColumn(table, name!));
  const usable = table.columns.filter(
    (column) =>
      column.kind !== "text" && !column.rowIndex && column.missing < table.rowCount && !others.includes(column),
  );
  const looksSwapped = /^y$/i.test(x[0].name) || /^(?:x|t|time)$/i.test(y.name);
  if (!looksSwapped && usable.length <= x.length + 1) return;
  const names = x.map(({ name }) => `"${name}"`).join(", ");
  terminal.note(
    `Taking ${names} as x and "${y.name}" as y, of ${counted(table.columns.length, "column")}. Use -x and -y to choose others.`,
  );
}

/** The data set of a file, with its columns named in full, and those of its predictors. */
export function dataSetOf(file: string, table: Table, choice: ColumnChoice, flags: ReadFlags, terminal: Terminal) {
  const { x, y } = chooseColumns(table, choice);
  if (choice.x === undefined || choice.y === undefined) noteChoice(table, x, y, choice, terminal);
  const read = readOptionsOf(flags);
  const data: JobData = {
    name: file === "-" ? "data" : parse(file).name,
    file,
    read: Object.keys(read).length ? read : undefined,
    x: table.columns.includes(x[0]) ? x.map(({ name }) => name) : undefined,
    y: y.name,
    style: { label: "Data" },
  };
  return { data, predictors: x };
}
