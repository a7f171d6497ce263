import { fit } from "@curvesmith/toolbox";
import { expect, it } from "vitest";
import { codes } from "./samples.js";

const times = Array.from({ length: 30 }, (_, i) => 1 + i / 3);
const curves = { constant: () => 1, "one Gaussian": (t) => Math.exp(-(((t - 5) / 1.5) ** 2)) };
const units = [[1, 1], [1, 3.7], [60, 1e6 * Math.PI], [1e6, 0.1], [1e-7, 5], [2.54, 273.15]]; // prettier-ignore
const fitIn = ([ofX, ofY], curve, model) =>
  fit(
    times.map((t) => t * ofX),
    times.map((t) => curves[curve](t) * ofY),
    model,
  );

it.each([
  ["sin1", "constant", ["redundant"]],
  ["decay1", "constant", ["redundant"]],
  ["michaelis", "constant", ["at-bound"]],
  ["a*x/(k + x)", "constant", []],
  ["voigt1", "one Gaussian", ["at-bound"]],
  ["gauss2", "one Gaussian", ["redundant"]],
])("%s on exact data (%s) gives the same warnings in any units", (model, curve, expected) => {
  for (const unit of units) expect([...new Set(codes(fitIn(unit, curve, model)))]).toEqual(expected);
});

it("keeps a small coefficient that exact data determine", () => {
  const y = times.map((t) => (2 * t) / (1e-10 + t));
  expect(fit(times, y, "michaelis").coefficients.km / 1e-10).toBeCloseTo(1, 3);
});
