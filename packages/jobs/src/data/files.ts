// Many files as one table, with a column that names the file of each row.
import { createProblem, CurvesmithError, errorOf, phrase, quoted, type Warning } from "@curvesmith/core";
import { cellText, type Column, findColumn, namesake, numericColumn, onScaleOf, type Table } from "@curvesmith/io";
import { attempt } from "../attempt.js";
import { type JobData, type JobTable, textColumn } from "./data-set.js";

/** The header of the column that names each row's file, by which a step can group the rows. */
export const fileHeader = "file";

/** What came of reading one of many files. */
export interface FileRead {
  readonly name: string;
  readonly table?: Table;
  readonly error?: CurvesmithError;
}

/** The first sound file of those whose headers are the commonest, so that a stray file is never the pattern for the rest. */
export function typicalFile(files: readonly FileRead[]): Table {
  const readable = files.flatMap(({ table }) => (table?.columns.some(({ kind }) => kind !== "text") ? table : []));
  if (!readable.length) {
    const { name, error } = files.find((file) => file.error) ?? files[0];
    throw error
      ? errorOf(error.problem, "No file could be read. ")
      : new CurvesmithError("bad-file", `No file has numbers, as ${quoted(name)} has none.`);
  }
  const counts = new Map<string, number>();
  const headers = readable.map(({ columns }) => JSON.stringify(columns.map(({ name }) => name)));
  for (const key of headers) counts.set(key, (counts.get(key) ?? 0) + 1);
  const most = [...counts.values()].reduce((a, b) => Math.max(a, b));
  const usual = readable.filter((_, k) => counts.get(headers[k]) === most);
  return usual.find(({ columns }) => !columns.some(({ problem }) => problem)) ?? usual[0];
}

/** A file's column in the role of one of the typical file's. Instruments often head y with the sample's name. */
function counterpart(table: Table, typical: Table, like: Column, warn: (message: string) => void): Column {
  const found = namesake(table, like.name);
  if (found) return found;
  const place = typical.columns.indexOf(like);
  const differing = table.columns.filter((column, j) => column.name !== typical.columns[j]?.name);
  const isRenamed =
    table.columns.length > 1 && table.columns.length === typical.columns.length && differing.length === 1;
  if (!isRenamed)
    throw new CurvesmithError("bad-file", `It has no column ${quoted(like.name)}, as the other files do.`);
  warn(`${quoted(table.columns[place].name)} was taken for ${quoted(like.name)}, which stands in its place.`);
  return table.columns[place];
}

function onScale(table: Table, column: Column, like: Column): Float64Array {
  numericColumn(table, column.name);
  if (column.kind === like.kind) return like.kind === "number" ? onScaleOf(column, like.name, like) : column.values;
  throw new CurvesmithError(
    "bad-file",
    `Its column ${quoted(column.name)} must hold ${like.kind}s, as in the other files.`,
  );
}

/**
 * The columns of these names from all the files, in the units of the typical one. Those in `labels` are text. A file that
 * cannot give them has one empty row, and its error in `failures`.
 */
export function joinFiles(
  files: readonly FileRead[],
  names: readonly (string | number)[],
  labels: readonly string[],
): JobTable {
  const typical = typicalFile(files);
  const wanted = [...new Set(names.map((name) => findColumn(typical, name)))];
  const isLabel = (like: Column) => labels.some((name) => namesake(typical, name) === like);
  const warnings: Warning[] = [];
  const parts = files.map(({ name, table, error }) => {
    for (const { code, message, phrase: said } of table?.warnings ?? [])
      warnings.push(createProblem(code, phrase`${name}: ${said ?? message}`));
    const warn = (message: string) => warnings.push(createProblem("header-guessed", `${name}: ${message}`));
    return attempt(() => {
      if (!table) throw error;
      const cells = wanted.map((like) => {
        const column = counterpart(table, typical, like, warn);
        return isLabel(like)
          ? Array.from(column.values, (_, row) => cellText(column, row) || null)
          : onScale(table, column, like);
      });
      return { cells, lines: table.lines };
    });
  });

  let rowCount = 0;
  const starts = parts.map(({ lines }) => (rowCount += lines?.length ?? 1) - (lines?.length ?? 1));
  const [lines, fileOf] = [new Uint32Array(rowCount), new Float64Array(rowCount)];
  parts.forEach((part, k) => {
    lines.set(part.lines ?? [], starts[k]);
    fileOf.fill(k, starts[k], starts[k + 1]);
  });
  const columns = wanted.map(({ name, unit, kind, clock }, j): Column => {
    if (isLabel(wanted[j]))
      return {
        ...textColumn(
          name,
          parts.flatMap(({ cells }) => (cells?.[j] as string[] | undefined) ?? [null]),
        ),
        missing: 0,
      };
    const values = new Float64Array(rowCount).fill(NaN);
    parts.forEach(({ cells }, k) => values.set((cells?.[j] as Float64Array | undefined) ?? [], starts[k]));
    return { name, unit, kind, clock, values, missing: 0 };
  });
  const file: Column = {
    name: fileHeader,
    kind: "text",
    values: fileOf,
    labels: files.map(({ name }) => name),
    missing: 0,
  };
  const failures = new Map(parts.flatMap(({ error }, k) => (error ? [[starts[k], error] as const] : [])));
  return { format: typical.format, columns: [...columns, file], rowCount, lines, warnings, failures };
}

/** The error of a file that some of these rows stand for. */
export function fileError({ failures }: JobTable, rows: readonly number[]): CurvesmithError | undefined {
  return failures?.size ? failures.get(rows.find((row) => failures.has(row)) ?? -1) : undefined;
}

/** The errors of a table's files, as a project keeps them. */
export function savedFailures(table: JobTable): JobData["fileErrors"] {
  if (!table.failures?.size) return undefined;
  const files = findColumn(table, fileHeader);
  return Array.from(table.failures, ([row, { message }]) => ({ file: cellText(files, row), message }));
}

/** A project's table, with the errors of its files on the rows that stand for them. */
export function withFailures(table: Table, saved: JobData["fileErrors"]): JobTable {
  const files = saved && namesake(table, fileHeader);
  if (!files) return table;
  const failures = saved.map(
    ({ file, message }) =>
      [files.values.indexOf(files.labels?.indexOf(file) ?? -1), new CurvesmithError("bad-file", message)] as const,
  );
  return { ...table, failures: new Map(failures.filter(([row]) => row >= 0)) };
}
