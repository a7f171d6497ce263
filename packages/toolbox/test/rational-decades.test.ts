import { expect, it } from "vitest";
import { fit, loadFit } from "../src/index.js";

it.each([3e-3, 0.1, 4, 200])("finds a resonance at %d in x that spans eight decades", (centre) => {
  const x = Array.from({ length: 80 }, (_, i) => 10 ** (i / 10 - 3));
  const y = x.map((u) => 5 / (1 - (1.2 * u) / centre + (u / centre) ** 2));
  const result = fit(x, y, "rat02");
  expect(result.coefficients.q2 / centre ** 2).toBeCloseTo(1, 9);
  expect(loadFit(JSON.stringify(result)).evaluate(centre)).toBe(result.evaluate(centre));
});
