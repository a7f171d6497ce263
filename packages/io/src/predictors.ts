// Takes a fit's predictors from a table other than the one that was fitted, on the scale that the fit has.
import { countOfDate, CurvesmithError, type Predictor, quoted } from "@curvesmith/core";
import { dayMs } from "./cells/date.js";
import { isUnit } from "./grid/units.js";
import { type ColumnName, findColumn, numericColumn } from "./select.js";
import type { Column, Table } from "./table.js";
import { convertUnit } from "./unit-sizes.js";

/** What a column's numbers mean, beyond its name. */
export type ColumnScale = Pick<Column, "unit" | "clock">;

/** The columns that a fit was made from. A saved fit's `source` is such. */
export interface FittedColumns {
  readonly x?: readonly ColumnName[];
  readonly xScales?: readonly ColumnScale[];
  readonly y?: ColumnName;
  readonly weights?: ColumnName | object;
  readonly sigma?: ColumnName | object;
  readonly sigmaX?: ColumnName | object;
}

/** `time` and `ms` for `time (ms)`, `time [ms]`, `time/ms` and `time_ms`. */
function splitHeader(header: string): { stem: string; unit?: string; isBracketed?: boolean } {
  const bracketed = /^(.+?)\s*(?:\(([^()]+)\)|\[([^[\]]+)\])$/.exec(header);
  if (bracketed) return { stem: bracketed[1].toLowerCase(), unit: bracketed[2] ?? bracketed[3], isBracketed: true };
  const [, stem, unit] = /^(.+?)\s*[_/ ]\s*([^_ ]+)$/.exec(header) ?? [];
  return unit && isUnit(unit) ? { stem: stem.toLowerCase(), unit } : { stem: header.toLowerCase() };
}

/** The unit that a column was given: in a row of units, or in its header, as in `time (s)`, `time [s]` or `time_s`. */
export function unitOf(column: Pick<Column, "name" | "unit">): string | undefined {
  const { stem, unit, isBracketed } = splitHeader(column.name);
  // Neither the P of ln(P) nor the A of well_A is a unit.
  const isOther = isBracketed ? /\b(?:ln|log\d*|exp|sqrt|f)$/.test(stem) : /^[A-Z]$/.test(unit ?? "");
  return column.unit ?? (isOther ? undefined : unit);
}

/** The column of this name, or else the one column that has the name with another unit. */
export function namesake(table: Table, name: ColumnName): Column | undefined {
  try {
    return findColumn(table, name);
  } catch {
    const { stem } = splitHeader(String(name));
    const alike = table.columns.filter((column) => splitHeader(column.name).stem === stem);
    return alike.length === 1 ? alike[0] : undefined;
  }
}

/** The fitted columns, or those with the predictors' names, or else the only ones that have no other use. */
function findPredictors(table: Table, predictors: readonly Predictor[], fitted: FittedColumns): Column[] | undefined {
  const byHeader = fitted.x?.map((name) => namesake(table, name));
  const others = [fitted.y, fitted.weights, fitted.sigma, fitted.sigmaX].flatMap((name) =>
    name === undefined || typeof name === "object" ? [] : (namesake(table, name) ?? []),
  );
  const numeric = table.columns.filter(({ kind, rowIndex }) => kind !== "text" && !rowIndex);
  return [byHeader, predictors.map(({ name }) => namesake(table, name)), numeric].find(
    (columns): columns is Column[] =>
      columns?.length === predictors.length &&
      new Set(columns).size === columns.length &&
      columns.every((column, k) => column && (column.name === fitted.x?.[k] || !others.includes(column))),
  );
}

function mismatch({ name }: Column, has: string, fitted: string, remedy: string): Error {
  return new CurvesmithError(
    "bad-data",
    `The column ${quoted(name)} ${has}, and the one that was fitted ${fitted}. ${remedy}.`,
  );
}

const dayOf = (time: number) => Math.floor(time / dayMs) * dayMs;

/** For a fit on dates: counts from its origin. A time with no day is on the day of the fit's data. */
function countsOf(column: Column, { time, range }: Required<Pick<Predictor, "time" | "range">>): Float64Array {
  if (column.kind === "date") return column.values.map((date) => countOfDate(date, time));
  const day = dayOf(time.origin);
  if (range[1] >= countOfDate(day + dayMs, time))
    throw mismatch(column, "has times with no day", "spans several days", "Put a column of dates before it");
  return column.values.map((seconds) => countOfDate(day + 1000 * seconds, time));
}

/** For a fit on clock times: the seconds since midnight. */
function secondsOf(column: Column): Float64Array {
  if (column.clock) return column.values;
  if (column.kind !== "date")
    throw mismatch(column, "has plain numbers", "had clock times", "Write them as hours:minutes:seconds");
  const day = dayOf(column.values.find(Number.isFinite) ?? 0);
  if (column.values.some((date) => date < day || date >= day + dayMs))
    throw mismatch(column, "spans several days", "had times with no day", "Give the times alone");
  return column.values.map((date) => (date - day) / 1000);
}

/** A column's numbers on the scale of the one that was fitted under `header`. It throws if they cannot be converted. */
export function onScaleOf(column: Column, header: string, scale?: ColumnScale): Float64Array {
  if (scale?.clock) return secondsOf(column);
  if (column.kind === "date" || (column.clock && scale)) {
    const has = column.clock ? "has clock times" : "has dates";
    throw mismatch(column, has, "had plain numbers", "Give numbers that count from the same origin");
  }
  const [own, fitted] = [column.name, header].map(splitHeader);
  // A bare suffix, such as the A of well_A, is a unit only where the rest of the two names agrees.
  const unitIn = (parts: typeof own) => (parts.isBracketed || own.stem === fitted.stem ? parts.unit : undefined);
  const [from, to] = [column.unit ?? unitIn(own), scale?.unit ?? unitIn(fitted)];
  if (from === undefined || to === undefined) return column.values;
  const converted = convertUnit(column.values, from, to);
  if (converted) return converted;
  // Brackets may hold a remark, as in "dose (plate 2)".
  if (!column.unit && !scale?.unit && !isUnit(from) && !isUnit(to)) return column.values;
  throw mismatch(column, `is in ${from}`, `is in ${to}`, `Convert it, and give its unit as ${to}`);
}

/**
 * The values of a fit's predictors in a table, in the fit's units and counted from its origin. They come from the
 * columns of `names`, or else from those that were fitted. `undefined` if the table leaves open which those are: the
 * response, the weights and the errors are never taken for x. It throws for a unit that cannot be converted.
 */
export function predictorColumns(
  table: Table,
  predictors: readonly Predictor[],
  fitted: FittedColumns,
  names?: readonly ColumnName[],
): { column: Column; values: Float64Array }[] | undefined {
  const found = names ?? findPredictors(table, predictors, fitted)?.map(({ name }) => name);
  if (found?.length !== predictors.length) return undefined;
  return predictors.map((predictor, k) => {
    const column = numericColumn(table, found[k]);
    const header = String(fitted.x?.[k] ?? predictor.name);
    const { time, range } = predictor;
    if (time && (column.clock || column.kind === "date")) return { column, values: countsOf(column, { time, range }) };
    return { column, values: onScaleOf(column, header, time ? { unit: time.unit } : fitted.xScales?.[k]) };
  });
}
