import type { Fit } from "@curvesmith/core";
import type { JobColumn } from "../data/data-set.js";
import { answerErrors, questionKinds } from "../questions/index.js";
import type { FitResult, GroupResult } from "../run/results.js";
import { goodnessColumns, warningCodes } from "./fits.js";
import { type ColumnOf, type ResultTable, tableOfItems, through } from "./table.js";

function labelColumn({ name, unit, kind, values }: JobColumn): ColumnOf<GroupResult> {
  // As text, -5 would get the apostrophe that keeps a formula from running.
  const cellOf = ({ label, rows: [row] }: GroupResult) =>
    kind === "text" || Number.isNaN(values[row]) ? label : values[row];
  return { name, unit, kind, values: cellOf };
}

function coefficientColumns({ coefficients }: Fit): ColumnOf<Fit>[] {
  return Object.keys(coefficients).map((name) => ({
    name,
    kind: "number",
    values: (fit) => fit.coefficients[name],
    standardErrors: (fit) => fit.standardErrors[name],
  }));
}

/** Each group is centred on its own rows, and its coefficients mean nothing without that. */
function originColumns({ predictors }: Fit): ColumnOf<Fit>[] {
  return predictors.flatMap(({ variable, time, normalization }, k): ColumnOf<Fit>[] => [
    ...(time
      ? [{ name: `${variable}_origin`, kind: "date" as const, values: (fit: Fit) => fit.predictors[k].time!.origin }]
      : []),
    ...(normalization ? (["mean", "std"] as const) : []).map((part) => ({
      name: `${variable}_${part}`,
      kind: "number" as const,
      values: (fit: Fit) => fit.predictors[k].normalization![part],
    })),
  ]);
}

function answerColumns(groups: readonly GroupResult[], sample: GroupResult): ColumnOf<GroupResult>[] {
  return sample.answers.flatMap(({ question }, k) => {
    const answerOf = ({ fit, answers }: GroupResult) => answers[k]?.result && { fit: fit!, result: answers[k].result };
    const columns = questionKinds[question.kind].groupColumns?.(
      question,
      groups.flatMap((group) => answerOf(group) ?? []),
    );
    return (columns ?? []).map((column) => through(column, answerOf));
  });
}

/** A row for each group: its coefficients with their standard errors, its answers, and how well it fits. */
export function groupTable({ by, groups = [] }: FitResult): ResultTable {
  const sample = groups.find(({ fit }) => fit);
  const ofFit = (columns: readonly ColumnOf<Fit>[]) =>
    columns.map((column) => through(column, ({ fit }: GroupResult) => fit));
  const { numobs, sse, rsquare, rmse } = goodnessColumns;
  const coefficients = sample ? ofFit(coefficientColumns(sample.fit!)) : [];
  const answers = sample ? answerColumns(groups, sample) : [];
  // A question about the coefficients themselves fills in their columns.
  const isBounded = sample?.answers.some(({ result }) => result?.confint);
  const errorOf = ({ error, answers: own }: GroupResult) => error ?? own.flatMap(answerErrors).at(0);
  const problems = groups.flatMap((group, row) => {
    const error = errorOf(group);
    return error ? { row, problem: error.problem } : [];
  });
  return tableOfItems({ kind: "groups", title: "Groups", problems }, groups, [
    labelColumn(by!),
    ...(isBounded ? [] : coefficients),
    ...answers,
    ...ofFit([
      ...(sample ? originColumns(sample.fit!) : []),
      numobs,
      sse,
      rsquare,
      rmse,
      { name: "warnings", kind: "text", values: warningCodes },
    ]),
    { name: "error", kind: "text", values: (group) => errorOf(group)?.code },
  ]);
}
