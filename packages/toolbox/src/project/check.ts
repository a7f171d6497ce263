import { CurvesmithError, limits } from "@curvesmith/core";
import * as v from "valibot";
import { badProject, shown } from "./faults.js";
import { migrateRule } from "./migrate.js";
import { checkReferences } from "./references.js";
import { parseDate, projectSchema } from "./schema.js";
import type { Project, ProjectColumn } from "./types.js";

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

function readCells(cells: ArrayLike<unknown>, kind: ProjectColumn["kind"], place: string): Float64Array {
  if (cells.length > limits.rows) {
    const fault = `has ${cells.length} rows, and the limit is ${limits.rows}. Use fewer.`;
    throw new CurvesmithError("too-large", `In the project, ${place} ${fault}`);
  }
  if (cells instanceof Float64Array) return cells;
  const values = new Float64Array(cells.length).fill(NaN);
  for (let row = 0; row < cells.length; row++) {
    const cell = cells[row];
    if (cell === null) continue;
    const value = kind === "number" ? revived(cell) : typeof cell === "string" && parseDate(cell);
    if (typeof value !== "number" || Number.isNaN(value)) {
      const what = kind === "number" ? "a number" : "an ISO 8601 date";
      throw badProject(`${place}[${row}]`, `must be ${what} or null, but is ${shown(cell)}.`);
    }
    values[row] = value;
  }
  return values;
}

/** An option is one value, or a value for each coefficient. */
function readOption(option: unknown): unknown {
  if (Array.isArray(option) || option instanceof Float64Array) return Array.from(option, revived);
  if (typeof option !== "object" || option === null) return revived(option);
  return Object.fromEntries(Object.entries(option).map(([name, value]) => [name, revived(value)]));
}

/** Checks the content of a project file, or a project made by a program, which has no version. Returns it in standard form. */
export function checkProject(content: unknown, version?: number): Project {
  const parsed = v.safeParse(projectSchema(), content, { abortEarly: true, message: wanted });
  if (!parsed.success) throw describe(parsed.issues[0]);
  parsed.output.rules.forEach(({ indices, picked }, i) => {
    if (!indices || (version !== 2 && !picked)) return;
    throw badProject(`rules[${i}].indices`, 'names no data set. Write "picked": [{ "data": …, "indices": … }].');
  });
  const project: Project = {
    ...parsed.output,
    data: parsed.output.data.map((data, i) => ({
      ...data,
      columns: data.columns.map((column, j) => ({
        ...column,
        values: readCells(column.values, column.kind, `data[${i}].columns[${j}].values`),
      })),
    })),
    fits: parsed.output.fits.map(({ options, ...fit }) =>
      options
        ? { ...fit, options: Object.fromEntries(Object.entries(options).map(([key, it]) => [key, readOption(it)])) }
        : fit,
    ),
  };
  checkReferences(project);
  return { ...project, rules: project.rules.map((rule) => migrateRule(project, rule)) };
}
