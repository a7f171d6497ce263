// Files in and out.
import { errorOf } from "@curvesmith/core";
import { chooseColumns, csvChunks, readTable, type OutputColumn, type ReadOptions, type Problem } from "@curvesmith/io";
import { exportFit, loadProject, saveProject, type Project, type ProjectColumn } from "@curvesmith/toolbox";
import { inPageWords } from "./wording.js";

/** The part of a table that can be fitted. */
export interface OpenedTable {
  readonly columns: readonly ProjectColumn[];
  readonly x: string | undefined;
  readonly y: string;
  /** What was passed over or changed, and why. */
  readonly notes: readonly Problem[];
  readonly sheets: readonly string[];
  readonly sheet: string | undefined;
}

/** Whether a file is one of Curvesmith's own. A program may have moved "format" to the end. */
async function isSavedWork(file: File): Promise<boolean> {
  const [head, tail] = await Promise.all([file.slice(0, 65_536).text(), file.slice(-65_536).text()]);
  return (
    /^\s*\{/.test(head) && (/"format"\s*:\s*"curvesmith-/.test(head + tail) || file.name.endsWith(".curvesmith.json"))
  );
}

/** Reads a project or a table. */
export async function open({ file, options }: { file: File; options: ReadOptions }) {
  if (await isSavedWork(file)) return { project: loadProject(await file.text()) };
  const read = await readTable(file, options);
  const chosen = chooseColumns(read);
  const table: OpenedTable = {
    columns: read.columns.flatMap(({ name, unit, kind, values, problem }) =>
      kind === "text" || problem ? [] : [{ name, unit, kind, values }],
    ),
    x: read.columns.includes(chosen.x[0]) ? chosen.x[0].name : undefined,
    y: chosen.y.name,
    notes: [
      ...read.warnings,
      ...read.columns.flatMap(({ name, problem }) =>
        problem ? [errorOf(problem, `The column "${name}" is left out. `).problem] : [],
      ),
    ].map((note) => ({ ...note, message: inPageWords(note) })),
    sheets: read.sheets ?? [],
    sheet: read.sheet,
  };
  return { table };
}

/** A project of version 1, in today's form. */
export function fromVersion1(content: object): Project {
  return loadProject({ format: "curvesmith-project", version: 1, ...content });
}

/** The project file. */
export function save(project: Project): Blob {
  return new Blob([saveProject(project)]);
}

/** Columns as a CSV file. */
export function csv(columns: readonly OutputColumn[]): Blob {
  return new Blob([...csvChunks(columns)]);
}

/** A program that repeats the project. */
export function script(project: Project): string {
  return exportFit(project, "script");
}
