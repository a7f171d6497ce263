// Picking rows, on the plot or in the table.
import { counted } from "@curvesmith/core";
import { dataSetOf, type JobRule } from "@curvesmith/jobs";
import { added, changed, freeName, namesIn, withPicked } from "./edits.js";
import { activeFit, activeRule, activeSet, pickedRows } from "./focus.js";
import { activeSeries } from "./series.js";
import { edit, editAndSelect, project } from "./store.js";

/** The picked rows, ascending, with `rows` added, or taken out if all of them were there. A box may hold a million. */
function toggled(before: readonly number[], rows: readonly number[]) {
  const last = (list: readonly number[]) => list.reduce((most, row) => Math.max(most, row), 0);
  const picked = new Uint8Array(Math.max(last(before), last(rows)) + 1);
  for (const row of before) picked[row] = 1;
  const restoring = rows.every((row) => picked[row]);
  for (const row of rows) picked[row] = restoring ? 0 : 1;
  const indices: number[] = [];
  for (let row = 0; row < picked.length; row++) if (picked[row]) indices.push(row);
  return { indices, restoring };
}

const activeDataName = () => dataSetOf(project.value, activeSet.value!.name).name;

/** The row of the data set that a row of the active set came from. A stack makes several from each. */
export const dataRowOf = (row: number): number => activeSeries.value?.origin?.[row] ?? row;

/** Excludes these rows of the active set, or lets them back in if all of them were picked before. The first pick makes a rule. */
export function toggleRows(rows: readonly number[]): void {
  if (!rows.length) return;
  const rule: JobRule = activeRule.value ?? { name: freeName("exclusion", namesIn(project.value, "rules")) };
  const { indices, restoring } = toggled(pickedRows.value, rows.map(dataRowOf));

  const fit = activeFit.value;
  const picking = withPicked(rule, activeDataName(), indices);
  let next = activeRule.value
    ? changed(project.value, "rules", rule.name, picking)
    : added(project.value, "rules", picking);
  if (fit) next = changed(next, "fits", fit.name, { rule: rule.name });
  const what = `${restoring ? "include" : "exclude"} ${counted(rows.length, "point")}`;
  if (fit || activeRule.value) edit(what, next);
  else editAndSelect(what, next, { list: "rules", name: rule.name, set: activeSet.value?.name });
}

/** Lets back in all rows that a rule has picked in a data set. */
export function clearPicked(rule: JobRule, data: string): void {
  edit(`change ${rule.name}`, changed(project.value, "rules", rule.name, withPicked(rule, data, [])));
}
