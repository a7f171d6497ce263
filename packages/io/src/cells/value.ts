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
  /** A fraction that a workbook shows as a percentage. */
  percent: 7,
  /** Milliseconds since 1970 UTC: of a day, of a time with no zone, and of a time with one. */
  date: 8,
  localTime: 9,
  zonedTime: 10,
  /** 03/04/2021 or 4-Mar-21, until the order and the century are known. The value is the time of day. */
  ambiguousDate: 11,
  /** A time of day or a duration, in seconds. */
  clock: 12,
  /** 12:30. The value takes it as hours and minutes. */
  shortClock: 13,
  /** 12:30.5, which is minutes and seconds. */
  minuteClock: 14,
  word: 15,
} as const;
export type Tag = (typeof Tag)[keyof typeof Tag];

/** A cell that has been understood. */
export interface Value {
  readonly tag: Tag;
  readonly value: number;
  /** The imaginary part of a number, or the packed fields of an ambiguous date. */
  readonly extra?: number;
}

/** A cell as a format hands it over: text to be parsed, or a value whose type the format knew. */
export type RawCell = string | Value;

/** One row as a format hands it over. */
export interface RawRow {
  readonly cells: readonly (RawCell | undefined)[];
  readonly line: number;
}

/** Whether the cell holds a number, a date or a time. */
export const isValue = (tag: number): boolean => tag >= Tag.number && tag < Tag.word;

/** Whether the cell holds a number. */
export const isNumber = (tag: number): boolean => tag >= Tag.number && tag <= Tag.percent;

/** How many cells have a tag from `least` to `greatest`, given the count of each tag. */
export const countBetween = (counts: Uint32Array, least: number, greatest: number): number =>
  counts.subarray(least, greatest + 1).reduce((sum, count) => sum + count);

/** How many cells hold a number, a date or a time. */
export const valueCount = (counts: Uint32Array): number => countBetween(counts, Tag.number, Tag.word - 1);

/** A number from a format that stores numbers as such. */
export const numberCell = (value: number): Value => ({ tag: Number.isNaN(value) ? Tag.missing : Tag.number, value });
