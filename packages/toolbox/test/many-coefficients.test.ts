import { expect, it } from "vitest";
import { fit } from "../src/index.js";

// On Chebyshev's nodes both bases are orthogonal, so that every coefficient is determined.
const angles = Array.from({ length: 220 }, (_, i) => (Math.PI * (i + 0.5)) / 220);

it("fits a polynomial of the highest degree", () => {
  const x = angles.map(Math.cos);
  expect(fit(x, x.map(Math.exp), "poly199").evaluate(0.3)).toBeCloseTo(Math.exp(0.3), 6);
});

it("fits 200 terms", () => {
  const terms = Array.from({ length: 200 }, (_, k) => `cos(${k + 1}*x)`);
  const y = angles.map((x) => 3 * Math.cos(150 * x));
  const result = fit(angles, y, { terms });
  expect(result.evaluate(1)).toBeCloseTo(3 * Math.cos(150), 8);
  expect([result.gof.dfe, result.warnings]).toEqual([20, []]);
});
