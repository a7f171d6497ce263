// The flags that say how y scatters, as parts of a job.
import { badOption, defined, type FitSettings } from "@curvesmith/core";
import { chooseColumns, numericColumn, type Table } from "@curvesmith/io";
import type { ColumnOrValue } from "@curvesmith/jobs";
import type { FitFlags } from "../flags/fit.js";

const isHeader = (table: Table, text: string) =>
  table.columns.some(({ name, unit }) =>
    [name, `${name} (${unit})`].some((header) => header.toLowerCase() === text.toLowerCase()),
  );

/** Whether `--weights` is an expression: it has an operator, and is no header. */
const isExpression = (table: Table, text: string) => /[/^*(]/.test(text) && !isHeader(table, text);

/** The column of `--weights`, unless that is an expression. */
export function weightsColumn(table: Table, { weights }: FitFlags): string | undefined {
  return weights === undefined || isExpression(table, weights) ? undefined : numericColumn(table, weights).name;
}

/** A number is the trials of every row, since those are whole. */
export function trialsOf(table: Table, { trials }: FitFlags): ColumnOrValue | undefined {
  if (trials === undefined) return undefined;
  return Number(trials) > 0 && !isHeader(table, trials) ? { all: Number(trials) } : numericColumn(table, trials).name;
}

/** The column that `--histogram` bins. */
export function binnedColumn(table: Table, { y }: FitFlags, labels: readonly string[]): string {
  const { x, y: chosen } = chooseColumns(table, { y, except: labels });
  if (y !== undefined || !table.columns.includes(x[0]) || x[0].rowIndex || x[0].kind === "date") return chosen.name;
  throw badOption(`--histogram bins one column, and the file has several. Name it, as in -y "${chosen.name}".`);
}

/** The options of `fit` that these flags give beside their namesakes. `covariance` is the table of `--y-covariance`. */
export function noiseOptionsOf(table: Table, flags: FitFlags, covariance: Table | undefined): FitSettings {
  const { weights, histogram, noise } = flags;
  return defined({
    noise: noise ?? (histogram ? "poisson" : undefined),
    weights: weights !== undefined && isExpression(table, weights) ? weights : undefined,
    yCovariance: covariance?.columns.flatMap(({ kind, values }) => (kind === "text" ? [] : [Array.from(values)])),
  });
}
