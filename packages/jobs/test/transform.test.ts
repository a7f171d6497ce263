import fc from "fast-check";
import { expect, it } from "vitest";
import { transformRows, transformY, untransformY } from "../src/index.js";

const band = (value: number, lower: number, upper: number) => ({
  value: Float64Array.of(value),
  lower: Float64Array.of(lower),
  upper: Float64Array.of(upper),
});

it("carries sigma and weights through the derivative, and drops a row that has none", () => {
  expect(transformRows([4, 16, 0], "sqrt(y)", { sigma: 2 })).toEqual({
    y: Float64Array.of(2, 4, NaN),
    sigma: Float64Array.of(0.5, 0.25, 2),
  });
  expect(transformRows([2, 4], "1/y", { weights: [1, 0] }).weights).toEqual(Float64Array.of(16, 0));
  expect(() => transformRows([2, 4], "1/y", { sigma: [1] })).toThrow("sigma has 1 values");
});

it("untransformY undoes transformY, in any units", () => {
  const transforms = fc.constantFrom("log(y)", "1/y", "sqrt(y)", "-y^2", "y^3", "log10(3*y) + sqrt(y)");
  fc.assert(
    fc.property(transforms, fc.integer({ min: -20, max: 20 }), fc.integer({ min: 1, max: 500 }), (text, power, k) => {
      const [unit, y] = [10 ** power, (k / 10) * 10 ** power];
      const { value } = untransformY({ value: transformY([y], text) }, text, [unit, 9 * unit])!;
      expect(value[0] / y).toBeCloseTo(1, 12);
    }),
    { seed: 1, numRuns: 60 },
  );
});

it("takes the branch of the data, and has no inverse where they span two", () => {
  expect(untransformY(band(9, 4, 16), "y^2", [-5, -1])).toEqual(band(-3, -4, -2));
  for (const text of ["y^2", "1/y", "abs(y)", "0*y"])
    expect(untransformY(band(9, 4, 16), text, [-1, 5])).toBeUndefined();
  expect(untransformY(band(0.5, 0, 1), "sin(y)", [0, 7])).toBeUndefined();
});

it("ends a bound that no y gives at the end of the branch", () => {
  expect(untransformY(band(0.25, -0.1, 0.5), "1/y", [1, 5])).toEqual(band(4, 2, Infinity));
  const { value, lower, upper } = untransformY(band(-1, -2, 3), "sqrt(y)", [0, 5])!;
  expect([value[0], lower![0], upper![0]]).toEqual([NaN, 0, expect.closeTo(9, 13)]);
});

it("without the range of y, inverts only what has a single branch", () => {
  expect(untransformY(band(0, -1, 1), "log(y/(1 - y))")!.upper![0]).toBeCloseTo(1 / (1 + Math.exp(-1)), 14);
  expect(untransformY(band(9, 4, 16), "y^2")).toBeUndefined();
});
