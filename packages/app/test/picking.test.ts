import { emptyJob, type Job } from "@curvesmith/jobs";
import { expect, test, vi } from "vitest";
import { toggleRows } from "../src/state/excluding.js";
import { edit, project } from "../src/state/store.js";

// The worker's stack of two columns of three rows.
vi.mock("../src/state/series.js", () => ({ activeSeries: { value: { origin: Uint32Array.of(0, 1, 2, 0, 1, 2) } } }));

vi.stubGlobal("document", {});

test("a point of a stack picks the row that it came from", () => {
  const job: Job = {
    ...emptyJob,
    data: [{ name: "set", columns: [], y: "A" }],
    steps: [{ kind: "stack", name: "stack", source: "set", series: [{ name: "A", columns: ["A", "B"] }] }],
    fits: [{ name: "fit", data: "stack", model: "poly1" }],
  };
  edit("open", job);
  toggleRows([4]);
  expect(project.value.rules[0].picked).toEqual([{ data: "set", indices: [1] }]);
  toggleRows([1]);
  expect(project.value.rules[0].picked).toBeUndefined();
});
