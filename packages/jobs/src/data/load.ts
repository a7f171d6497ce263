// Reads the files that a job names.
import { badOption, mention, phrase, quoted, toError } from "@curvesmith/core";
import { chooseColumns, namesake, type ReadOptions, type Table } from "@curvesmith/io";
import type { Job } from "../job.js";
import { stepKinds } from "../steps/index.js";
import type { JobData, JobTable } from "./data-set.js";
import { fileHeader, type FileRead, joinFiles, typicalFile } from "./files.js";
import { withMarkedRows } from "./mask.js";
import { withNewData } from "./new-data.js";
import { type LoadedJob, namedColumns, stepColumns } from "./rows.js";

/** How a job gets its files. */
export interface JobInput {
  /** Reads the table at a path, as `readTableFile` does. */
  readonly read?: (path: string, options: ReadOptions) => Promise<Table>;
  /** New rows, or their path. Default: the job's own. */
  readonly data?: Pick<Table, "columns"> | string;
  /** The data set that `data` replaces, where its columns do not settle it. */
  readonly into?: string;
}

function cannotRead(path: string): never {
  throw badOption(
    phrase`The rows are in ${quoted(path)}. Give ${mention.option("read")} a function such as readTableFile.`,
  );
}

/** The columns that a step reads as labels, and that nothing reads as numbers. */
export function labelColumns(job: Job, data: JobData): string[] {
  const steps = job.steps.filter(({ kind }) => !stepKinds[kind].labels);
  const numeric = namedColumns({ ...job, steps, rules: [] }, data);
  return stepColumns(job, data, "labels").filter((name) => !numeric.includes(name));
}

/** Reads each of many files. One that fails costs no other. */
export async function readFiles(paths: readonly string[], read: (path: string) => Promise<Table>): Promise<FileRead[]> {
  // The folder that all have in common says nothing about any of them.
  let folder = paths[0].replace(/[^/\\]*$/, "");
  while (!paths.every((path) => path.startsWith(folder))) folder = folder.slice(0, -1).replace(/[^/\\]*$/, "");
  const files: FileRead[] = [];
  for (const path of paths) {
    const outcome = await read(path).then(
      (table) => ({ table }),
      (thrown: unknown) => ({ error: toError(thrown) }),
    );
    files.push({ name: path.slice(folder.length), ...outcome });
  }
  return files;
}

/** The rows of a data set that is in many files, as one table. */
export function tableOfFiles(job: Job, data: JobData, files: readonly FileRead[]): JobTable {
  const named = namedColumns(job, data).filter((name) => name !== fileHeader);
  const typical = typicalFile(files);
  const { x, y } = chooseColumns(
    { ...typical, columns: typical.columns.map((column) => ({ ...column, problem: undefined })) },
    { x: data.x, y: data.y, except: named },
  );
  const fitted = [...x, y].map(({ name }) => name).filter((name) => namesake(typical, name));
  return joinFiles(files, [...fitted, ...named], labelColumns(job, data));
}

/** Reads any new data, in the way that the old were read, and then the files that the job names and still needs. */
export async function loadRows(job: Job, { read = cannotRead, data, into }: JobInput): Promise<Required<LoadedJob>> {
  const target = job.data.find(({ name }) => name === into) ?? (job.data.length === 1 ? job.data[0] : undefined);
  const optionsOf = (set?: JobData) => {
    const text = set ? labelColumns(job, set) : [];
    return { ...set?.read, columns: set && namedColumns(job, set), ...(text.length > 0 && { text }) };
  };
  const table = typeof data === "string" ? await read(data, optionsOf(target)) : data;
  const loaded = table === undefined ? { job } : withNewData(job, table, into);
  const tables = new Map("tables" in loaded ? loaded.tables : []);
  for (const set of job.data.filter(({ name }) => !tables.has(name))) {
    const readOne = async (path: string) => read(path, optionsOf(set));
    if (set.files) tables.set(set.name, tableOfFiles(job, set, await readFiles(set.files, readOne)));
    else if (set.file !== undefined) tables.set(set.name, await readOne(set.file));
  }
  const isNew = (name: string) => typeof data === "string" && "tables" in loaded && loaded.tables.has(name);
  const sets = loaded.job.data.map((set) => (isNew(set.name) ? { ...set, file: data as string } : set));
  return { warnings: [], ...loaded, job: withMarkedRows({ ...loaded.job, data: sets }, tables), tables };
}
