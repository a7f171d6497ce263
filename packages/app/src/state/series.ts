// The columns of each set. Those of smoothed sets come from a worker.
import type { Project, ProjectColumn, ProjectData, ProjectSmoothed } from "@curvesmith/toolbox";
import { computed } from "@preact/signals";
import { Jobs } from "../work/jobs.js";
import { call } from "../work/pool.js";
import { compact, rootOf } from "./edits.js";
import { activeSet } from "./focus.js";
import { cachedFor, tagOf } from "./identity.js";
import { emptyProject, project } from "./store.js";

/** A set's x and y, and the least that a worker needs to fit them. */
export interface Series {
  readonly x: ProjectColumn;
  readonly y: ProjectColumn;
  /** In a smoothed set, the y of its data set, on which a fit is judged. */
  readonly rawY?: Float64Array;
  readonly data: ProjectData;
  /** Changes whenever any value does. */
  readonly key: string;
}

const rowNumbers = cachedFor((like: Float64Array) => like.map((_, row) => row + 1));

function seriesOf(set: ProjectData, smoothedY?: Float64Array): Series {
  const named = (name: string | undefined) => set.columns.find((column) => column.name === name);
  const x = named(set.x) ?? { name: "row", kind: "number", values: rowNumbers(set.columns[0].values) };
  const y = { ...named(set.y)!, ...(smoothedY && { values: smoothedY }) };
  const used = Object.entries(compact({ x, y, weights: named(set.weights), sigma: named(set.sigma) }));
  const columns = used.map(([use, column]) => ({ name: use, kind: column!.kind, values: column!.values }));
  return {
    x,
    y,
    rawY: smoothedY && named(set.y)!.values,
    data: { name: "data", y: "y", ...Object.fromEntries(columns.map(({ name }) => [name, name])), columns },
    key: columns.map(({ name, values }) => `${name}=${tagOf(values)}`).join(),
  };
}

/** The smoothings that lead from a data set to this set, under names that do not change when theirs do. */
function stepsTo(current: Project, name: string): ProjectSmoothed[] {
  const set = current.smoothed.find((other) => other.name === name);
  if (!set) return [];
  const before = stepsTo(current, set.source);
  const { method, span, degree } = set;
  return [
    ...before,
    { name: `step ${before.length + 1}`, source: before.at(-1)?.name ?? "data", method, span, degree },
  ];
}

/** The values of each smoothed set. */
export const smoothings = new Jobs(() =>
  project.value.smoothed.map(({ name }) => {
    const { data, key } = seriesOf(rootOf(project.value, name)!);
    const smoothed = stepsTo(project.value, name);
    const run = async (signal: AbortSignal) => ({
      from: key,
      ...(await call("smoothing", "smooth", { ...emptyProject, data: [data], smoothed }, signal)),
    });
    return [name, { key: JSON.stringify([key, smoothed]), run }] as const;
  }),
);

/** The series of each set that has one, by name. */
export const series = computed(() => {
  const all = new Map(project.value.data.map((set) => [set.name, seriesOf(set)]));
  for (const { name } of project.value.smoothed) {
    const [root, result] = [rootOf(project.value, name)!, smoothings.get(name)?.value];
    if (result?.from === all.get(root.name)!.key) all.set(name, seriesOf(root, result.values));
  }
  return all;
});

/** The series of the active set. */
export const activeSeries = computed(() => activeSet.value && series.value.get(activeSet.value.name));
