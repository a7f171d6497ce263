import { CurvesmithError } from "../errors.js";
import { limits } from "../limits.js";
import { mention, phrase } from "../problems/phrase.js";
import { describeValue, isList } from "./describe.js";
import { survey, type Survey } from "./survey.js";

/** A checked copy of a caller's column. */
export interface Column extends Survey {
  /** Finite, or `NaN` where a value is missing. Dates are in milliseconds since 1970. */
  readonly values: Float64Array;
  /** Whether the caller's column held `Date`s. */
  readonly dates: boolean;
}

/** Refuses what is no column, or one past the limit, without reading its values. */
export function checkColumn(source: unknown, label: string): asserts source is ArrayLike<unknown> {
  if (!isList(source)) {
    throw new CurvesmithError(
      "bad-data",
      `${label} must be an array or a typed array of numbers, and it is ${describeValue(source)}.`,
    );
  }
  if (source.length > limits.rows) {
    throw new CurvesmithError(
      "too-large",
      `${label} has ${source.length} rows, and the limit is ${limits.rows}. Bin or thin the data first.`,
    );
  }
}

function notANumber(label: string, index: number, value: unknown): CurvesmithError {
  const advice = isList(value)
    ? "Give a flat column; several predictors go as { name: column }."
    : typeof value === "string"
      ? "Convert text to numbers first, and use null or NaN for a missing value."
      : "Use null or NaN for a missing value.";
  return new CurvesmithError(
    "bad-data",
    phrase`${mention.cell(label, index)} is ${describeValue(value)}, not a number. ${advice}`,
  );
}

/** Copies values of any type into `out`, and says whether they were dates. */
function convert(source: ArrayLike<unknown>, label: string, allowDates: boolean, out: Float64Array): boolean {
  let firstDate = -1;
  let firstNumber = -1;
  for (let i = 0; i < out.length; i++) {
    const value = source[i];
    if (typeof value === "number" || typeof value === "bigint") {
      out[i] = Number(value);
      if (firstNumber < 0 && Number.isFinite(out[i])) firstNumber = i;
    } else if (value == null) {
      out[i] = NaN;
    } else if (allowDates && value instanceof Date) {
      out[i] = value.getTime();
      if (firstDate < 0) firstDate = i;
    } else {
      throw notANumber(label, i, value);
    }
  }
  if (firstDate >= 0 && firstNumber >= 0) {
    throw new CurvesmithError(
      "bad-data",
      phrase`${mention.cell(label, firstDate)} is a Date and ${mention.cell(label, firstNumber)} is a number. Use one kind for the whole column.`,
    );
  }
  return firstDate >= 0;
}

/** Makes a column of zeros, or with `values` a copy of them. */
export type Allocator = (length: number, values?: Float64Array) => Float64Array;

const newArray: Allocator = (length, values) => (values ? new Float64Array(values) : new Float64Array(length));

/** A column as numbers, with its infinities, and dates in milliseconds. A `Float64Array` is not copied. */
export function readNumbers(
  source: unknown,
  label: string,
  allowDates = true,
  allocate = newArray,
): Pick<Column, "values" | "dates"> {
  checkColumn(source, label);
  if (source instanceof Float64Array) return { values: source, dates: false };
  // A list of dates may carry its times, which can be finer than a Date.
  if (allowDates && "milliseconds" in source && source.milliseconds instanceof Float64Array)
    return { values: source.milliseconds.slice(), dates: true };
  const values = allocate(source.length);
  return { values, dates: convert(source, label, allowDates, values) };
}

/** Checks and copies a column. `label` names it in errors. */
export function readColumn(source: unknown, label: string, allowDates = false, allocate = newArray): Column {
  const { values: numbers, dates } = readNumbers(source, label, allowDates, allocate);
  const values = numbers === source ? allocate(numbers.length, numbers) : numbers;
  const { min, max, complete } = survey(values);
  return { values, min, max, complete, dates };
}
