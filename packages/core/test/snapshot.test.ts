import { expect, it } from "vitest";
import { snapshot } from "../src/index.js";

it("keeps a copy apart from later changes, down to the dates in a rule", () => {
  const options = { start: [1, 2], exclude: { domain: [new Date(0), new Date(5)] } };
  const copy = snapshot(options);
  options.start[0] = 9;
  options.exclude.domain[1].setTime(9);
  expect(copy).toEqual({ start: [1, 2], exclude: { domain: [new Date(0), new Date(5)] } });
});

it("cuts a typed array from its buffer, or makes it an array", () => {
  const view = Float64Array.of(1, 2, 3, 4).subarray(1, 3);
  expect(snapshot(view).buffer.byteLength).toBe(16);
  expect(snapshot({ view }, true)).toEqual({ view: [2, 3] });
});

it("keeps the times that a column of dates carries", () => {
  const dates = Object.assign([new Date(1)], { milliseconds: Float64Array.of(1.5) });
  const copy = snapshot(dates);
  dates.milliseconds[0] = 0;
  expect([...copy.milliseconds]).toEqual([1.5]);
});
