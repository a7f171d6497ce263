import { fit } from "@curvesmith/toolbox";
import { expect, it } from "vitest";
import { diagnosticScene, plotDiagnostics, type PointsMark } from "../src/index.js";

const x = [1, 2, 3, 4, 5, 6];
const y = [2.1, 3.9, 6.2, 7.8, 10.1, 40];

it("draws the fitted rows against Blom's normal quantiles", () => {
  const result = fit(x, y, "poly1", { exclude: { indices: [5] } });
  const [[fitted, quantiles], [order]] = diagnosticScene([result])!.panels.map((row) =>
    row.map(({ marks }) => marks[0] as PointsMark),
  );
  expect(fitted.x[4]).toBeCloseTo(10);
  expect([...order.x]).toEqual([1, 2, 3, 4, 5]);
  expect(quantiles.y).toEqual(result.output.standardizedResiduals.slice(0, 5).sort());
  [-1.1798, -0.4972, 0, 0.4972, 1.1798].forEach((value, i) => expect(quantiles.x[i]).toBeCloseTo(value, 3));
});

it("refuses a curve that has no scatter", () => {
  expect(() => plotDiagnostics(fit(x, y, "linearinterp"))).toThrow(/some scatter/);
});
