// A column's name and values in the forms that its users take.
import { errorOf, formatDate } from "@curvesmith/core";
import type { Column } from "./table.js";

/** A column's name with its unit, for an axis: `time (s)`. A name that ends in that unit keeps it once. */
export function columnLabel({ name, unit }: Pick<Column, "name" | "unit">): string {
  return unit && !name.endsWith(`(${unit})`) && !name.endsWith(`[${unit}]`) ? `${name} (${unit})` : name;
}

/**
 * A column as `fit` takes it: its numbers, or for dates a `Date` for each row, `null` where it is missing. A `Date` has no
 * microseconds, so a list that needs them is frozen, and carries its exact times as `milliseconds`.
 */
export function columnData({ kind, values }: Pick<Column, "kind" | "values">): Float64Array | (Date | null)[] {
  if (kind !== "date") return values;
  const dates = Array.from(values, (time) => (Number.isNaN(time) ? null : new Date(time)));
  if (values.some((time) => time % 1)) Object.freeze(Object.assign(dates, { milliseconds: values }));
  return dates;
}

/** One cell as text: a label, a date in ISO 8601, or a number at full precision. A missing one is "". */
export function cellText({ kind, values, labels, strays }: Omit<Column, "name" | "missing">, row: number): string {
  const value = values[row];
  if (Number.isNaN(value)) return strays?.get(row) ?? "";
  if (kind === "text") return labels?.[value] ?? "";
  if (kind === "date") return formatDate(value);
  return Object.is(value, -0) ? "-0" : String(value);
}

/** The rows of each distinct value of a column, in order of first appearance. Rows without a value have the label "". */
export function groupRows(column: Column): { label: string; rows: number[] }[] {
  if (column.problem && column.kind !== "text" && !column.strays) throw errorOf(column.problem);
  const groups = new Map<number | string, number[]>();
  column.values.forEach((number, row) => {
    const value = column.strays?.get(row) ?? number;
    const rows = groups.get(value);
    if (rows) rows.push(row);
    else groups.set(value, [row]);
  });
  return Array.from(groups.values(), (rows) => ({ label: cellText(column, rows[0]), rows }));
}
