import { listed, mention, phrase, type Problem } from "@curvesmith/core";
import type { PendingColumn } from "./resolve.js";

/** Runs of nines, the ends of 16-bit and 32-bit integers, and the null of well logs. */
const conventional =
  /^(?:-(?:9\.9+|99+(?:\.9+)?|999\.25|8888+|7777+|3276[78]|214748364[78])|999+(?:\.9+)?|99\.9+|32767|65535)$/;

/**
 * How far a fill value lies from the other values, as a multiple of their range: anywhere; alone at an end of the
 * column, where a steep curve may put a true value; and for a huge one, as a multiple of their size. Empirical.
 */
const leastGap = { inside: 1, atEnd: 10, huge: 1e12 };

/** SCPI's 9.9E+37 for an overflow, netCDF's 9.97E+36, the 1E+20 of climate models, and the largest single. */
const isHuge = (value: number): boolean => Math.abs(value) >= 1e20 && Math.abs(value) < 3.5e38;

/** Seven digits, since a single's -99.99 is -99.98999786 as a double. */
const mayBeFill = (value: number): boolean =>
  isHuge(value) || conventional.test(String(Number.isInteger(value) ? value : Number(value.toPrecision(7))));

function extent(values: Float64Array): number[] {
  const range = [Infinity, -Infinity];
  for (let row = 0; row < values.length; row++) {
    if (values[row] < range[0]) range[0] = values[row];
    if (values[row] > range[1]) range[1] = values[row];
  }
  return range;
}

/** The problem of a column in which a conventional mark for a missing value lies far from all the rest. */
export function fillProblem({ column, rowCount, lines, problem }: PendingColumn): Problem | undefined {
  const values = column.values.subarray(0, rowCount);
  if (!extent(values).some(mayBeFill)) return undefined;
  const rest = values.filter((value) => Number.isFinite(value) && !mayBeFill(value));
  if (rest.length < 2) return undefined;
  const [least, greatest] = extent(rest);
  function isFar(value: number): boolean {
    if (isHuge(value)) return Math.abs(value) > leastGap.huge * Math.max(-least, greatest);
    const [first, last] = [values.indexOf(value), values.lastIndexOf(value)];
    const isAtEnd = first === last && (first === 0 || first === rowCount - 1);
    if (value <= -99 && least >= 0 && !isAtEnd) return true;
    return (
      Math.max(least - value, value - greatest) > (isAtEnd ? leastGap.atEnd : leastGap.inside) * (greatest - least)
    );
  }
  const outside = new Set(values.filter((value) => (value < least || value > greatest) && Number.isFinite(value)));
  const fills = outside.size > 5 ? [] : [...outside].filter(isFar);
  if (!fills.length) return undefined;
  const rows: number[] = [];
  values.forEach((value, row) => fills.includes(value) && rows.push(row));
  const others =
    rows.length > 1
      ? ` (${fills.length > 1 ? "and its like" : "also"} at ${listed(
          rows.slice(1, 6).map((row) => lines[row]),
          rows.length - 1,
        )})`
      : "";
  const marks = fills.flatMap((fill, k) => phrase`${k ? " " : ""}${mention.option("missing", String(fill))}`);
  const fault = phrase`${values[rows[0]]}${others} lies far from the other values, and often marks a missing one. Leave it out with ${marks}, or take it as data with ${mention.option("keepFill", true)}.`;
  return problem(rows[0], fault, { choices: fills.map(String) });
}
