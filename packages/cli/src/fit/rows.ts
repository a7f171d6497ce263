import { chooseColumns, type Column, columnData, findColumn, numericColumn, type Table } from "@curvesmith/io";
import {
  type ExclusionRule,
  datastats,
  type Fit,
  type FitSource,
  type ModelSpec,
  type PredictorValues,
  type Toolbox,
  transformRows,
  type Warning,
  type XValues,
} from "@curvesmith/toolbox";
import { CommandError, refuseFlags } from "../errors.js";
import type { FitFlags } from "../flags/fit.js";
import type { Limit } from "../flags/values.js";
import { noteChoice, predictorNames, readOptionsOf } from "../input/tables.js";
import type { Terminal } from "../output/terminal.js";
import { counted } from "../output/text-table.js";
import { columnsNamed, typedTexts } from "./models.js";

/** The parts of a table that the flags choose. */
export interface Selection {
  readonly table: Table;
  readonly x: readonly Column[];
  readonly y: Column;
  /** y, with its weights or sigma, after `--transform-y`. */
  readonly response: Pick<Series, "y" | "weights" | "sigma">;
  readonly weights: Column | undefined;
  readonly sigma: Column | number | undefined;
  readonly sigmaX: Column | number | undefined;
  /** A 1 for each row in `--exclude`. */
  readonly excluded: Uint8Array | undefined;
}

/** The rows of one fit, as the library takes them. */
export interface Series {
  readonly x: readonly PredictorValues[];
  readonly y: Float64Array;
  readonly rawY?: Float64Array;
  readonly weights?: Float64Array;
  readonly sigma?: Float64Array | number;
  readonly sigmaX?: Float64Array | number;
  readonly exclude?: ExclusionRule;
}

/** A whole number is a column's, so a standard deviation for all rows has a point or an exponent. */
function columnOrValue(table: Table, text: string | undefined, terminal: Terminal): Column | number | undefined {
  if (text === undefined) return undefined;
  if (!Number.isFinite(Number(text)) || table.columns.some(({ name }) => name === text))
    return numericColumn(table, text);
  if (!/^\d+$/.test(text)) return Number(text);
  const advice = `For a standard deviation of ${text}, write ${text}.0.`;
  if (table.columns.length < 3 || !table.columns[Number(text) - 1])
    throw new CommandError(`${text} would be the number of a column. ${advice}`);
  const column = numericColumn(table, text);
  // Counted from the left, the first two are more often x and y.
  if (Number(text) <= 2) terminal.note(`Taking column ${text}, "${column.name}", as standard deviations. ${advice}`);
  return column;
}

function excludedRows({ rowCount }: Table, { exclude }: FitFlags): Uint8Array | undefined {
  const past = exclude?.find(([, last]) => last > rowCount);
  if (past) throw new CommandError(`--exclude names row ${past[1]}, and the data have ${counted(rowCount, "row")}.`);
  return exclude?.reduce((marks, [first, last]) => marks.fill(1, first - 1, last), new Uint8Array(rowCount));
}

/** Finds the columns that the flags and the equations name. */
export function select(table: Table, flags: FitFlags, toolbox: Toolbox, terminal: Terminal): Selection {
  const weights = flags.weights === undefined ? undefined : numericColumn(table, flags.weights);
  const [sigma, sigmaX] = [flags.sigma, flags.sigmaX].map((text) => columnOrValue(table, text, terminal));
  const group = flags.by === undefined ? undefined : findColumn(table, flags.by);
  const others = [weights, sigma, sigmaX, group].filter((column) => typeof column === "object");

  const named = columnsNamed(table, typedTexts(flags, toolbox), flags);
  const choice = { x: predictorNames(table, flags.x) ?? named.x, y: named.y, except: others.map(({ name }) => name) };
  const { x, y } = chooseColumns(table, choice);
  if (!choice.x || choice.y === undefined)
    noteChoice(table, x, y, others.filter(({ kind }) => kind !== "text").length, terminal);
  if (x.length > 1 && flags.smooth) throw new CommandError("--smooth takes one predictor.");
  if (!x.some(({ kind }) => kind === "date"))
    refuseFlags(flags, ["timeUnit"], `needs dates, and "${x[0].name}" holds numbers`);
  const spread = { weights: weights?.values, sigma: typeof sigma === "object" ? sigma.values : sigma };
  const response =
    flags.transformY === undefined ? { y: y.values, ...spread } : transformRows(y.values, flags.transformY, spread);
  return { table, x, y, response, weights, sigma, sigmaX, excluded: excludedRows(table, flags) };
}

function ruleOf({ domain, range, box }: FitFlags, excluded: ArrayLike<number> | undefined): ExclusionRule | undefined {
  const closed = (limits: readonly Limit[]) => limits.map((limit, i) => limit ?? (i % 2 ? Infinity : -Infinity));
  const indices = excluded && Array.from(excluded, (mark, row) => (mark ? row : -1)).filter((row) => row >= 0);
  const limits = Object.entries({ domain, range, box }).flatMap(([key, ends]) => (ends ? [[key, closed(ends)]] : []));
  return indices || limits.length ? { ...(indices && { indices }), ...Object.fromEntries(limits) } : undefined;
}

/** A list that makes each `Date` when it is read. A million of them at once would take 110 MB. */
function datesOnDemand(times: Float64Array): (Date | null)[] {
  const dateAt = (row: number) => (Number.isNaN(times[row]) ? null : new Date(times[row]));
  const isRow = (key: string | symbol) => typeof key === "string" && Number(key) < times.length;
  return new Proxy([], {
    has: (list, key) => isRow(key) || key in list,
    get: (list, key) => (isRow(key) ? dateAt(Number(key)) : key === "length" ? times.length : Reflect.get(list, key)),
  });
}

/** The series of these rows of the table, or of all, smoothed if the flags say so. */
export function seriesOf(
  selection: Selection,
  flags: FitFlags,
  toolbox: Toolbox,
  terminal: Terminal,
  rows?: readonly number[],
): Series {
  const pick = (values: Float64Array) => (rows ? Float64Array.from(rows, (row) => values[row]) : values);
  const spread = (source: Float64Array | number | undefined) => (typeof source === "object" ? pick(source) : source);
  const x = selection.x.map((column) =>
    column.kind === "date" && !rows
      ? datesOnDemand(column.values)
      : columnData({ ...column, values: pick(column.values) }),
  );
  const { response, sigmaX, excluded } = selection;
  const marks = excluded && (rows?.map((row) => excluded[row]) ?? excluded);
  let y = pick(response.y);
  const rawY = flags.smooth === undefined ? undefined : y;
  if (flags.smooth !== undefined) {
    const { smooth: method, span, degree } = flags;
    // An excluded row must not reach its neighbours. It keeps its raw value, and the fit tells of any missing rows.
    const kept = y.map((value, row) => (marks?.[row] ? NaN : value));
    const onWarning = (warning: Warning) => terminal.warn(warning.code === "rows-dropped" ? [] : [warning]);
    const smoothed = toolbox.smooth(kept, { x: x[0], method, span, degree, onWarning });
    y = y.map((value, row) => (marks?.[row] ? value : smoothed[row]));
  }
  const exclude = ruleOf(flags, marks);
  return {
    x,
    y,
    rawY,
    weights: response.weights && pick(response.weights),
    sigma: spread(response.sigma),
    sigmaX: spread(typeof sigmaX === "object" ? sigmaX.values : sigmaX),
    exclude,
  };
}

/** x for one model: under the names that its equation uses, or else the headers. */
export function predictorsFor(model: ModelSpec | undefined, { x }: Series, columns: readonly Column[]): XValues {
  const variables = typeof model === "object" && "independent" in model ? [model.independent!].flat() : undefined;
  if (!variables && x.length === 1) return x[0];
  // Keys that are whole numbers would lose their order.
  const names = variables ?? columns.map(({ name }) => (/^\d+$/.test(name) ? `column ${name}` : name));
  return Object.fromEntries(names.map((name, i) => [name, x[i]]));
}

function rangeFitted({ values }: Column, { output: { used } }: Fit): [min: number, max: number] {
  const { min, max } = datastats(values.filter((_, row) => used[row]));
  return [min, max];
}

/** What `eval` and `export` need to get the same rows from another file, and to undo a transform. */
export function sourceToSave({ table, x, y, weights, sigma, sigmaX }: Selection, flags: FitFlags, fit: Fit): FitSource {
  const spread = (source: Column | number | undefined) => (typeof source === "number" ? { all: source } : source?.name);
  const read = readOptionsOf(flags);
  return {
    read: Object.keys(read).length ? read : undefined,
    x: table.columns.includes(x[0]) ? x.map(({ name }) => name) : undefined,
    xScales: x.map(({ unit, clock }) => ({ unit, clock })),
    y: y.name,
    weights: weights?.name,
    sigma: spread(sigma),
    sigmaX: spread(sigmaX),
    transformY: flags.transformY,
    yRange: flags.transformY === undefined ? undefined : rangeFitted(y, fit),
    smooth: flags.smooth === undefined ? undefined : { method: flags.smooth, span: flags.span, degree: flags.degree },
  };
}
