import { mention, phrase, quoted, type Concerns, type Phrase, type Problem } from "@curvesmith/core";
import { resolveDate, dateOrders, ambiguousDateParts } from "../cells/date.js";
import { Tag } from "../cells/value.js";
import { decimalChoice } from "../problems.js";
import type { DateOrder, ReadOptions, Table } from "../table.js";
import type { GridColumn } from "./grid.js";

/** A column whose cells are being resolved. */
export interface PendingColumn {
  readonly column: GridColumn;
  readonly rowCount: number;
  readonly counts: Uint32Array;
  readonly format: Table["format"];
  readonly lines: Uint32Array;
  /** Whether it comes first and has no name where the others have, as the index of pandas does. */
  readonly isIndex: boolean;
  /** A problem in this row of the column. `fault` continues "Line 3, column 2 ("y"):". */
  problem(row: number, fault: string | Phrase, remedy?: Concerns): Problem;
  warn(code: string, what: string | Phrase): void;
}

/** What the whole table shows about its decimal mark. */
export interface MarkEvidence {
  readonly point: boolean;
  readonly comma: boolean;
  readonly delimiter: string | undefined;
}

function written({ tags, values }: GridColumn, row: number): string {
  const tag = tags[row];
  const text = tag === Tag.maybePoint || tag === Tag.maybeComma ? values[row].toFixed(3) : String(values[row]);
  return quoted(tag === Tag.comma || tag === Tag.maybeComma ? text.replace(".", ",") : text);
}

/** 850, 990, 1.130: every number without a point is below 1000 and some are near it, as if the point marked thousands. */
function pointsMayGroup({ column, rowCount }: PendingColumn): boolean {
  let largest = 0;
  for (let row = 0; row < rowCount; row++) {
    if (column.tags[row] === Tag.number) largest = Math.max(largest, Math.abs(column.values[row]));
  }
  return largest >= 100 && largest < 1000;
}

/** The decimal mark of a column that does not show its own, or `undefined` if the table leaves it open. */
function inferredMark(pending: PendingColumn, table: MarkEvidence): "." | "," | undefined {
  const { counts } = pending;
  if (table.point !== table.comma) return table.point ? "." : ",";
  if (counts[Tag.maybeComma] || table.comma) return undefined;
  return table.delimiter !== "," && pointsMayGroup(pending) ? undefined : ".";
}

/** Decides what 1,234 and 1.234 mean in a column, and rewrites those that are thousands. */
export function resolveDecimalMark(
  pending: PendingColumn,
  table: MarkEvidence,
  options: ReadOptions,
): Problem | undefined {
  const { column, counts, rowCount } = pending;
  const { tags, values } = column;
  const own = counts[Tag.point] || counts[Tag.comma] ? (counts[Tag.point] >= counts[Tag.comma] ? "." : ",") : undefined;
  if (!own && !counts[Tag.maybePoint] && !counts[Tag.maybeComma]) return undefined;

  const mark = options.decimal ?? own ?? inferredMark(pending, table);
  if (!mark) {
    const row = tags.indexOf(counts[Tag.maybeComma] ? Tag.maybeComma : Tag.maybePoint);
    const readings = `${values[row]} or ${Math.round(values[row] * 1000)}`;
    const fault = phrase`${written(column, row)} could be ${readings}. Say which is the decimal mark: ${mention.option("decimal", ".")} or ${mention.option("decimal", ",")}`;
    return pending.problem(row, fault, decimalChoice);
  }
  const [contrary, thousands] = mark === "." ? [Tag.comma, Tag.maybeComma] : [Tag.point, Tag.maybePoint];
  if (counts[contrary]) {
    const row = tags.indexOf(contrary);
    const found = `${written(column, row)} is written with a decimal ${mark === "." ? "comma" : "point"}`;
    return options.decimal
      ? pending.problem(
          row,
          phrase`${found}, but ${mention.option("decimal")} is "${mark}". Change the one or the other.`,
          decimalChoice,
        )
      : pending.problem(row, `${found}, and others in the column are not. Use one decimal mark throughout.`);
  }
  const isGuess = !options.decimal && !own;
  if (isGuess && table.delimiter === ";" && !table.point && !table.comma) {
    const example = written(column, tags.indexOf(Tag.maybePoint));
    pending.warn(
      "decimal-guessed",
      phrase`the point in ${example} was read as a decimal point. If it marks thousands, use ${mention.option("decimal", ",")}`,
    );
  }
  if (!counts[thousands]) return undefined;
  if (isGuess && (table.delimiter !== "," || mark === ",")) {
    const row = tags.indexOf(thousands);
    const reading = `${written(column, row)} was read as ${Math.round(values[row] * 1000)}`;
    pending.warn(
      "decimal-guessed",
      phrase`${reading}, since other columns have "${mark}" as the decimal mark. See ${mention.option("decimal")}.`,
    );
  }
  for (let row = 0; row < rowCount; row++) if (tags[row] === thousands) values[row] = Math.round(values[row] * 1000);
  return undefined;
}

/** The first ambiguous date that is impossible in this order, and how much time they span. */
function tryOrder(
  { column, rowCount }: PendingColumn,
  order: DateOrder,
): { order: DateOrder; impossible: number; span: number } {
  let [least, greatest] = [Infinity, -Infinity];
  for (let row = 0; row < rowCount; row++) {
    if (column.tags[row] !== Tag.ambiguousDate) continue;
    const time = resolveDate(column.values[row], order);
    if (Number.isNaN(time)) return { order, impossible: row, span: NaN };
    least = Math.min(least, time);
    greatest = Math.max(greatest, time);
  }
  return { order, impossible: -1, span: greatest - least };
}

/** Decides whether 03/04/2021 is in March or April, from the dates in the column that can be only one. */
export function resolveDateOrder(pending: PendingColumn, options: ReadOptions): Problem | undefined {
  const { column, counts, rowCount } = pending;
  const { tags, values } = column;
  if (!counts[Tag.ambiguousDate]) return undefined;
  const trials = (options.dateOrder ? [options.dateOrder] : dateOrders).map((order) => tryOrder(pending, order));
  const valid = trials.filter((trial) => trial.impossible < 0);
  // 31/01/24 could have the year first, but not if that scatters the dates over more years than another order does.
  const orders = valid
    .filter(({ order, span }) => order !== "ymd" || valid.every((other) => span <= other.span))
    .map(({ order }) => order);
  const shown = (row: number) =>
    quoted(
      ambiguousDateParts(values[row])
        .map((part) => String(part).padStart(2, "0"))
        .join("/"),
    );

  let problem: Problem | undefined;
  if (!orders.length) {
    const { order, impossible } = trials.reduce((a, b) => (b.impossible > a.impossible ? b : a));
    const fault = options.dateOrder
      ? phrase`${shown(impossible)} is not a date in the order ${order}. Change ${mention.option("dateOrder")}.`
      : `${shown(impossible)} is not a date in the order of those above it (${order}). Write all the dates in one order.`;
    problem = pending.problem(impossible, fault, options.dateOrder && { option: "dateOrder", choices: dateOrders });
  }
  for (let row = 0; row < rowCount; row++) {
    if (tags[row] !== Tag.ambiguousDate) continue;
    const time = resolveDate(values[row], orders[0] ?? "dmy");
    if (!problem && orders.length > 1 && orders.some((order) => resolveDate(values[row], order) !== time)) {
      const readings = orders.flatMap(
        (order, k) =>
          phrase`${k ? " or " : ""}${new Date(resolveDate(values[row], order)).toISOString().slice(0, 10)} (${mention.option("dateOrder", order)})`,
      );
      const fault = phrase`${shown(row)} could be ${readings}, and no date in the column tells which.`;
      problem = pending.problem(row, fault, { option: "dateOrder", choices: orders });
    }
    values[row] = time;
    tags[row] = Tag.date;
  }
  return problem;
}
