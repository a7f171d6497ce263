// The settings that oscilloscopes write among their data.
import { parseCell, textOf } from "../cells/cell.js";
import { isNumber, Tag, type RawCell, type RawRow } from "../cells/value.js";
import type { Grid, Sampling } from "./grid.js";

const keys = {
  start: /^(?:start|t0|x0|x ?(?:zero|origin|start))$/i,
  step: /^(?:increment|tinc|dt|delta[ _]?[tx]|x ?incr(?:ement)?)$/i,
};
/** Settings are looked for in this many rows. */
const mostSettings = 60;

const tagAt = (row: RawRow | undefined, j: number): number => parseCell(row?.cells[j]).tag;

/**
 * The columns of settings beside a table with no header, as Tektronix writes them: names down the first rows, each with
 * its value and perhaps a unit, and nothing further down.
 */
export function settingsBeside(rows: readonly RawRow[]): number[] {
  const [first, second] = rows;
  if (rows.length < 3 || tagAt(first, 0) !== Tag.word || tagAt(second, 0) !== Tag.word) return [];
  const top = rows.slice(0, mostSettings);
  const columns = Array.from(first.cells, (_, j) => j);
  const full = columns.filter((j) => top.every((row) => isNumber(tagAt(row, j))));
  const hasEnded = top.some((row) => columns.every((j) => full.includes(j) || tagAt(row, j) === Tag.empty));
  // In a short trace the settings reach the last row, and only an empty column sets them apart.
  const margin = columns.find((j) => top.every((row) => tagAt(row, j) === Tag.empty)) ?? Infinity;
  const data = hasEnded ? full : full.filter((j) => j > margin);
  return data.length > 1 && data[0] > 1 ? columns.filter((j) => !data.includes(j)) : [];
}

/** A setting's number, which may have a unit of seconds. */
function numberIn(cell: RawCell | undefined): number {
  const { tag, value } = parseCell(textOf(cell).replace(/\s*s$/, ""));
  return isNumber(tag) ? value : NaN;
}

/**
 * Finds a start and an increment of x above the data, and gives the rows without them. Each is `t0 = 5` in a cell, a
 * row of a name and a value, or a name that ends the header, with its value in the row of `units` and no data under that.
 */
export function withoutSampling(rows: readonly RawRow[]): {
  rest: readonly RawRow[];
  sampling?: Sampling;
  units?: number;
} {
  const found: Partial<Record<keyof Sampling, number>> = {};
  let units: number | undefined;
  const widths = new Map<number, number>();
  const cut = (i: number, j: number) => widths.set(i, Math.min(j, widths.get(i) ?? j));
  rows.slice(0, mostSettings).forEach(({ cells }, i) =>
    cells.forEach((cell, j) => {
      if (typeof cell !== "string") return;
      const [, name, inline] = /^\s*([^=:,;\t]*)[=:,;\t]?\s*(.*)/.exec(cell)!;
      const key = (["start", "step"] as const).find((each) => keys[each].test(name.trim()));
      if (!key) return;
      const isAbove =
        j > 0 && !inline && rows.length > i + 2 && rows.slice(i + 2, i + 6).every((row) => tagAt(row, j) === Tag.empty);
      const value = numberIn(inline || (isAbove ? rows[i + 1].cells[j] : j ? undefined : cells[1]));
      if (Number.isNaN(value)) return;
      found[key] ??= value;
      if (j) cut(i, j);
      if (isAbove) cut((units = i + 1), j);
    }),
  );
  const { start, step } = found;
  if (start === undefined || !step) return { rest: rows };
  const rest = rows.map((row, i) => (widths.has(i) ? { ...row, cells: row.cells.slice(0, widths.get(i)) } : row));
  return { rest, sampling: { start, step }, units };
}

/** The x of a sample, without the rounding error that would show in 0.1 + 2 * 0.1. */
export function sampleAt({ start, step }: Sampling, index: number): number {
  const scale = 10 ** Math.min(22, 14 - Math.ceil(Math.log10(Math.abs(start) + Math.abs(index * step) || 1)));
  const x = start + index * step;
  return scale >= 1 && Math.abs(step) * scale > 1e6 ? Math.round(x * scale) / scale : x;
}

/** Makes x from its start and increment: in place of a first column that is empty or counts the samples, or before all. */
export function applySampling(grid: Grid): void {
  const { sampling, columns, rowCount } = grid;
  if (!sampling || !rowCount || !columns.length) return;
  const [first] = columns;
  const filled = columns.filter(({ tags }) => tags.subarray(0, rowCount).some(isNumber));
  const isSequence = /^sequence$/i.test(first.unit || first.name);
  const counts =
    isSequence || (filled.length > 1 && first.values.subarray(0, rowCount).every((value, row) => value === row));
  const isChannel = filled.length === 1 || /^ch(?:an(?:nel)?)? ?\d/i.test(first.name);
  if (!counts && !isChannel && filled.includes(first)) return;
  const x = counts || !filled.includes(first) ? first : grid.addColumn("X", 0);
  if (!counts) x.tags.fill(Tag.number);
  for (let row = 0; row < rowCount; row++)
    if (isNumber(x.tags[row])) x.values[row] = sampleAt(sampling, counts ? x.values[row] : row);
  x.name ||= "X";
  if (isSequence) x.unit = "s";
}
