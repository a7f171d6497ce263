import { createToolbox, defaultRegistry } from "@curvesmith/toolbox";
import { expect } from "vitest";
import { checkJob, type ResultTable, runJobSync } from "../src/index.js";

export const tools = createToolbox(defaultRegistry);

export const column = (name: string, values: number[]) => ({
  name,
  kind: "number" as const,
  values: Float64Array.from(values),
});
export const failure = (code: string, words: string) =>
  expect.objectContaining({ code, message: expect.stringContaining(words) });
export const near = (value: number) => expect.closeTo(value, 9);

export const run = (job: object) => runJobSync(tools, { job: checkJob(job) });

/** The values of a table's columns, by name. */
export const valuesOf = (table: ResultTable, start?: number, end?: number) =>
  Object.fromEntries(table.read(start, end).map(({ name, values }) => [name, Array.from(values)]));

export const t = Array.from({ length: 12 }, (_, i) => i + 1);
export const v = t.map((time) => 3 + 2 * time + 0.2 * Math.sin(time * time));
export const line = { name: "line", x: "t", y: "v", columns: [column("t", t), column("v", v)] };

/** Wells A and B on lines of one slope, their rows interleaved, and a well C with a single row. */
export const plate = {
  name: "plate",
  x: "t",
  y: "v",
  columns: [
    column("t", [...t, 1]),
    column("v", [...v.map((value, i) => value + 10 * (i % 2)), 1]),
    { name: "well", kind: "text", values: [...t.map((_, i) => "AB"[i % 2]), "C"] },
  ],
};
export const byWell = { kind: "group", name: "wells", source: "plate", by: "well" };
