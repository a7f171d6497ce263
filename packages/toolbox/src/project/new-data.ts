import { CurvesmithError, type Warning } from "@curvesmith/core";
import { didYouMean } from "@curvesmith/core/internal";
import { shown } from "./faults.js";
import { dataSetOf } from "./series.js";
import type { Project, ProjectColumn, ProjectData } from "./types.js";

/** New rows for a project. A `Table` from `readTable` is one. */
export interface ProjectTable {
  readonly columns: readonly (Omit<ProjectColumn, "kind"> & {
    readonly kind: string;
    readonly problem?: { readonly message: string };
  })[];
}

const folded = (name: string): string => name.trim().toLowerCase();

function columnNamed({ columns }: ProjectTable, name: string): ProjectTable["columns"][number] | undefined {
  const alike = columns.filter((column) => folded(column.name) === folded(name));
  return alike.length === 1 ? alike[0] : alike.find((column) => column.name === name);
}

function usedNames({ x, y, weights, sigma }: ProjectData): string[] {
  return [...new Set([x, y, weights, sigma])].filter((name) => name !== undefined);
}

function refilled(data: ProjectData, table: ProjectTable): ProjectData {
  const columns = usedNames(data).map((name): ProjectColumn => {
    const column = columnNamed(table, name);
    if (!column) {
      const theirs = table.columns.map((other) => other.name);
      const fault = `The new data have no column ${shown(name)}, which the data set ${shown(data.name)} uses.`;
      throw new CurvesmithError("bad-file", `${fault}${didYouMean(name, theirs)} Give them the same headers.`);
    }
    if (column.problem) throw new CurvesmithError("bad-file", column.problem.message);
    const { kind } = data.columns.find((old) => old.name === name)!;
    if (column.kind !== kind) {
      throw new CurvesmithError("bad-file", `Column ${shown(name)} of the new data must hold ${kind}s, as it did.`);
    }
    return { name, unit: column.unit, kind, values: column.values };
  });
  return { ...data, columns };
}

function setsToRefill({ data }: Project, table: ProjectTable, into: string | undefined): readonly ProjectData[] {
  if (into === undefined && data.length === 1) return data;
  const matching = data.filter((set) =>
    into === undefined ? usedNames(set).every((name) => columnNamed(table, name)) : set.name === into,
  );
  // Sets with the same x and y are separate measurements: the same rows in all of them cannot be what is meant.
  const distinct = new Set(matching.map(({ x, y }) => JSON.stringify([x, y]))).size === matching.length;
  if (matching.length && distinct) return matching;
  const fault =
    into === undefined
      ? `The new data have the columns of ${matching.length ? "more than one" : "no"} data set`
      : `There is no data set ${shown(into)}`;
  const names = data.map(({ name }) => shown(name)).join(", ") || "the project has none";
  throw new CurvesmithError("bad-option", `${fault}. Name the one to replace with "into": ${names}.`);
}

/** The project with new rows in the data sets that use these columns. Points picked from the old rows are let back in. */
export function withNewData(
  project: Project,
  table: ProjectTable,
  into: string | undefined,
): { project: Project; warnings: Warning[] } {
  if (!Array.isArray(table?.columns)) {
    throw new CurvesmithError("bad-option", "The option data must be a table with columns, as readTable returns.");
  }
  const changed = new Set(setsToRefill(project, table, into).map(({ name }) => name));
  const data = project.data.map((set) => (changed.has(set.name) ? refilled(set, table) : set));
  const rules = project.rules.map((rule) => ({
    ...rule,
    picked: rule.picked?.filter((rows) => !changed.has(rows.data)),
  }));
  const warnings = project.fits.flatMap((fit): Warning[] => {
    const set = dataSetOf(project, fit.data).name;
    const picked = project.rules.find(({ name }) => name === fit.rule)?.picked?.find((rows) => rows.data === set);
    if (!changed.has(set) || !picked?.indices.length) return [];
    const message = `The rule ${shown(fit.rule)} picks rows of the old data, so ${shown(fit.name)} keeps only its limits.`;
    return [{ code: "picked-rows-ignored", message }];
  });
  return { project: { ...project, data, rules }, warnings };
}
