// Files in, and the project out.
import { errorOf, type Problem, toError } from "@curvesmith/core";
import { type ReadOptions, readTable } from "@curvesmith/io";
import {
  dataOfFiles,
  dataOfTable,
  type Job,
  type JobColumn,
  type OpenedData,
  readFiles,
  type SampleChoice,
  sampleHeaders,
  saveProject,
  unknownsFrom,
  withNewData,
} from "@curvesmith/jobs";
import { openProject } from "./projects.js";

/** A table, and what there is to say about its reading. */
export interface OpenedTable extends OpenedData {
  /** What was passed over or changed, and why. */
  readonly notes: readonly Problem[];
  readonly sheets: readonly string[];
  readonly sheet: string | undefined;
}

/** Whether a file is one of Curvesmith's own. A program may have moved "format" to the end. */
async function isSavedWork(file: File): Promise<boolean> {
  const [head, tail] = await Promise.all([file.slice(0, 65_536).text(), file.slice(-65_536).text()]);
  if (head.includes("<!-- Report by Curvesmith -->")) return true;
  return (
    /^\s*\{/.test(head) && (/"format"\s*:\s*"curvesmith-/.test(head + tail) || file.name.endsWith(".curvesmith.json"))
  );
}

/** Reads a project or a table. */
export async function open({
  file,
  options,
  given,
}: {
  file: File;
  options: ReadOptions;
  given?: ReadonlyMap<string, File>;
}) {
  if (await isSavedWork(file)) return { project: await openProject(await file.text(), given) };
  const read = await readTable(file, options);
  const table: OpenedTable = {
    ...dataOfTable(read),
    notes: [
      ...read.warnings,
      ...read.columns.flatMap(({ name, problem }) =>
        problem ? [errorOf(problem, `The column "${name}" cannot be fitted. `).problem] : [],
      ),
    ],
    sheets: read.sheets ?? [],
    sheet: read.sheet,
  };
  return { table };
}

/** A column read again as text, if its file spells some value of it in several ways. */
export async function partedLabels({ file, options, column }: { file: File; options: ReadOptions; column: JobColumn }) {
  const { columns } = dataOfTable(await readTable(file, { ...options, text: [column.name] }));
  const again = columns.find(({ name }) => name === column.name);
  const isParted =
    again?.values.length === column.values.length && new Set(again.values).size > new Set(column.values).size;
  return isParted ? again : undefined;
}

/** The project file. */
export function save(project: Job): Blob {
  return new Blob([saveProject(project)]);
}

/** Reads many files as one table, with a column that names the file of each row. */
export async function openMany(files: readonly File[]) {
  const paths = files.map(({ name }, k) =>
    files.findIndex((one) => one.name === name) < k ? `${name} (${k + 1})` : name,
  );
  return dataOfFiles(await readFiles(paths, (path) => readTable(files[paths.indexOf(path)])));
}

/** The job with a file's rows in place of those of one data set. */
export async function replaceRows({ job, into, file }: { job: Job; into: string; file: File }) {
  const table = await readTable(file, job.data.find(({ name }) => name === into)!.read);
  const { job: next, tables, warnings } = withNewData(job, table, into);
  const { columns } = dataOfTable(tables.get(into)!);
  return { rules: next.rules, columns, warnings: [...table.warnings, ...warnings] };
}

/** The samples of a file, as the question that reads them off a standard curve. */
export async function samples({ file, options, choice }: { file: File; options: ReadOptions; choice: SampleChoice }) {
  const table = await readTable(file, {
    ...options,
    text: sampleHeaders(await readTable(file, options), choice.steps),
  });
  const numeric = table.columns.filter(({ kind }) => kind === "number").map(({ name }) => name);
  try {
    return { numeric, question: unknownsFrom(table, choice), notes: table.warnings };
  } catch (error) {
    return { numeric, failure: toError(error).problem, notes: table.warnings };
  }
}

/** The columns of numbers in a file. */
export async function matrix(file: File): Promise<number[][]> {
  const { columns } = await readTable(file);
  return columns.flatMap(({ kind, values }) => (kind === "text" ? [] : [Array.from(values)]));
}
