import type { Fit } from "@curvesmith/core";
import type { FitResult, GroupResult } from "../run/results.js";
import { estimateColumn, goodnessColumns, warningCodes } from "./fits.js";
import { labelColumn } from "./groups.js";
import { numberPeaks } from "./peak-numbers.js";
import { type ColumnOf, defaultLevel, type ResultTable, rowProblems, tableOfItems, through } from "./table.js";

interface PeakRow extends Pick<GroupResult, "error"> {
  readonly group?: GroupResult | undefined;
  readonly number?: number;
  readonly peak?: Fit["peaks"][number];
}

/** A row for each peak, with bounds. With groups it has a row for each group and peak, and one for a group that has no peak. */
export function peakTable({ fit, groups, by = [], level = defaultLevel }: FitResult): ResultTable {
  const fits = groups?.map((group) => group.fit) ?? [fit];
  const spectra = fits.map((own) => (level === defaultLevel ? own?.peaks : own?.peaksAt(level)) ?? []);
  const rows = numberPeaks(spectra).flatMap((numbers, k): PeakRow[] => {
    const group = groups?.[k];
    if (group && !numbers.length) return [{ group, error: group.error }];
    return numbers.map((number, j) => ({ group, number, peak: spectra[k][j] }));
  });
  const ofFit: ColumnOf<Fit>[] = [goodnessColumns.rmse, { name: "warnings", kind: "text", values: warningCodes }];
  const ofGroup: ColumnOf<PeakRow>[] = [
    ...ofFit.map((column) => through(column, ({ group }: PeakRow) => group?.fit)),
    { name: "error", kind: "text", values: ({ error }) => error?.code },
  ];
  return tableOfItems(
    { kind: "peaks", title: "Peaks", bounds: { level, kind: "confidence" }, problems: rowProblems(rows) },
    rows,
    [
      ...by.map((column) => through(labelColumn(column), ({ group }: PeakRow) => group)),
      { name: "peak", kind: "count", values: ({ number }) => number },
      ...(["centre", "height", "fwhm", "area"] as const).map((name) =>
        through(estimateColumn(name), ({ peak }: PeakRow) => peak?.[name]),
      ),
      ...(groups ? ofGroup : []),
    ],
  );
}
