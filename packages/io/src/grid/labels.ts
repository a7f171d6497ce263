import { parseCell } from "../cells/cell.js";
import { isValue, Tag } from "../cells/value.js";
import { cellText } from "../column-values.js";
import type { Column } from "../table.js";
import type { GridColumn } from "./grid-column.js";
import { Words } from "./words.js";

/**
 * A column of labels as text, where that keeps a spelling which its values have lost. A date, or a number with a unit,
 * keeps its standard form unless the column spells it in several ways.
 */
export function asWritten(column: Column, { written, tags }: GridColumn): Column {
  const { words, byRow } = written!;
  const standard = Array.from(column.values, (_, row) => cellText(column, row));
  const spelled = standard.map((text, row) => (isValue(tags[row]) && words.list[byRow[row] - 1]) || text);
  const lastSpelling = new Map(standard.map((text, row) => [text, spelled[row]]));
  const merged = new Set(standard.filter((text, row) => lastSpelling.get(text) !== spelled[row]));
  // Dates whose order of day and month is in doubt have no standard form, and as labels they need none.
  const isInDoubt = column.problem && !column.strays;
  const isConverted = words.list.map((word) => column.kind === "date" || parseCell(word).tag === Tag.word);
  const cells = standard.map((text, row) =>
    isConverted[byRow[row] - 1] && !isInDoubt && !merged.has(text) ? text : spelled[row],
  );
  if (cells.every((label, row) => label === standard[row])) return column;
  const labels = new Words();
  const values = Float64Array.from(cells, (label) => (label ? labels.add(label) : NaN));
  return { name: column.name, kind: "text", values, labels: labels.list, missing: values.filter(Number.isNaN).length };
}
