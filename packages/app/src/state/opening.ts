// Files, pasted text and examples on their way into the project.
import type { ReadOptions } from "@curvesmith/io";
import type { Project, ProjectData } from "@curvesmith/toolbox";
import { batch, signal } from "@preact/signals";
import { call } from "../work/pool.js";
import type { OpenedTable } from "../worker/files.js";
import type { Failure } from "../worker/protocol.js";
import { added, changed, freeName, namesIn, unzoomed, withFigure, withoutPicked } from "./edits.js";
import { activeAxis, axisOf, select, withAxesSwapped } from "./focus.js";
import { announce } from "./notices.js";
import { editAndSelect, project, view } from "./store.js";
import { freshColor, withStorage } from "./theme.js";

/** A file, how it was read, and what came of that. */
export interface Reading {
  readonly file: File;
  readonly options: ReadOptions;
  readonly table?: OpenedTable;
  readonly failure?: Failure;
  /** The columns that an earlier reading of this file gave, which the next one replaces. */
  readonly replaces?: ProjectData["columns"];
  /** The sheets that an earlier reading found, to choose among when this one fails. */
  readonly sheets?: readonly string[];
  /** Whether the command serves it. Each run of the command must not add the same table once more. */
  readonly served?: boolean;
}

/** The file that is being read. */
export const opening = signal<{ name: string; cancel(): void } | undefined>(undefined);
/** The reading that the page reports on. */
export const report = signal<Reading | undefined>(undefined);
/** How each data set of this visit was read, by its columns. */
export const readings = new WeakMap<ProjectData["columns"], Reading>();

/** Adds a data set under a free name, and shows it. `more` may add its first fit. */
export function addData(set: ProjectData, more?: (next: Project, name: string) => Project): void {
  const name = freeName(set.name, namesIn(project.value, "data"));
  const sharesAxes = project.value.data.some((other) => axisOf(other).name === axisOf(set).name);
  const turned = withAxesSwapped(project.value, activeAxis.value.name, axisOf(set).name);
  const withSet = added(
    unzoomed(sharesAxes ? turned : withFigure(turned, { logX: undefined, logY: undefined })),
    "data",
    {
      ...set,
      name,
      style: sharesAxes ? { color: freshColor() } : undefined,
    },
  );
  const next = more?.(withSet, name) ?? withSet;
  batch(() => {
    editAndSelect(`add ${name}`, next, more ? { list: "fits", name: next.fits.at(-1)!.name } : { list: "data", name });
    view.value = "plot";
  });
}

function holds({ columns: own }: ProjectData, columns: ProjectData["columns"]): boolean {
  const same = (a: Float64Array, b: Float64Array) => a.length === b.length && a.every((it, i) => Object.is(it, b[i]));
  return (
    own.length === columns.length &&
    own.every(({ name, values }, i) => name === columns[i].name && same(values, columns[i].values))
  );
}

function takeTable({ file, replaces, served }: Reading, { columns, x, y, sheet, sheets }: OpenedTable): void {
  const twin = served && project.value.data.find((set) => holds(set, columns));
  if (twin) return select({ list: "data", name: twin.name });
  const old = project.value.data.find((set) => set.columns === replaces);
  if (!old || sheet !== readings.get(old.columns)?.table?.sheet) {
    const stem = file.name.replace(/(?<=.)\.\w+$/, "") || "data";
    return addData({ name: sheets.length > 1 ? `${stem} ${sheet}` : stem, columns, x, y });
  }
  const kept = (name: string | undefined) => (columns.some((column) => column.name === name) ? name : undefined);
  const uses = columns.length === old.columns.length && kept(old.x) && kept(old.y) ? {} : { x, y };
  const next = changed(project.value, "data", old.name, {
    columns,
    ...uses,
    weights: kept(old.weights),
    sigma: kept(old.sigma),
  });
  // Picked rows are known by their numbers, which mean other measurements once more or fewer lines are read.
  const sameRows = columns[0].values.length === old.columns[0].values.length;
  const hadPicks = next.rules.some(({ picked }) => picked?.some(({ data }) => data === old.name));
  const reread = unzoomed(sameRows ? next : withoutPicked(next, old.name));
  editAndSelect(`read ${file.name} again`, reread, { list: "data", name: old.name });
  if (hadPicks && !sameRows)
    announce(`${old.name} has other rows, so its picked rows were cleared.`, { undoable: true });
}

function takeProject(file: File, opened: Project): void {
  const hadWork = project.value.data.length > 0;
  const fit = opened.analysis?.fit;
  editAndSelect(`open ${file.name}`, opened, fit === undefined ? undefined : { list: "fits", name: fit });
  announce(`Opened ${file.name}${hadWork ? " in place of your work" : ""}.`, { undoable: hadWork });
}

/** Reads a table or a project. Whatever goes wrong is reported, and leaves the work as it was. */
export async function open(reading: Omit<Reading, "table" | "failure">): Promise<void> {
  const controller = new AbortController();
  const { file, options, replaces } = reading;
  opening.value = { name: file.name, cancel: () => controller.abort() };
  try {
    const { table, project: opened } = await call("files", "open", { file, options }, controller.signal);
    if (opened) {
      report.value = undefined;
      return takeProject(file, opened);
    }
    const done = { ...reading, table, replaces: table.columns, sheets: table.sheets };
    readings.set(table.columns, done);
    takeTable(reading, table);
    report.value = replaces || table.notes.length || table.sheets.length > 1 ? done : undefined;
  } catch (failure) {
    if (!controller.signal.aborted) report.value = { ...reading, failure: failure as Failure };
  } finally {
    opening.value = undefined;
  }
}

/** Reads a file in another way. Another sheet is a data set of its own, which is shown if the project has it. */
export function readAgain({ file, options, replaces, sheets }: Reading, change: ReadOptions): void {
  if (change.sheet === undefined) return void open({ file, options: { ...options, ...change }, replaces, sheets });
  for (const { name, columns } of project.value.data) {
    const earlier = readings.get(columns);
    if (earlier?.file !== file || earlier.table?.sheet !== change.sheet) continue;
    report.value = earlier;
    return select({ list: "data", name });
  }
  void open({ file, options: change, sheets });
}

/** Opens files one after the other, up to the first that fails. */
export async function openAll(files: Iterable<File>): Promise<void> {
  for (const file of Array.from(files)) {
    await open({ file, options: {} });
    if (report.value?.failure) return;
  }
}

/** Opens pasted text. */
export function openText(text: string): Promise<void> {
  return open({ file: new File([text], "pasted data"), options: {} });
}

/** Opens the file that `curvesmith app FILE` serves. A reload does not open it again, since the work is kept. */
export async function openServedFile(): Promise<void> {
  const encoded = document.querySelector<HTMLMetaElement>("meta[name=curvesmith-file]")?.content;
  const openedBefore = withStorage(() => sessionStorage.getItem("curvesmith-file")) === encoded;
  if (!encoded || (openedBefore && project.value.data.length)) return;
  withStorage(() => sessionStorage.setItem("curvesmith-file", encoded));
  const name = decodeURIComponent(encoded);
  opening.value = { name, cancel: () => (opening.value = undefined) };
  const bytes = await fetch("file")
    .then((response) => (response.ok ? response.blob() : undefined))
    .catch(() => undefined);
  if (!opening.value) return;
  opening.value = undefined;
  if (!bytes) return announce(`${name} could not be fetched. Is the command still running?`, { error: true });
  await open({ file: new File([bytes], name), options: {}, served: true });
}
