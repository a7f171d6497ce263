import { expect, test } from "vitest";
import { parseValue } from "../src/format.js";

test("a typed date is in UTC unless it has a zone, and must be in the calendar", () => {
  const typed = ["2023-03-01 10:00", "2023-03-01T12:00+02:00", "2023-02-31", "March"];
  const time = Date.UTC(2023, 2, 1, 10);
  expect(typed.map((text) => parseValue(text, "date"))).toEqual([time, time, NaN, NaN]);
});
