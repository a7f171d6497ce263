import { type Problem, type Warning } from "@curvesmith/core";

/** The order of day, month and year in a date such as 03/04/21. */
export type DateOrder = "dmy" | "mdy" | "ymd";

/** What settles a file that can be read in more than one way. Each default is found from the content. */
export interface ReadOptions {
  /** The decimal mark. */
  readonly decimal?: "." | ",";
  /** The order of day, month and year. */
  readonly dateOrder?: DateOrder;
  /** One character, or `"tab"`, `"comma"`, `"semicolon"`, or `"space"` for any run of blanks. */
  readonly delimiter?: string;
  /** Whether the first row names the columns. */
  readonly header?: boolean;
  /** How many lines, or rows of a sheet, to pass over before the table. */
  readonly skip?: number;
  /** A workbook's sheet, by its name or its number from 1. */
  readonly sheet?: string | number;
  /** An encoding that `TextDecoder` knows, such as `"shift_jis"`. */
  readonly encoding?: string;
  /** More words or numbers, such as `"-999"`, that mark a missing value. */
  readonly missing?: readonly string[];
  /** Called as a stream is read. `total` is the size in bytes, where that is known. */
  readonly onProgress?: (bytes: number, total: number | undefined) => void;
}

/** One column of a table. */
export interface Column {
  /** The header, or `"column 3"` where there is none. No two columns of a table share a name. */
  readonly name: string;
  /** From a row of units below the header. */
  readonly unit?: string;
  readonly kind: "number" | "date" | "text";
  /** Marks numbers that were written as clock times, such as 12:30:15. They count in seconds. */
  readonly clock?: true;
  /** A value for each row: a number, a date in milliseconds since 1970 UTC, or an index into `labels`. Missing is `NaN`. */
  readonly values: Float64Array;
  /** The distinct cells of a text column, in order of first appearance. */
  readonly labels?: readonly string[];
  /** How many rows have no value. */
  readonly missing: number;
  /** The cells of a numeric column that are not numbers, by row. Their values are `NaN`. */
  readonly strays?: ReadonlyMap<number, string>;
  /** Marks the unnamed row numbers that pandas and R write first. The default choice of columns passes over them. */
  readonly rowIndex?: true;
  /** Why the values cannot be trusted, such as a stray word. `numericColumn` and `chooseColumns` throw it. */
  readonly problem?: Problem;
}

/** Named columns of one length. It is plain data, so it can be posted to or from a worker. */
export interface Table {
  readonly format: "text" | "json" | "jsonl" | "xlsx" | "mat";
  readonly columns: readonly Column[];
  readonly rowCount: number;
  /** For each row, its line in the file or its row in the sheet, from 1. In JSON and MAT-files, its position. */
  readonly lines: Uint32Array;
  /** What was passed over or changed, such as a row of totals. */
  readonly warnings: readonly Warning[];
  /** The names of a workbook's sheets, and the one that was read. */
  readonly sheets?: readonly string[];
  readonly sheet?: string;
}

/** Text, the bytes of a file, or a stream of them. */
export type TableSource =
  string | Uint8Array | ArrayBuffer | Blob | ReadableStream<Uint8Array> | AsyncIterable<Uint8Array>;
