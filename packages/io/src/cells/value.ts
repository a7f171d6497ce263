/**
 * What a cell turned out to be. A file is read once, as a stream, so a cell that could mean two things keeps a tag that
 * says so, and is resolved when its whole column has been seen.
 */
export const Tag = {
  empty: 0,
  /** `NA` and its like. */
  missing: 1,
  /** A number that reads the same under either decimal mark. */
  number: 2,
  /** A number that shows the decimal mark to be a point (1.5 or 1,234,567), or a comma. */
  point: 3,
  comma: 4,
  /** 1.234, and 1,234. The value takes the mark as decimal. */
  maybePoint: 5,
  maybeComma: 6,
  /** Milliseconds since 1970 UTC. */
  date: 7,
  /** 03/04/2021, packed until the order is known. */
  ambiguousDate: 8,
  /** A time of day or a duration, in seconds. */
  clock: 9,
  word: 10,
} as const;
export type Tag = (typeof Tag)[keyof typeof Tag];

/** A cell that has been understood. */
export interface Value {
  readonly tag: Tag;
  readonly value: number;
  /** Whether an imaginary part other than 0 was left out. */
  readonly isComplex?: boolean;
}

/** A cell as a format hands it over: text to be parsed, or a value whose type the format knew. */
export type RawCell = string | Value;

/** Whether the cell holds a number, a date or a time. */
export const isValue = (tag: number): boolean => tag >= Tag.number && tag <= Tag.clock;

/** Whether the cell holds a number. */
export const isNumber = (tag: number): boolean => tag >= Tag.number && tag <= Tag.maybeComma;

/** A number from a format that stores numbers as such. */
export const numberCell = (value: number): Value => ({ tag: Number.isNaN(value) ? Tag.missing : Tag.number, value });
