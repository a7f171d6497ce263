import { CurvesmithError, type ExclusionRule, type Warning } from "@curvesmith/core";
import { shown } from "./faults.js";
import type { Project, ProjectColumn, ProjectData, ProjectRule } from "./types.js";

/** The columns of a data set or a smoothed set, ready to fit. */
export interface ProjectSeries {
  readonly x: ProjectColumn;
  readonly y: ProjectColumn;
  /** In a smoothed set, the y of its data set, on which a fit is judged. */
  readonly rawY?: Float64Array;
  readonly weights: Float64Array | undefined;
  readonly sigma: Float64Array | undefined;
  /** What smoothing had to say. */
  readonly warnings: readonly Warning[];
}

/** The data set that a set is, or was smoothed from. */
export function dataSetOf(project: Project, name: string): ProjectData {
  const source = project.smoothed.find((set) => set.name === name)?.source;
  return source === undefined ? project.data.find((set) => set.name === name)! : dataSetOf(project, source);
}

/** The columns that a data set names. */
export function seriesOf(data: ProjectData): ProjectSeries {
  const column = (name: string | undefined) => data.columns.find((candidate) => candidate.name === name);
  const y = column(data.y)!;
  return {
    x: column(data.x) ?? { name: "row", kind: "number", values: y.values.map((_, row) => row + 1) },
    y,
    weights: column(data.weights)?.values,
    sigma: column(data.sigma)?.values,
    warnings: [],
  };
}

/** A column as `fit` takes its x. */
export function predictorOf({ kind, values }: ProjectColumn): Float64Array | (Date | null)[] {
  return kind === "date" ? Array.from(values, (time) => (Number.isFinite(time) ? new Date(time) : null)) : values;
}

/**
 * A project's rule as `fit`, `suggest` and `excludeData` take it, for the data set named `data`. That may be left out
 * unless the rule has picked rows in several.
 */
export function exclusionOf({ name, picked = [], domain, range, ...rest }: ProjectRule, data?: string): ExclusionRule {
  if (data === undefined && picked.length > 1) {
    const fault = `The rule ${shown(name)} has picked rows in several data sets.`;
    throw new CurvesmithError("bad-option", `${fault} Name one, as in exclusionOf(rule, ${shown(picked[0].data)}).`);
  }
  const indices = picked.find((rows) => data === undefined || rows.data === data)?.indices;
  return {
    ...rest,
    ...(indices && { indices }),
    ...(domain && { domain: [domain[0] ?? -Infinity, domain[1] ?? Infinity] }),
    ...(range && { range: [range[0] ?? -Infinity, range[1] ?? Infinity] }),
  };
}
