// Changes to a project, as pure functions. Each keeps every reference in it whole.
import type {
  Project,
  ProjectData,
  ProjectFigure,
  ProjectFit,
  ProjectRule,
  ProjectSmoothed,
} from "@curvesmith/toolbox";
import type { ListName } from "./store.js";

type AnyList = ListName | "equations";

/** An item of one of a project's lists. */
export type Item<List extends AnyList> = Project[List][number];

/** A data set or a smoothed set. */
export type AnySet = ProjectData | ProjectSmoothed;

/** The data sets, then the smoothed sets. */
export function setsOf(project: Project): readonly AnySet[] {
  return [...project.data, ...project.smoothed];
}

/** The data set that a set is, or was smoothed from. */
export function rootOf(project: Project, name: string | undefined): ProjectData | undefined {
  const source = project.smoothed.find((set) => set.name === name)?.source;
  return source === undefined ? project.data.find((set) => set.name === name) : rootOf(project, source);
}

/** Whether a fit can use a rule: its data must have the kind of x that the rule limits. */
export function suits(project: Project, { name, domain = [null, null] }: ProjectRule, fit: ProjectFit): boolean {
  const { columns, x } = rootOf(project, fit.data)!;
  const isDated = columns.some((column) => column.name === x && column.kind === "date");
  return fit.rule === name || domain.every((end) => end === null || (typeof end === "string") === isDated);
}

/** The rows that a rule has picked in a set. */
export function pickedIn(project: Project, rule: ProjectRule | undefined, set: string | undefined): readonly number[] {
  const data = rootOf(project, set)?.name;
  return rule?.picked?.find((rows) => rows.data === data)?.indices ?? [];
}

/** The rule with these as its picked rows in the data set named `data`. */
export function withPicked(rule: ProjectRule, data: string, indices: readonly number[]): ProjectRule {
  const others = rule.picked?.filter((rows) => rows.data !== data) ?? [];
  const picked = indices.length ? [...others, { data, indices }] : others;
  return { ...rule, picked: picked.length ? picked : undefined };
}

/** The project with no picked rows in the data set named `data`. */
export function withoutPicked(project: Project, data: string): Project {
  return { ...project, rules: project.rules.map((rule) => compact(withPicked(rule, data, []))) };
}

/** The names that an item of this list may not share. */
export function namesIn(project: Project, list: AnyList): string[] {
  return (list === "data" || list === "smoothed" ? setsOf(project) : project[list]).map(({ name }) => name);
}

/** `wanted`, with a number after it if it is taken. */
export function freeName(wanted: string, taken: readonly string[]): string {
  let name = wanted;
  for (let count = 2; taken.includes(name); count++) name = `${wanted} (${count})`;
  return name;
}

/** The object without its members that are `undefined`, which is how a default is kept. */
export function compact<Value extends object>(value: Value): Value {
  return Object.fromEntries(Object.entries(value).filter(([, member]) => member !== undefined)) as Value;
}

/** Adds an item at the end of its list. */
export function added<List extends AnyList>(project: Project, list: List, item: Item<List>): Project {
  return { ...project, [list]: [...project[list], compact(item)] };
}

/** Changes some members of an item. */
export function changed<List extends AnyList>(
  project: Project,
  list: List,
  name: string,
  change: Partial<Item<List>>,
): Project {
  const items = project[list].map((item) => (item.name === name ? compact({ ...item, ...change }) : item));
  return { ...project, [list]: items };
}

/** Changes some settings of the figure. */
export function withFigure(project: Project, change: ProjectFigure): Project {
  return { ...project, figure: compact({ ...project.figure, ...change }) };
}

/** Leaves the limits of both axes to the data. */
export function unzoomed(project: Project): Project {
  return withFigure(project, { xLimits: undefined, yLimits: undefined });
}

/** Renames an item, and all that refers to it. */
export function renamed(before: Project, list: ListName, from: string, to: string): Project {
  const project = changed(before, list, from, { name: to });
  const { analysis, fits, smoothed } = project;
  if (list === "fits") return analysis?.fit === from ? { ...project, analysis: { ...analysis, fit: to } } : project;
  if (list === "rules")
    return { ...project, fits: fits.map((fit) => (fit.rule === from ? { ...fit, rule: to } : fit)) };
  return {
    ...project,
    rules: project.rules.map((rule) =>
      compact({ ...rule, picked: rule.picked?.map((rows) => (rows.data === from ? { ...rows, data: to } : rows)) }),
    ),
    smoothed: smoothed.map((set) => (set.source === from ? { ...set, source: to } : set)),
    fits: fits.map((fit) => (fit.data === from ? { ...fit, data: to } : fit)),
  };
}

/** Deletes an item, and all that cannot be without it. A fit outlives its rule. */
export function removed(before: Project, list: AnyList, name: string): Project {
  let project: Project = { ...before, [list]: before[list].filter((item) => item.name !== name) };
  if (list === "fits" && project.analysis?.fit === name) return compact({ ...project, analysis: undefined });
  for (const fit of before.fits) {
    if (list === "rules" && fit.rule === name) project = changed(project, "fits", fit.name, { rule: undefined });
  }
  if (list !== "data" && list !== "smoothed") return project;
  for (const set of before.smoothed) if (set.source === name) project = removed(project, "smoothed", set.name);
  for (const fit of before.fits) if (fit.data === name) project = removed(project, "fits", fit.name);
  return withoutPicked(project, name);
}
