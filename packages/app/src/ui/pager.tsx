import { counted } from "@curvesmith/core";
import { useSignal } from "@preact/signals";
import { Button } from "./controls.js";
import { NumberField } from "./fields.js";

const pageSize = 100;

/** The rows of a long table that are on show, and the controls that turn its pages. */
export function usePages(rowCount: number) {
  const wanted = useSignal(0);
  const first = wanted.value < rowCount ? wanted.value : 0;
  const rows = Array.from({ length: Math.min(pageSize, rowCount - first) }, (_, i) => first + i);
  const goTo = (row = 1) =>
    Number.isInteger(row) && row >= 1 && row <= rowCount ? void (wanted.value = row - 1) : "No such row.";
  const pager = rowCount > pageSize && (
    <div class="pager">
      <NumberField label="From row" class="inline" patient value={first + 1} onCommit={goTo} />
      <span>of {counted(rowCount, "row")}</span>
      <Button
        icon="left"
        label="Previous rows"
        disabled={!first}
        onClick={() => goTo(Math.max(1, first + 1 - pageSize))}
      />
      <Button
        icon="right"
        label="Next rows"
        disabled={first + pageSize >= rowCount}
        onClick={() => goTo(first + 1 + pageSize)}
      />
    </div>
  );
  return { rows, pager };
}
