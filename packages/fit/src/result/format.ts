/** The significant digits of a report where nothing calls for more, as in MATLAB's display. */
export const usualDigits = 4;
/** As many significant digits as any double needs. */
export const allDigits = 17;

/** Bounds nearer than this share of a value are within its last few bits, and say nothing but that it is exact. */
const roundingShare = 4 * Number.EPSILON;

const exponentOf = (value: number): number => Number(value.toExponential().split("e")[1]);

/**
 * The significant digits with which to show a value and its bounds: 4, or as many as reach the first digit of the
 * nearer bound's distance. So 7200012345 ± 3000 takes 7. A bound that is `NaN` or infinite asks for none.
 */
export function digitsOfValue(value: number, lower: number, upper: number): number {
  const size = Math.abs(value);
  const distances = [lower, upper].map((bound) => Math.abs(bound - value));
  const nearest = Math.min(...distances.filter((distance) => distance > roundingShare * size));
  if (!Number.isFinite(size + nearest)) return usualDigits;
  return Math.max(usualDigits, exponentOf(size + nearest) - exponentOf(nearest) + 1);
}

/** A number to so many significant digits. An exact tie such as 12345 goes to the even digit, as in C. */
export function roundTo(value: number, digits: number): number {
  if (!Number.isFinite(value) || digits >= allDigits) return value;
  // oxlint-disable-next-line oxc/number-arg-out-of-range -- ES2018 raised the limit from 20 digits to 100.
  const tie = new RegExp(String.raw`^(-?\d\.\d{${digits - 2}}[02468])50*(e.*)$`).exec(value.toExponential(60));
  const rounded = Number(tie ? tie[1] + tie[2] : value.toExponential(digits - 1));
  return Number.isFinite(rounded) ? rounded : value;
}

/** A number as C's `%.Ng` writes it, without the digits that reading it back does not need. */
export function formatDigits(value: number, digits: number): string {
  if (!Number.isFinite(value)) return String(value).replace("Infinity", "Inf");
  const rounded = roundTo(value, digits);
  const [mantissa, power] = rounded.toExponential().split("e");
  if (Number(power) >= -4 && Number(power) < digits) return String(rounded);
  return `${mantissa}e${power[0]}${power.slice(1).padStart(2, "0")}`;
}

/** A number to 4 significant digits. */
export function formatNumber(value: number): string {
  return formatDigits(value, usualDigits);
}

/** A number with every digit that it has. */
export function formatExact(value: number): string {
  let digits = usualDigits;
  while (!Object.is(roundTo(value, digits) + 0, value + 0)) digits++;
  return formatDigits(value, digits);
}

/** A value and its bounds, in the digits that tell them apart: `["7.200012e+09", "(7.200009e+09, 7.200015e+09)"]`. */
export function formatBounded(value: number, lower: number, upper: number): [value: string, bounds: string] {
  const digits = digitsOfValue(value, lower, upper);
  return [formatDigits(value, digits), formatBounds(lower, upper, digits)];
}

/** `(lower, upper)`. */
export function formatBounds(lower: number, upper: number, digits: number): string {
  return `(${formatDigits(lower, digits)}, ${formatDigits(upper, digits)})`;
}

/** Indented lines of `name = value  note`, with the values in a column. */
export function valueLines(rows: readonly (readonly [name: string, value: string, note?: string])[]): string[] {
  const nameWidth = Math.max(...rows.map(([name]) => name.length));
  const valueWidth = Math.max(11, ...rows.map(([, value]) => value.length));
  return rows.map(([name, value, note = ""]) =>
    `  ${name.padEnd(nameWidth)} = ${value.padStart(valueWidth)}  ${note}`.trimEnd(),
  );
}

/** A title and its lines, or nothing when there are none. */
export function section(title: string, lines: readonly string[]): string[] {
  return lines.length ? [`${title}:`, ...lines] : [];
}

/** Rows of cells as aligned lines: the first column to the left, and the rest to the right. */
export function tableLines(rows: readonly (readonly string[])[]): string[] {
  const widths = rows[0].map((_, k) => rows.reduce((width, row) => Math.max(width, row[k].length), 0));
  return rows.map((row) => row.map((cell, k) => (k ? cell.padStart(widths[k]) : cell.padEnd(widths[k]))).join("  "));
}
