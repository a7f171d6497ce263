import { gather } from "@curvesmith/core";
import { findColumn, groupRows } from "@curvesmith/io";
import type { JobColumn } from "../data/data-set.js";
import type { Series } from "../data/series.js";
import { field } from "../file/fields.js";
import type { StepBase, StepKind } from "./step.js";

/** A set in groups: one for each distinct value of a column, in order of first appearance. */
export interface GroupStep extends StepBase {
  readonly kind: "group";
  /** The header of that column. */
  readonly by: string;
}

function partOf(series: Series, rows: Uint32Array): Series {
  const pick = ({ name, unit, kind, values }: JobColumn) => ({ name, unit, kind, values: gather(values, rows) });
  const predictors = series.predictors.map(pick);
  const inputs = Object.entries(series.inputs).map(([input, values]) => [
    input,
    typeof values === "number" ? values : gather(values, rows),
  ]);
  const y = pick(series.y);
  return { ...series, x: predictors[0], predictors, y, inputs: Object.fromEntries(inputs), rows, warnings: [] };
}

export const groupStep: StepKind<GroupStep> = {
  members: () => ({ by: field.name() }),
  columns: ({ by }) => [by],
  split(step, series) {
    const by = findColumn(series.table, step.by);
    const groups = groupRows(by).map(({ label, rows: list }) => {
      const rows = Uint32Array.from(list);
      return { label, rows, series: partOf(series, rows) };
    });
    return { by, groups };
  },
};
