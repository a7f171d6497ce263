import fc from "fast-check";
import { expect, test } from "vitest";
import { cfit, digitsOfFit, digitsOfValue, type Fit, fit, fitGlobal, loadFit } from "@curvesmith/toolbox";
import { sample } from "./support.js";

/** The curve as a reader has it: the report's last formula, with the numbers that follow it. */
function typedBack(report: string, x: readonly number[]): Float64Array {
  const curve = report.split("Goodness of fit")[0];
  const [equation, ...lines] = curve.split("f(x) = ").at(-1)!.split("\n");
  const values = lines.flatMap((line) => {
    const [, name, value] = /^ {2}(\w+) += +(\S+)/.exec(line) ?? [];
    return name ? [[name, Number(value)]] : [];
  });
  const [, mean = 0, std = 1] = /mean (\S+) and std (\S+)/.exec(curve) ?? [];
  return cfit({ equation }, Object.fromEntries(values)).evaluate(x.map((at) => (at - Number(mean)) / Number(std)));
}

/** The farthest that `values` lie from the fit, in rmse. */
function distance(result: Fit, x: readonly number[], values: Float64Array, rmse = result.gof.rmse): number {
  return Math.max(...result.evaluate(x).map((value, i) => Math.abs(value - values[i]))) / rmse;
}

const shapes: Record<string, (t: number) => number> = {
  poly1: (t) => 2 + t,
  poly3: (t) => (t - 4) ** 3 / 20,
  poly6: Math.sin,
  exp1: (t) => 5 * Math.exp(-t / 3),
  gauss1: (t) => 3 * Math.exp(-((t - 4) ** 2)),
  sin1: (t) => Math.sin(2 * t + 1),
  rat11: (t) => (3 * t + 1) / (t + 2),
  "a*x^2 + b*x + c": (t) => (t - 4) ** 2,
  "a*exp(-x/tau) + c": (t) => 5 * Math.exp(-t / 3) + 1e4,
};

test("the curve typed back from a report is within 0.1 rmse of the fit, at any origin and in any units", () => {
  const setting = fc.record({
    model: fc.constantFrom(...Object.keys(shapes)),
    origin: fc.constantFrom(0, 7, -300, 1990, 1e5, 1.7e9),
    xUnit: fc.constantFrom(1, 1.3e-9, 0.037, 4.1e6),
    yUnit: fc.constantFrom(1, 2.9e-12, 7.7e8),
    size: fc.constantFrom(0.05, 1e-4, 1e-8),
    normalize: fc.boolean(),
    loaded: fc.boolean(),
    seed: fc.nat(1000),
  });
  fc.assert(
    fc.property(setting, ({ model, origin, xUnit, yUnit, size, normalize, loaded, seed }) => {
      const rows = sample(shapes[model], { size, seed });
      const [x, y] = [rows.x.map((t) => (origin + t) * xUnit), rows.y.map((value) => value * yUnit)];
      const result = fit(x, y, model, { normalize });
      const report = String(loaded ? loadFit(JSON.stringify(result)) : result);
      expect(distance(result, x, typedBack(report, x)), report).toBeLessThan(0.1);
    }),
    { seed: 11, numRuns: 200 },
  );
});

test("the digits do not depend on the units of the weights", () => {
  const { x, y } = sample((year) => (year - 1800) ** 3 / 3e4, { from: 1790, to: 1990, size: 3 });
  const [plain, ...weighted] = [1, 1e-8, 1e8].map((unit) => fit(x, y, "poly3", { weights: x.map(() => unit) }));
  for (const result of weighted) expect(digitsOfFit(result)).toEqual(digitsOfFit(plain));
  expect(digitsOfFit(plain).coefficients.p1).toEqual({ value: expect.toSatisfy((count) => count > 4), bounds: 4 });
});

test("a table may ask for more digits than 4", () => {
  const { x, y } = sample(shapes.poly1);
  expect(digitsOfFit(fit(x, y, "poly1"), { least: 6 }).coefficients.p1.value).toBe(6);
});

test("a centre at 7.2 GHz differs from both of its bounds, as a coefficient and as a quantity", () => {
  const { x, y } = sample((f) => 1 / (1 + ((f - 7.2e9) / 2e4) ** 2), { from: 7.1999e9, to: 7.2001e9, size: 0.01 });
  const lines = String(fit(x, y, "lorentz1")).match(/^.* = +7\.\d*e\+09.*$/gm)!;
  expect(lines.length).toBeGreaterThan(0);
  for (const line of lines) expect(new Set(line.match(/7\.\d*e\+09/g)).size).toBe(3);
});

test("only a curve that 17 digits cannot hold is given in its centred form", () => {
  const { x, y } = sample(shapes.poly3);
  const at = (origin: number) => x.map((t) => t + origin);
  expect(String(fit(at(1990), y, "poly3"))).not.toContain("Centred form");
  expect(String(fit(at(1.7e9), y, "poly3"))).toContain("Centred form");
});

test("an exact fit shows no digits of rounding", () => {
  expect(String(fit([1, 2, 3, 4], [0.4, 0.7, 1, 1.3], "poly1"))).toContain("p2 =         0.1  (0.1, 0.1)");
});

test("constants, and the coefficients of a curve without data, keep every digit", () => {
  const curve = cfit({ equation: "a*(x - t)", problem: ["t"] }, { a: 1.234567 }, { problem: { t: 1700000123 } });
  expect(String(curve)).toMatch(/a = +1\.234567\n.*\n {2}t = +1700000123$/);
});

test("each series of a global fit can be typed back", () => {
  const series = [1, 2, 3].map((seed) =>
    sample((year) => (year - 2000) ** 2 + seed * year, { from: 1990, to: 2020, size: 0.5, seed }),
  );
  const result = fitGlobal(series, "poly2", { shared: ["p1"] });
  const report = String(result);
  const p1 = Number(/p1 = +(\S+)/.exec(report)![1]);
  [...report.matchAll(/series \d +40 +(\S+) +\(.*?\) +(\S+)/g)].forEach(([, p2, p3], k, all) => {
    expect(all).toHaveLength(3);
    const values = cfit("poly2", [p1, Number(p2), Number(p3)]).evaluate(series[k].x);
    expect(distance(result.fits[k], series[k].x, values, result.gof.rmse)).toBeLessThan(0.1);
  });
  expect.assertions(6);
});

test.each([
  [25.18, 23.57, 26.79, 4],
  [7200012345, 7200009345, 7200015345, 7],
  [1550.0231, 1550.0229, Infinity, 8],
  [9.9996, 9.9985, 10.0007, 5],
  [0, -1e-9, 1e-9, 4],
  [3, 3, 3, 4],
  [3, NaN, NaN, 4],
])("%d between %d and %d takes %d digits", (value, lower, upper, digits) => {
  expect(digitsOfValue(value, lower, upper)).toBe(digits);
});
