import { emptyJob, type Job, type JobRule } from "@curvesmith/jobs";
import { expect, test } from "vitest";
import { removed, renamed, suits } from "../src/state/edits.js";

function suitsX(kind: "number" | "date", rule: Omit<JobRule, "name">): boolean {
  const values = Float64Array.of(1, 2, 3);
  const columns = [
    { name: "x", kind, values },
    { name: "y", kind: "number", values },
  ] as const;
  const fit = { name: "fit", data: "set", model: "poly1" };
  const project: Job = {
    ...emptyJob,
    data: [{ name: "set", columns, x: "x", y: "y" }],

    fits: [fit],
  };
  return suits(project, { name: "rule", ...rule }, fit);
}

test("picked rows follow their set's name, and are deleted with it", () => {
  const data = ["A", "B"].map((name) => ({ name, columns: [], y: "y" }));
  const picked = data.map(({ name }, row) => ({ data: name, indices: [row] }));
  const project: Job = { ...emptyJob, data, rules: [{ name: "r", picked }] };
  expect(renamed(project, "data", "A", "C").rules[0].picked).toEqual([{ data: "C", indices: [0] }, picked[1]]);
  expect(removed(project, "data", "A").rules[0].picked).toEqual([picked[1]]);
});

test("a rule's domain is offered only for its own kind of x", () => {
  const [dates, numbers] = [{ domain: ["2021-06-01", null] }, { domain: [null, 5] }] as const;
  expect([suitsX("date", dates), suitsX("number", numbers)]).toEqual([true, true]);
  expect([suitsX("number", dates), suitsX("date", numbers)]).toEqual([false, false]);
});
