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

it("ends a sum of far more peaks than the data hold in a few steps, and says that they are not needed", () => {
  const x = angles.map((_, i) => i);
  const y = x.map((t) => 3 * Math.exp(-(((t - 90) / 20) ** 2)) + 0.03 * Math.sin(t * t));
  const { output, warnings, gof } = fit(x, y, "gauss20");
  expect([...new Set(warnings.map(({ code }) => code))]).toEqual(["redundant"]);
  expect(output.iterations).toBeLessThan(20);
  expect(gof.sse).toBeLessThan((x.length * 0.03 ** 2) / 2);
});
