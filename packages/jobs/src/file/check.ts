import { CurvesmithError, limits } from "@curvesmith/core";
import * as v from "valibot";
import { type JobColumn, textColumn } from "../data/data-set.js";
import type { Job } from "../job.js";
import { badProject, shown } from "./faults.js";
import { parseDate } from "./fields.js";
import { checkReferences } from "./references.js";
import { jobSchema } from "./schema.js";
import { migrateMembers, migrateRules, type OldJob } from "./version-1.js";

function describe(issue: v.BaseIssue<unknown>): CurvesmithError {
  const steps = (issue.path ?? []).map(({ key }) => (typeof key === "number" ? `[${key}]` : `.${String(key)}`));
  const place = steps.join("").slice(1, 200) || "the whole";
  if (issue.expected === "never") return badProject(place, "is not part of the format. Correct it or remove it.");
  if (issue.input === undefined) return badProject(place, "is missing. Add it.");
  return badProject(place, `must be ${issue.message}, but is ${shown(issue.input)}.`);
}

/** What a schema without words of its own wants. */
function wanted({ type, expected }: v.BaseIssue<unknown>): string {
  const words: Record<string, string> = {
    string: "text",
    number: "a number",
    finite: "a finite number",
    boolean: "true or false",
    array: "a list",
    strict_tuple: "a list of two",
    strict_object: "an object",
    non_empty: "a name",
  };
  return words[type] ?? String(expected);
}

/** JSON has no non-finite numbers, so they are written as text. */
function revived(value: unknown): unknown {
  return value === "Infinity" || value === "-Infinity" || value === "NaN" ? Number(value) : value;
}

/** For each kind of column: what a cell must be, and its value if it is that. */
const cellKinds = {
  number: ["a number", (cell: unknown) => revived(cell)],
  date: ["an ISO 8601 date", (cell: unknown) => typeof cell === "string" && parseDate(cell)],
  text: ["text", (cell: unknown) => typeof cell === "string" && 0],
} as const;

function readColumn(column: JobColumn, place: string): JobColumn {
  const cells: ArrayLike<unknown> = column.values;
  if (cells.length > limits.rows) {
    const fault = `has ${cells.length} rows, and the limit is ${limits.rows}. Use fewer.`;
    throw new CurvesmithError("too-large", `In the project, ${place} ${fault}`);
  }
  if (cells instanceof Float64Array) return column;
  const [what, valueOf] = cellKinds[column.kind];
  const values = new Float64Array(cells.length).fill(NaN);
  for (let row = 0; row < cells.length; row++) {
    if (cells[row] === null) continue;
    const value = valueOf(cells[row]);
    if (typeof value !== "number" || Number.isNaN(value)) {
      throw badProject(`${place}[${row}]`, `must be ${what} or null, but is ${shown(cells[row])}.`);
    }
    values[row] = value;
  }
  return { ...column, ...(column.kind === "text" ? textColumn(column.name, cells as string[]) : { values }) };
}

/** An option is one value, or a value for each coefficient. */
function readOption(option: unknown): unknown {
  if (Array.isArray(option) || option instanceof Float64Array) return Array.from(option, revived);
  if (typeof option !== "object" || option === null) return revived(option);
  return Object.fromEntries(Object.entries(option).map(([name, value]) => [name, revived(value)]));
}

/**
 * Checks the content of a project file, or a job that a program made, and returns it in standard form. A program's job has
 * no version, and may have the members of any.
 */
export function checkJob(content: unknown, version?: number): Job {
  const parsed = v.safeParse(jobSchema(version !== 2), content, { abortEarly: true, message: wanted });
  if (!parsed.success) throw describe(parsed.issues[0]);
  const { data, fits, ...rest } = migrateMembers(parsed.output as unknown as OldJob);
  const job: OldJob = {
    data: data.map(({ columns, ...set }, i) => ({
      ...set,
      ...(columns && { columns: columns.map((column, j) => readColumn(column, `data[${i}].columns[${j}].values`)) }),
    })),
    ...rest,
    fits: fits.map(({ options, ...fit }) =>
      options
        ? { ...fit, options: Object.fromEntries(Object.entries(options).map(([key, it]) => [key, readOption(it)])) }
        : fit,
    ),
  };
  const both = job.rules.findIndex(({ indices, picked }) => indices && picked);
  if (both >= 0) throw badProject(`rules[${both}].indices`, 'names no data set. Move its rows into "picked".');
  checkReferences(job);
  return migrateRules(job);
}
