import { allFinite, checkLength, checkTimeUnit, countOfDate, gather, readNumbers, type Values } from "@curvesmith/core";
import { sortOrder } from "@curvesmith/numerics";
import type { SmoothOptions } from "./options.js";

/** The rows that have an x, sorted by it. The columns may be the caller's own: a copy costs as much as smoothing. */
export interface SortedRows {
  /** `undefined` when the caller gave none. */
  readonly x: Float64Array | undefined;
  readonly y: Float64Array;
  /** The caller's index of each row, or `undefined` when no row moved or was left out. */
  readonly order: Uint32Array | undefined;
}

/** Checks and sorts the caller's columns, and reports what is missing. */
export function sortRows(values: Values, options: SmoothOptions): SortedRows {
  const unit = checkTimeUnit(options.timeUnit ?? undefined);
  let y = readNumbers(values, "y", false).values;
  const total = y.length;
  let x: Float64Array | undefined;
  let order: Uint32Array | undefined;
  if (options.x != null) {
    const { values: given, dates } = readNumbers(options.x, "x");
    checkLength(given, "x", total);
    order = sortOrder(given);
    if (!allFinite(given)) order = (order ?? Uint32Array.from(given.keys())).filter((i) => Number.isFinite(given[i]));
    x = gather(given, order);
    y = gather(y, order);
    const time = { origin: x[0], unit };
    if (dates) x = x.map((date) => countOfDate(date, time));
  }

  let missing = total - y.length;
  if (!allFinite(y)) {
    y = y.map((value) => (Number.isFinite(value) ? value : NaN));
    for (const value of y) if (Number.isNaN(value)) missing++;
  }
  if (missing) {
    options.onWarning?.({
      code: "rows-dropped",
      message:
        `A value is missing or infinite in ${missing} of ${total} rows. ` +
        "A row without y takes a value from its neighbours, and a row without x gives NaN.",
    });
  }
  return { x, y, order };
}
