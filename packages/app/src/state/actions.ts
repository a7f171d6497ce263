// What the controls do to the project.
import { counted, defined, type ModelSpec } from "@curvesmith/core";
import { dataSetOf, type JobData, type JobFigure, type JobFit } from "@curvesmith/jobs";
import { batch } from "@preact/signals";
import {
  added,
  changed,
  freeName,
  hasStep,
  type Item,
  type ListName,
  namesIn,
  removed,
  renamed,
  unzoomed,
  withFigure,
} from "./edits.js";
import { activeRule, activeSet, selection } from "./focus.js";
import { defaultName } from "./models.js";
import { announce } from "./notices.js";
import { amend, edit, editAndSelect, project, view } from "./store.js";
import { freshColor } from "./theme.js";

type Options = NonNullable<JobFit["options"]>;

/** What an item of each list is called. */
export const nouns = { data: "data set", steps: "set", rules: "rule", fits: "fit" } as const;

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
  // Groups get a colour each.
  const style = hasStep(project.value, data, "group") ? undefined : { color: freshColor() };
  addItem("fits", { name: defaultName(model), data, model, rule, style });
}

/** Adds a copy of a fit, in another colour. */
export function copyFit(fit: JobFit): void {
  const name = hasDefaultName(fit) ? defaultName(fit.model) : fit.name;
  const color = hasStep(project.value, fit.data, "group") ? undefined : freshColor();
  addItem("fits", { ...fit, name, style: defined({ ...fit.style, color, hidden: undefined }) });
}

/** Adds a copy of a data set, whose columns can then be put to other uses. */
export function copyData(set: JobData): void {
  // A list of its own, or reading the file again could not tell the copy from the original.
  addItem("data", { ...set, columns: [...set.columns!], style: { color: freshColor() } });
}

/** The first span of a smoothed set: a tenth of the rows, but enough for loess not to pass through each. */
const firstSpan = { fraction: 0.1, leastRows: 9 };

/** Adds a smoothed copy of a set, and shows it. */
export function addSmoothed(source: string): void {
  const rowCount = dataSetOf(project.value, source).columns![0].values.length;
  const span = rowCount * firstSpan.fraction < firstSpan.leastRows ? firstSpan.leastRows : firstSpan.fraction;
  batch(() => {
    addItem("steps", {
      kind: "smooth",
      name: `${source} smoothed`,
      source,
      method: "loess",
      span,
      style: { color: freshColor() },
    });
    view.value = "plot";
  });
}

/** Adds an exclusion rule that leaves nothing out yet. */
export function addRule(): void {
  addItem("rules", { name: "exclusion" });
}

const hasDefaultName = ({ name, model }: JobFit) => name.replace(/ \(\d+\)$/, "") === defaultName(model);

/** Gives a fit another model, and the options that go with it. A fit that was never named follows its model's name. */
export function setModel(fit: JobFit, model: ModelSpec, options: Options | undefined): void {
  const others = namesIn(project.value, "fits").filter((name) => name !== fit.name);
  const follows = hasDefaultName(fit) && defaultName(model) !== defaultName(fit.model);
  const name = follows ? freeName(defaultName(model), others) : fit.name;
  const next = changed(project.value, "fits", fit.name, { model, options: tidy(options) });
  edit("change the model", renamed(next, "fits", fit.name, name), { list: "fits", name });
}

/** Moves a fit to another set. Its rule and the zoom go with it only if the rows are the same. */
export function setData(fit: JobFit, data: string): void {
  const shared = hasStep(project.value, data, "group") ? fit.shared : undefined;
  if (dataSetOf(project.value, data) === dataSetOf(project.value, fit.data))
    return change("fits", fit.name, { data, shared });
  edit(`change ${fit.name}`, unzoomed(changed(project.value, "fits", fit.name, { data, shared, rule: undefined })));
}

function tidy(options: Options = {}): Options | undefined {
  const isEmpty = (value: unknown) => typeof value === "object" && !Object.keys(value ?? {}).length;
  const kept = Object.entries(defined(options)).filter(([, value]) => !isEmpty(value));
  return kept.length ? Object.fromEntries(kept) : undefined;
}

/** Sets some options of a fit. `undefined` restores a default. */
export function setOptions(fit: JobFit, options: Options): void {
  change("fits", fit.name, { options: tidy({ ...fit.options, ...options }) });
}

/** Changes some settings of the figure. */
export function setFigure(settings: JobFigure): void {
  edit("change the plot", withFigure(project.value, settings));
}

/** Zooms or pans, which is no step to undo. */
export function setLimits(limits: Pick<JobFigure, "xLimits" | "yLimits">): void {
  amend({ project: withFigure(project.value, limits) });
}
