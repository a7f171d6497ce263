// Files, pasted text and examples on their way into the project.
import { defined, type Problem } from "@curvesmith/core";
import type { ReadOptions } from "@curvesmith/io";
import type { Job, JobColumn, JobData } from "@curvesmith/jobs";
import { batch, effect, signal } from "@preact/signals";
import { call } from "../work/pool.js";
import type { OpenedTable } from "../worker/files.js";
import { added, changed, freeName, namesIn, unzoomed, withFigure, withoutPicked } from "./edits.js";
import { activeAxes, axesOf, select, withAxesSwapped } from "./focus.js";
import { announce } from "./notices.js";
import { currentId, startProject } from "./persistence.js";
import { editAndSelect, project, view } from "./store.js";
import { freshColor } from "./theme.js";

/** A file, how it was read, and what came of that. */
export interface Reading {
  readonly file: File;
  readonly options: ReadOptions;
  readonly table?: OpenedTable;
  readonly failure?: Problem;
  /** The columns that an earlier reading of this file gave, which the next one replaces. */
  readonly replaces?: JobData["columns"];
  /** The sheets that an earlier reading found, to choose among when this one fails. */
  readonly sheets?: readonly string[];
  /** Its digest, if the command serves it. */
  readonly source?: string;
}

/** The file that is being read. */
export const opening = signal<{ name: string; cancel(): void } | undefined>(undefined);
/** The reading that the page reports on. */
export const report = signal<Reading | undefined>(undefined);
/** How each data set of this visit was read, by its columns. */
export const readings = new WeakMap<readonly JobColumn[], Reading>();

// A report is about the project that its file went into.
effect(() => {
  if (currentId.value) report.value = undefined;
});

/** Adds a data set under a free name, and shows it. `more` may add its first fit. */
export function addData(set: JobData, more?: (next: Job, name: string) => Job): void {
  const name = freeName(set.name, namesIn(project.value, "data"));
  const axes = axesOf({ ...project.value, data: [{ ...set, name }] }, name);
  const sharesAxes = project.value.data.some((other) => axesOf(project.value, other.name) === axes);
  const turned = withAxesSwapped(project.value, activeAxes.value, axes);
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

function takeTable({ file, options, replaces }: Reading, { columns, x, y, sheet, sheets }: OpenedTable): void {
  // The job keeps how its rows were read, so that the command reads new ones in the same way.
  const read = Object.keys(defined(options)).length ? defined(options) : undefined;
  const old = project.value.data.find((set) => replaces && set.columns === replaces);
  if (!old || sheet !== readings.get(replaces!)?.table?.sheet) {
    const stem = file.name.replace(/(?<=.)\.\w+$/, "") || "data";
    return addData({ name: sheets.length > 1 ? `${stem} ${sheet}` : stem, columns, x, y, read });
  }
  const kept = <Name>(name: Name) => (columns.some((column) => column.name === name) ? name : undefined);
  const uses = columns.length === replaces!.length && kept(old.x) && kept(old.y) ? {} : { x, y };
  const next = changed(project.value, "data", old.name, {
    columns,
    read,
    ...uses,
    weights: kept(old.weights),
    sigma: kept(old.sigma),
  });
  // Picked rows are known by their numbers, which mean other measurements once more or fewer lines are read.
  const sameRows = columns[0].values.length === replaces![0].values.length;
  const hadPicks = next.rules.some(({ picked }) => picked?.some(({ data }) => data === old.name));
  const reread = unzoomed(sameRows ? next : withoutPicked(next, old.name));
  editAndSelect(`read ${file.name} again`, reread, { list: "data", name: old.name });
  if (hadPicks && !sameRows)
    announce(`${old.name} has other rows, so its picked rows were cleared.`, { undoable: true });
}

function takeProject({ file, source }: Reading, opened: Job): void {
  const hadWork = project.value.data.length > 0;
  const fit = opened.questions.find((question) => question.fit !== undefined)?.fit;
  const selection = fit === undefined ? undefined : ({ list: "fits", name: fit } as const);
  startProject({ project: opened, selection }, { fileName: file.name, source });
  announce(`Opened ${file.name}.${hadWork ? " The project before it is under Recent." : ""}`);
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
      return takeProject(reading, opened);
    }
    const done = { ...reading, table, replaces: table.columns, sheets: table.sheets };
    readings.set(table.columns, done);
    takeTable(reading, table);
    report.value = replaces || table.notes.length || table.sheets.length > 1 ? done : undefined;
  } catch (failure) {
    if (!controller.signal.aborted) report.value = { ...reading, failure: failure as Problem };
  } finally {
    opening.value = undefined;
  }
}

/** Reads a file in another way. Another sheet is a data set of its own, which is shown if the project has it. */
export function readAgain({ file, options, replaces, sheets }: Reading, change: ReadOptions): void {
  if (change.sheet === undefined) return void open({ file, options: { ...options, ...change }, replaces, sheets });
  for (const { name, columns } of project.value.data) {
    const earlier = readings.get(columns!);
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
