import { expect, test } from "vitest";
import { fit, loadFit } from "@curvesmith/toolbox";

const y = [1, 3, 2, 5, 4, 7, 6];

test.each([1e-30, 1e30])("a smoothing spline on x in units of %d is repeated by its lambda, and saved", (unit) => {
  const x = y.map((_, i) => i * unit);
  const chosen = fit(x, y, "smoothingspline");
  const repeated = fit(x, y, "smoothingspline", { smoothingParam: { lambda: chosen.output.lambda! } });
  const loaded = loadFit(JSON.stringify(repeated));
  expect(loaded.evaluate(x[3])).toBeCloseTo(chosen.evaluate(x[3]), 12);
  expect(loaded.output.lambda).toBe(chosen.output.lambda);
  expect(chosen.evaluate(x[3])).toBeLessThan(4.9);
});
