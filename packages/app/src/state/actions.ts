// What the controls do to the project.
import type { ModelSpec, ProjectData, ProjectFigure, ProjectFit } from "@curvesmith/toolbox";
import { batch } from "@preact/signals";
import { counted } from "../format.js";
import {
  added,
  changed,
  compact,
  freeName,
  namesIn,
  removed,
  renamed,
  rootOf,
  unzoomed,
  withFigure,
  type Item,
} from "./edits.js";
import { activeRule, activeSet, selection } from "./focus.js";
import { defaultName } from "./models.js";
import { announce } from "./notices.js";
import { amend, edit, editAndSelect, project, view, type ListName } from "./store.js";
import { freshColor } from "./theme.js";

type Options = NonNullable<ProjectFit["options"]>;

/** What an item of each list is called. */
export const nouns = { data: "data set", smoothed: "smoothed set", rules: "rule", fits: "fit" } as const;

/** Changes some members of an item. */
export function change<List extends ListName>(list: List, name: string, members: Partial<Item<List>>): void {
  edit(`change ${name}`, changed(project.value, list, name, members));
}

/** Renames an item, or says why it cannot. */
export function rename(list: ListName, from: string, typed: string): string | undefined {
  const to = typed.trim();
  if (!to) return "It needs a name.";
  if (to === from) return undefined;
  if (namesIn(project.value, list).includes(to)) return "That name is taken.";
  edit(`rename ${from}`, renamed(project.value, list, from, to), { ...selection.value, list, name: to });
  return undefined;
}

/** Deletes an item, with all that depends on it. */
export function remove(list: ListName, name: string): void {
  const next = removed(project.value, list, name);
  const lost = project.value.fits.length - next.fits.length;
  editAndSelect(`delete ${name}`, list === "data" ? unzoomed(next) : next, undefined);
  announce(`Deleted ${name}${list !== "fits" && lost ? ` and ${counted(lost, "fit")}` : ""}.`, { undoable: true });
}

function addItem<List extends ListName>(list: List, item: Item<List>): void {
  const name = freeName(item.name, namesIn(project.value, list));
  editAndSelect(`add ${name}`, added(project.value, list, { ...item, name }), {
    list,
    name,
    set: activeSet.value?.name,
  });
}

/** Adds a fit of the active set, with the active rule. */
export function addFit(model: ModelSpec = "poly1"): void {
  const [data, rule] = [activeSet.value!.name, activeRule.value?.name];
  addItem("fits", { name: defaultName(model), data, model, rule, style: { color: freshColor() } });
}

/** Adds a copy of a fit, in another colour. */
export function copyFit(fit: ProjectFit): void {
  const name = hasDefaultName(fit) ? defaultName(fit.model) : fit.name;
  addItem("fits", { ...fit, name, style: compact({ ...fit.style, color: freshColor(), hidden: undefined }) });
}

/** Adds a copy of a data set, whose columns can then be put to other uses. */
export function copyData(set: ProjectData): void {
  // A list of its own, or reading the file again could not tell the copy from the original.
  addItem("data", { ...set, columns: [...set.columns], style: { color: freshColor() } });
}

/** Adds a smoothed copy of a set, and shows it. */
export function addSmoothed(source: string): void {
  batch(() => {
    addItem("smoothed", {
      name: `${source} smoothed`,
      source,
      method: "loess",
      span: 0.1,
      style: { color: freshColor() },
    });
    view.value = "plot";
  });
}

/** Adds an exclusion rule that leaves nothing out yet. */
export function addRule(): void {
  addItem("rules", { name: "exclusion" });
}

const hasDefaultName = ({ name, model }: ProjectFit) => name.replace(/ \(\d+\)$/, "") === defaultName(model);

/** Gives a fit another model, and the options that go with it. A fit that was never named follows its model's name. */
export function setModel(fit: ProjectFit, model: ModelSpec, options: Options | undefined): void {
  const others = namesIn(project.value, "fits").filter((name) => name !== fit.name);
  const follows = hasDefaultName(fit) && defaultName(model) !== defaultName(fit.model);
  const name = follows ? freeName(defaultName(model), others) : fit.name;
  const next = changed(project.value, "fits", fit.name, { model, options: tidy(options) });
  edit("change the model", renamed(next, "fits", fit.name, name), { list: "fits", name });
}

/** Moves a fit to another set. Its rule and the zoom go with it only if the rows are the same. */
export function setData(fit: ProjectFit, data: string): void {
  if (rootOf(project.value, data) === rootOf(project.value, fit.data)) return change("fits", fit.name, { data });
  edit(`change ${fit.name}`, unzoomed(changed(project.value, "fits", fit.name, { data, rule: undefined })));
}

function tidy(options: Options = {}): Options | undefined {
  const isEmpty = (value: unknown) => typeof value === "object" && !Object.keys(value ?? {}).length;
  const kept = Object.entries(compact(options)).filter(([, value]) => !isEmpty(value));
  return kept.length ? Object.fromEntries(kept) : undefined;
}

/** Sets some options of a fit. `undefined` restores a default. */
export function setOptions(fit: ProjectFit, options: Options): void {
  change("fits", fit.name, { options: tidy({ ...fit.options, ...options }) });
}

/** Changes some settings of the figure. */
export function setFigure(settings: ProjectFigure): void {
  edit("change the plot", withFigure(project.value, settings));
}

/** Zooms or pans, which is no step to undo. */
export function setLimits(limits: Pick<ProjectFigure, "xLimits" | "yLimits">): void {
  amend({ project: withFigure(project.value, limits) });
}
