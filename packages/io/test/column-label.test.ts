import { expect, it } from "vitest";
import { columnLabel } from "../src/index.js";

it("gives a unit once where the header and the row of units both have it", () => {
  const labels = ["level", "level (m)", "level [m]"].map((name) => columnLabel({ name, unit: "m" }));
  expect(labels).toEqual(["level (m)", "level (m)", "level [m]"]);
});
