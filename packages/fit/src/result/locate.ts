import { dateOfCount, formatDate, type Predictor } from "@curvesmith/core";

/** Names rows by a predictor's raw values, as dates or with just the digits that tell them apart: `x = 6.78, 9.1`. */
export function locate({ name, range, time }: Predictor, column: Float64Array, rows: readonly number[]): string {
  const spacing = (range[1] - range[0]) / column.length;
  const places = rows.map((row) => {
    const value = column[row];
    if (time) return formatDate(dateOfCount(value, time));
    const digits = Math.ceil(Math.log10(Math.abs(value) / spacing)) + 1;
    return Number(value.toPrecision(Math.min(17, Math.max(4, digits || 0))));
  });
  return `${name} = ${places.join(", ")}`;
}
