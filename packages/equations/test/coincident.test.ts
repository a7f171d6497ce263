import { describe, expect, it } from "vitest";
import { equationModel } from "../src/index.js";

function curveAndSlopes(equation: string, x: number[], p: number[]) {
  const [values, ...slopes] = [0, ...p].map(() => new Float64Array(x.length));
  equationModel(equation).evaluateWithJacobian!([Float64Array.from(x)], Float64Array.from(p), values, slopes);
  return [values, ...slopes];
}

describe("coefficients that coincide in a divisor", () => {
  it.each([0, 1e-15, -1e-12, 1e-9])("give the limit and its derivatives at a relative gap of %d", (gap) => {
    const [k, x] = [3e-5, [1e3, 3e4, 2e5, 5e6]];
    const [values, ...slopes] = curveAndSlopes("(exp(-a*x) - exp(-b*x))/(b - a)", x, [k, k * (1 + gap)]);
    x.forEach((t, i) => {
      const limit = t * Math.exp(-k * (1 + gap / 2) * t);
      expect(values[i] / limit).toBeCloseTo(1, 10);
      for (const slope of slopes) expect(slope[i] / ((-t / 2) * limit)).toBeCloseTo(1, 6);
    });
  });

  it("give the growing wave of an oscillator at resonance, after many turns", () => {
    const [values] = curveAndSlopes("(cos(v*x) - cos(w*x))/(w^2 - v^2)", [1, 5000], [2, 2]);
    [1, 5000].forEach((t, i) => expect(values[i] / ((t * Math.sin(2 * t)) / 4)).toBeCloseTo(1, 8));
  });

  it("leave a value that the equation states", () => {
    expect(curveAndSlopes("a == b ? 7 : (exp(-a*x) - exp(-b*x))/(b - a)", [1], [2, 2])[0][0]).toBe(7);
  });

  it("leave a true pole", () => {
    expect(curveAndSlopes("exp(-a*x)/(b - a)", [1], [2, 2])[0][0]).toBe(Infinity);
  });
});
