// A file of samples as the question that reads them off a standard curve.
import { badOption, listed, mention, phrase, quoted } from "@curvesmith/core";
import { cellText, type Column, findColumn, namesake, numericColumn, onScaleOf, type Table } from "@curvesmith/io";
import type { UnknownsQuestion } from "../questions/unknowns.js";
import type { JobColumn } from "./data-set.js";
import { wideSeries } from "./wide.js";

/** Headers that name a sample, and those that only tell its replicates apart. */
const headers = {
  sample: /^(?:sample|specimen|id\b|name\b)|[\s_]id$/i,
  replicate: /^(?:well|rep(?:licate)?|position)s?$/i,
};

/** The headers of a table that name its samples. Read them as text, so that 007 stays 007. */
export const sampleHeaders = ({ columns }: Table): string[] =>
  columns.map(({ name }) => name).filter((name) => headers.sample.test(name));

/** What is known of the samples' readings. */
export interface SampleChoice {
  /** The standards' columns. */
  readonly standards: { readonly x: Pick<JobColumn, "name">; readonly y: Pick<JobColumn, "name" | "unit"> };
  /** The columns of the readings. Default: the one named as the standards' y is, or the only numbers, with any replicates. */
  readonly y?: readonly string[];
  readonly replicates?: number;
}

function readingColumns(table: Table, { standards, y, replicates }: SampleChoice): Column[] {
  const named = (names: readonly string[]) => names.map((name) => findColumn(table, name));
  const pooled = (names: readonly string[]) =>
    named(wideSeries(table, { y: names })?.flatMap(({ columns }) => columns) ?? names);
  if (y) return pooled(y);
  const numeric = table.columns.filter(
    ({ name, kind, rowIndex, missing }) =>
      kind === "number" &&
      !rowIndex &&
      missing < table.rowCount &&
      name !== standards.x.name &&
      !Object.values(headers).some((pattern) => pattern.test(name)),
  );
  if (numeric.length === (replicates ?? 1)) return numeric;
  const lead = namesake(table, standards.y.name) ?? numeric.find(({ name }) => pooled([name]).length >= numeric.length);
  if (lead) return pooled([lead.name]);
  const choices = listed(table.columns.map(({ name }) => quoted(name)));
  throw badOption(
    phrase`The samples have no column ${quoted(standards.y.name)}. Name their readings with ${mention.option("unknownsY")}: they have ${choices}.`,
  );
}

const cellOf = (column: Column, row: number) =>
  column.kind === "number" && Number.isFinite(column.values[row]) ? column.values[row] : cellText(column, row) || null;

/** The samples of a table. Its readings side by side are replicates, and so are rows that differ only in those and a well. */
export function unknownsFrom(table: Table, choice: SampleChoice): UnknownsQuestion {
  const readings = readingColumns(table, choice);
  const { name: yName, unit } = choice.standards.y;
  const values = readings.map((column) => {
    // A stray word flags its own sample, and costs no other.
    if (!column.strays && column.missing < table.rowCount) numericColumn(table, column.name);
    return column === namesake(table, yName) ? onScaleOf(column, yName, { unit }) : column.values;
  });
  const kept = table.columns.filter((column) => readings.includes(column) || column.missing < table.rowCount);
  const keys = kept.filter(
    (column) => !readings.includes(column) && !column.rowIndex && !headers.replicate.test(column.name),
  );
  const id =
    keys.find(({ name }) => headers.sample.test(name)) ??
    (keys[0] === kept[0] && keys[0].kind === "text" ? keys[0] : undefined);
  const samples = new Map<string | number, number[]>();
  for (let row = 0; row < table.rowCount; row++) {
    const key = id && cellText(id, row) ? JSON.stringify(keys.map((column) => cellText(column, row))) : row;
    (samples.get(key) ?? samples.set(key, []).get(key)!).push(row);
  }
  const joined = (column: Column, rows: readonly number[]) =>
    rows.length === 1 || keys.includes(column)
      ? cellOf(column, rows[0])
      : rows
          .map((row) => cellText(column, row))
          .join(" ")
          .trim();
  return {
    kind: "unknowns",
    // An unnamed replicate goes under the name of the first.
    columns: kept.map((column) =>
      column.header === "" && readings.indexOf(column) > 0
        ? `${readings[0].name}_${readings.indexOf(column) + 1}`
        : column.name,
    ),
    samples: Array.from(samples.values(), (rows) => ({
      cells: kept.map((column) => joined(column, rows)),
      y: rows.flatMap((row) =>
        readings.flatMap((column, j) =>
          Number.isFinite(values[j][row]) ? values[j][row] : cellText(column, row) || [],
        ),
      ),
    })),
  };
}
