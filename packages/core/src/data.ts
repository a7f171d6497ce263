/** A column of numbers: an array or a typed array. `NaN`, `null`, `undefined` and the infinities are missing values. */
export type Values = ArrayLike<number | null | undefined>;

/** One `Float64Array` for each predictor, or for each coefficient, all of one length. */
export type Columns = readonly Float64Array[];

/** A column of a predictor, which may hold `Date`s in place of numbers. */
export type PredictorValues = ArrayLike<number | Date | null | undefined>;

/** x as `fit` takes it: one column, or `{ name: column }`. */
export type XValues = PredictorValues | Readonly<Record<string, PredictorValues>>;

/** One value of x, or `{ name: value }` for several predictors. */
export type XPoint = number | Date | Readonly<Record<string, number | Date>>;

/** Several values of x at which to ask a curve. Among columns, a single value stands for every row. */
export type XPoints = PredictorValues | Readonly<Record<string, PredictorValues | number | Date>>;

/** What `Date`s are counted in. A year is 365.25 days. */
export type TimeUnit = "milliseconds" | "seconds" | "minutes" | "hours" | "days" | "weeks" | "years";

/** How `Date`s become numbers: the count of `unit` since `origin`. */
export interface TimeScale {
  /** The earliest date in the data (in a global fit, of all series), in milliseconds since 1970 UTC. */
  readonly origin: number;
  readonly unit: TimeUnit;
}

/** A limit on x. Where x holds dates, a number is a count of `timeUnit`, and text is an ISO 8601 date. */
export type XLimit = number | Date | string;

/** Which rows to leave out: those in `indices`, and those strictly outside any of the rest. Limits may be infinite. */
export interface ExclusionRule {
  /** Rows of the input, counted from 0. */
  readonly indices?: ArrayLike<number>;
  /** The x to keep, edges included. With several predictors it applies to the first. */
  readonly domain?: readonly [xmin: XLimit, xmax: XLimit];
  /** The y to keep, edges included. */
  readonly range?: readonly [ymin: number, ymax: number];
  /** `domain` and `range` in one. */
  readonly box?: readonly [xmin: XLimit, xmax: XLimit, ymin: number, ymax: number];
}
