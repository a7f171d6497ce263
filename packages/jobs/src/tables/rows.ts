// The tables with a row for each row of the data.
import type { Fit } from "@curvesmith/core";
import { cellText, type Column, columnLabel } from "@curvesmith/io";
import { once } from "../attempt.js";
import type { JobColumn } from "../data/data-set.js";
import type { FitResult, Outcome, SetResult } from "../run/results.js";
import { type ResultTable, type SlicedColumn, tableOfColumns } from "./table.js";

function dataColumn(column: JobColumn & Pick<Column, "strays">): SlicedColumn {
  const { name, unit, kind, values, strays } = column;
  if (kind !== "text" && !strays) return { name, unit, kind, values };
  const cellOf = (row: number) =>
    kind === "text" || Number.isNaN(values[row]) ? cellText(column, row) || undefined : values[row];
  const slice = (start: number, end: number) => Array.from({ length: end - start }, (_, i) => cellOf(start + i));
  return { name, unit, kind, values: { slice } };
}

/** A column over all the rows of a data set, from the values of each of its parts. It is made when first read. */
function joined<Part extends { readonly rows?: Uint32Array }>(
  name: string,
  rowCount: number,
  parts: readonly Part[],
  valuesOf: (part: Part) => ArrayLike<number | boolean> | undefined,
): SlicedColumn {
  const whole = once(() => {
    const values = new Float64Array(rowCount).fill(NaN);
    for (const part of parts) {
      const own = valuesOf(part) ?? [];
      for (let i = 0; i < own.length; i++) values[part.rows?.[i] ?? i] = Number(own[i]);
    }
    return values;
  });
  return { name, kind: "number", values: { slice: (start, end) => whole().subarray(start, end) } };
}

const fittedValues = (fit: Fit) =>
  fit.evaluate(Object.fromEntries(fit.predictors.map(({ name }, k) => [name, fit.data!.x[k]])));

/** Every column of the data set, and then the fitted value and the residuals of each row. The fit must have rows. */
export function residualTable(result: FitResult): ResultTable {
  const { table, x } = result.series!;
  const parts = (result.groups ?? [result]).filter(({ fit }) => fit) as (Outcome & { fit: Fit; rows?: Uint32Array })[];
  const added = (heading: string, valuesOf: (fit: Fit) => ArrayLike<number | boolean> | undefined) => {
    let name = heading;
    while (table.columns.some((column) => column.name === name)) name += "_";
    return joined(name, table.rowCount, parts, ({ fit }) => valuesOf(fit));
  };
  const { y, transform, inputs } = parts[0]?.series ?? result.series!;
  const response = `${inputs.rawY ? "smoothed " : ""}${columnLabel(y)}`;
  const isRobust = parts.some(({ fit }) => fit.output.robustWeights);
  return tableOfColumns({ kind: "residuals", title: "Residuals" }, table.rowCount, [
    ...[...(table.columns.some(({ name }) => name === x.name) ? [] : [x]), ...table.columns].map(dataColumn),
    ...(transform || inputs.rawY ? [added(response, (fit) => fit.data!.y)] : []),
    ...(inputs.trials === undefined ? [] : [added("share", (fit) => fit.data!.y)]),
    added("fitted", fittedValues),
    added("residual", ({ output }) => output.residuals),
    ...(parts.some(({ fit }) => fit.pp)
      ? []
      : [added("standardized_residual", ({ output }) => output.standardizedResiduals)]),
    ...(isRobust ? [added("robust_weight", ({ output }) => output.robustWeights)] : []),
    { ...added("used", ({ output }) => output.used), kind: "count" },
  ]);
}

/** The x and y of a data set, and beside them the y that steps have made of it. The set must have rows. */
export function setTable(dataSet: SetResult, { series, grouping }: SetResult): ResultTable {
  if (series?.edges)
    return tableOfColumns({ kind: "set", title: "Rows" }, series.table.rowCount, [series.x, series.y].map(dataColumn));
  const { predictors, y, table } = series?.origin ? series : dataSet.series!;
  const parts: readonly Pick<Outcome, "series">[] = grouping?.groups() ?? [{ series }];
  const made = parts.find((part) => part.series)?.series?.y ?? y;
  return tableOfColumns({ kind: "set", title: "Rows" }, table.rowCount, [
    ...[...(grouping?.by ?? []), ...predictors, y].map(dataColumn),
    joined(
      made.name === y.name ? "smoothed" : made.name,
      table.rowCount,
      parts.flatMap((part) => part.series ?? []),
      (own) => own.y.values,
    ),
  ]);
}
