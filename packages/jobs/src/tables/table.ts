import type { Problem } from "@curvesmith/core";

/** A number, a date in milliseconds since 1970 UTC, or text. `undefined` is an empty cell, as in a row that failed. */
export type ResultCell = number | string | undefined;

/** Some rows of one column of results. It is plain data, so it can be posted from a worker. */
export interface ResultColumn {
  /** Its header in CSV, and its key in JSON. */
  readonly name: string;
  /** What matches it between parts of a table, where its name depends on the rows. Default: `name`. */
  readonly key?: string;
  /** Its heading for people, if that is not `name`. */
  readonly label?: string;
  /** A `count` is a number that is never rounded. A column of numbers or dates may hold a stray word. */
  readonly kind: "number" | "count" | "date" | "text";
  readonly unit?: string;
  readonly values: ArrayLike<ResultCell>;
  readonly standardErrors?: ArrayLike<ResultCell>;
  /** The bounds of each value, at the table's `level`. */
  readonly lower?: ArrayLike<ResultCell>;
  readonly upper?: ArrayLike<ResultCell>;
  /** The least significant digits with which to show each value, where its bounds alone do not tell. */
  readonly digits?: ArrayLike<ResultCell>;
}

/** An error that took the place of a row's values. */
export interface RowProblem {
  /** Counted from the start of the table. */
  readonly row: number;
  readonly problem: Problem;
}

/** Results that a front end only has to lay out. */
export interface ResultTable {
  /** Such as `"coefficients"`, `"groups"` or `"derived"`. */
  readonly kind: string;
  /** Such as `"Derived"`. */
  readonly title: string;
  /** Which bounds its columns have, if any, such as `{ level: 0.95, kind: "confidence" }`. */
  readonly bounds?: { readonly level: number; readonly kind: string };
  readonly rowCount: number;
  readonly problems: readonly RowProblem[];
  /** The rows from `start` up to `end`, by default all. They are made on request, so read a long table in parts. */
  read(start?: number, end?: number): ResultColumn[];
}

/** The level of an interval when a job names none. */
export const defaultLevel = 0.95;

type Parts = "values" | "standardErrors" | "lower" | "upper" | "digits";

/** A column that is computed from the item of each row. */
export type ColumnOf<Item> = Omit<ResultColumn, Parts> & {
  readonly [Part in keyof Pick<ResultColumn, Parts>]: (item: Item) => ResultCell;
};

type Heading = Pick<ResultTable, "kind" | "title" | "bounds"> & Partial<Pick<ResultTable, "problems">>;

/** A column for other items, each of which may lead to one of its own. */
export function through<Outer, Item>(
  column: ColumnOf<Item>,
  itemOf: (outer: Outer) => Item | undefined,
): ColumnOf<Outer> {
  return mapParts(column, (cellOf) => (outer: Outer) => {
    const item = itemOf(outer);
    return item === undefined ? undefined : cellOf(item);
  });
}

/** A column with each of its values, errors and bounds changed. */
function mapParts<From, To>(
  {
    values,
    standardErrors,
    lower,
    upper,
    digits,
    ...heading
  }: Omit<ResultColumn, Parts> & { values: From } & Partial<Record<Parts, From>>,
  change: (part: From, name: Parts) => To,
) {
  return {
    ...heading,
    values: change(values, "values"),
    ...(standardErrors && { standardErrors: change(standardErrors, "standardErrors") }),
    ...(lower && { lower: change(lower, "lower") }),
    ...(upper && { upper: change(upper, "upper") }),
    ...(digits && { digits: change(digits, "digits") }),
  };
}

/** A table with a row for each item. */
export function tableOfItems<Item>(
  heading: Heading,
  items: readonly Item[],
  columns: readonly ColumnOf<Item>[],
): ResultTable {
  return {
    problems: [],
    ...heading,
    rowCount: items.length,
    read(start, end) {
      const part = items.slice(start, end);
      return columns.map((column) => mapParts(column, (cellOf) => part.map((item) => cellOf(item))));
    },
  };
}

/** A column whose cells can be cut out without a copy of the whole, as those of a `Float64Array` can. */
export type SlicedColumn = Omit<ResultColumn, Parts> & {
  readonly [Part in keyof Pick<ResultColumn, Parts>]: { slice(start: number, end: number): ArrayLike<ResultCell> };
};

/** A table of whole columns. */
export function tableOfColumns(heading: Heading, rowCount: number, columns: readonly SlicedColumn[]): ResultTable {
  return {
    problems: [],
    ...heading,
    rowCount,
    read: (start = 0, end = rowCount) =>
      columns.map((column) => mapParts(column, (cells) => cells.slice(start, Math.min(end, rowCount)))),
  };
}

/** The problems of the items that have an error. */
export function rowProblems(items: readonly { readonly error?: { readonly problem: Problem } }[]): RowProblem[] {
  return items.flatMap(({ error }, row) => (error ? { row, problem: error.problem } : []));
}

/** One table from the columns of its parts. A column that a part lacks is empty in its rows. */
export function joinParts(heading: Heading, parts: readonly (readonly ResultColumn[])[]): ResultTable {
  const keyOf = ({ key, name }: ResultColumn) => key ?? name;
  const all: ResultColumn[] = [];
  for (const columns of parts) {
    let place = -1;
    for (const column of columns) {
      const found = all.findIndex((other, j) => j > place && keyOf(other) === keyOf(column));
      if (found < 0) all.splice(++place, 0, column);
      else if (column.name !== keyOf(all[(place = found)])) all[place] = column;
    }
  }
  const rows = parts.flatMap((columns) => {
    const left = [...columns];
    const own = all.map((column) => (left.length && keyOf(left[0]) === keyOf(column) ? left.shift() : undefined));
    return Array.from(columns[0].values, (_, row) => ({ own, row }));
  });
  type Row = (typeof rows)[number];
  const columns = all.map((column, j) =>
    mapParts(
      column,
      (_, part) =>
        ({ own, row }: Row) =>
          own[j]?.[part]?.[row],
    ),
  );
  return tableOfItems(heading, rows, columns);
}
