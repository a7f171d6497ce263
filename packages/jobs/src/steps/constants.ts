import { CurvesmithError, isRecord, quoted } from "@curvesmith/core";
import { numericColumn } from "@curvesmith/io";
import * as v from "valibot";
import type { Series } from "../data/series.js";
import { placesOf } from "../data/terms.js";
import type { StepBase, StepKind } from "./step.js";

/** A set that gives an equation's constants from its columns. After a `group` step, each group has its own values. */
export interface ConstantsStep extends StepBase {
  readonly kind: "constants";
  /** For each constant, the header of its column. */
  readonly columns: Readonly<Record<string, string>>;
}

/** The one value that a column has on these rows. It may be written on only some of them, as a dose often is. */
function onlyValue({ table, rows, y }: Series, header: string): number {
  const { values } = numericColumn(table, header);
  const at = (row: number) => values[rows?.[row] ?? row];
  const first = y.values.findIndex((_, row) => !Number.isNaN(at(row)));
  if (first < 0) throw new CurvesmithError("bad-data", `The column ${quoted(header)} has no value for these rows.`);
  const other = y.values.findIndex((_, row) => !Number.isNaN(at(row)) && at(row) !== at(first));
  if (other < 0) return at(first);
  throw new CurvesmithError(
    "bad-data",
    `A constant has one value, and ${quoted(header)} is ${at(first)} and ${at(other)} on ${placesOf(
      table,
      [first, other].map((row) => rows?.[row] ?? row),
    )}. Group the rows by it too, or make it a predictor.`,
  );
}

const isHeaders = (value: unknown) =>
  isRecord(value) && Object.values(value).every((header) => typeof header === "string");

export const constantsStep: StepKind<ConstantsStep> = {
  members: () => ({ columns: v.custom(isHeaders, "an object with a header for each constant") }),
  columns: ({ columns }) => Object.values(columns),
  describe: ({ columns }) =>
    Object.entries(columns)
      .map(([name, header]) => `The constant ${name} was read from the column ${quoted(header)}.`)
      .join(" "),
  apply({ columns }, series) {
    const values = Object.entries(columns).map(([name, header]) => [name, onlyValue(series, header)]);
    return { ...series, constants: { ...series.constants, ...Object.fromEntries(values) } };
  },
};
