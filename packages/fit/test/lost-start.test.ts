import { expect, test } from "vitest";
import { fit, fitGlobal } from "@curvesmith/toolbox";
import { sample } from "./support.js";

const peak = (t: number) => 3 * Math.exp(-(((t - 4) / 0.8) ** 2));
const { x, y } = sample(peak, { count: 80 });
const far = { a1: 1, b1: 500, c1: 1 };

test.each([
  {},
  { robust: "bisquare" as const },
  { robust: "lar" as const },
  { sigma: 0.05, sigmaX: 0.01 },
  { maxIter: 400 },
])("a full start that explains none of the data gives way to the search, with %o", (options) => {
  const { coefficients, warnings } = fit(x, y, "gauss1", { start: far, ...options });
  expect(coefficients.b1).toBeCloseTo(4, 1);
  expect(warnings).toEqual([]);
});

test("so does one that finds only the mean, or a wrong frequency", () => {
  const level = fit(x, y, "a*exp(-((x - b)/w)^2) + c", { start: { a: 1, b: 500, w: 1, c: 0 } });
  expect(level.coefficients.b).toBeCloseTo(4, 1);
  const wave = sample((t) => Math.sin(7 * t), { count: 200 });
  expect(fit(wave.x, wave.y, "sin1", { start: [1, 1, 0] }).coefficients.b1).toBeCloseTo(7, 1);
});

test("so does the start of a global fit", () => {
  const series = [1, 2].map((seed) => sample((t) => seed * peak(t), { seed }));
  expect(fitGlobal(series, "gauss1", { shared: ["b1"], start: far }).shared.b1).toBeCloseTo(4, 1);
  expect(fitGlobal(series, "gauss1", { shared: ["b1"], start: far, search: false }).shared.b1).toBe(500);
});

test("it stays where it is if search is false, or if the caller stops the solver", () => {
  expect(fit(x, y, "gauss1", { start: far, search: false }).coefficients.b1).toBe(500);
  expect(fit(x, y, "gauss1", { start: [1, 9, 1], onIteration: () => false }).gof.rsquare).toBeLessThan(0.1);
});

test("a start on the lesser of two peaks keeps to that peak", () => {
  const two = sample((t) => peak(t) + 0.8 * peak(t - 10), { count: 200, to: 20 });
  expect(fit(two.x, two.y, "gauss1", { start: [2, 14, 1] }).coefficients.b1).toBeCloseTo(14, 1);
});
