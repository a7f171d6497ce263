import type { CurvesmithError } from "@curvesmith/core";
import type { Column, ColumnName, ColumnScale, ReadOptions, Table } from "@curvesmith/io";
import type { JobStyle } from "../style.js";

/** Numbers, dates in milliseconds since 1970 UTC, or indices into `labels`. A missing value is `NaN`. */
export type JobColumn = Pick<Column, "name" | "unit" | "kind" | "values" | "labels" | "clock">;

/** The options of `fit` that have a value for each row, which a data set takes from its columns. */
export const rowInputs = ["weights", "sigma", "sigmaX", "trials"] as const;

/** The name of one of those options. */
export type RowInput = (typeof rowInputs)[number];

/** A column, or one value for all rows. */
export type ColumnOrValue = ColumnName | { readonly all: number };

/** Rows, and which of their columns to fit. A column is named by its header, or in a file by its number from 1. */
export interface JobData extends Partial<Readonly<Record<RowInput, ColumnOrValue>>> {
  readonly name: string;
  /** The rows, unless they are in `file`. */
  readonly columns?: readonly JobColumn[];
  /** The path of the rows, from the folder of the project's file. */
  readonly file?: string;
  /** Or the paths of many files, whose rows are joined. A column "file" names the file of each row. */
  readonly files?: readonly string[];
  /** With `columns` that were joined from many files: why each file that gave no rows did not, by its name in "file". */
  readonly fileErrors?: readonly { readonly file: string; readonly message: string }[];
  /** How `file` is read, and any file that replaces the rows. */
  readonly read?: Omit<ReadOptions, "onProgress" | "columns">;
  /** One predictor or several. Default: 1, 2, 3... beside `columns`, and the first column of numbers in a file. */
  readonly x?: ColumnName | readonly ColumnName[];
  /** For a set with no `columns`, the unit of each predictor, to which new data are converted. */
  readonly xScales?: readonly ColumnScale[];
  /** Default, in a file: the next column of numbers. */
  readonly y?: ColumnName;
  readonly style?: JobStyle;
}

/** Rows that were read from files, by the name of their data set. They take the place of its `columns`. */
export type Tables = ReadonlyMap<string, JobTable>;

/** A table that may have been joined from many files. */
export interface JobTable extends Table {
  /** The error of each file that gave no rows, by the empty row that stands for it. */
  readonly failures?: ReadonlyMap<number, CurvesmithError>;
}

/** A column of text. `null` is missing. */
export function textColumn(name: string, cells: readonly (string | null)[]): JobColumn {
  const labels = new Map<string, number>();
  const indexOf = (cell: string) => labels.get(cell) ?? labels.set(cell, labels.size).size - 1;
  const values = Float64Array.from(cells, (cell) => (cell === null ? NaN : indexOf(cell)));
  return { name, kind: "text", values, labels: [...labels.keys()] };
}
