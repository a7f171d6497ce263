import { defineModel, fit } from "@curvesmith/toolbox";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { codes, evenly, sample } from "./samples.js";

const algorithms = ["trust-region", "levenberg-marquardt", "gauss-newton"] as const;
const x = evenly(0, 6, 40);
const decay = "a*exp(-b*x) + c";

/** The greatest cosine between the residuals and a column of the Jacobian: 0 at a minimum. */
function slope({ output: { residuals, jacobian } }: ReturnType<typeof fit>): number {
  const cosines = Object.values(jacobian).map(
    (column) => column.reduce((sum, value, i) => sum + value * residuals[i], 0) / Math.hypot(...column),
  );
  return Math.max(...cosines.map(Math.abs)) / Math.hypot(...residuals);
}

describe.each(algorithms)("%s", (algorithm) => {
  it("leaves residuals orthogonal to the Jacobian far past where the sum of squares shows progress", () => {
    fc.assert(
      fc.property(fc.integer(), fc.constantFrom(0.01, 0.1, 0.4), (seed, sigma) => {
        const { y } = sample(x, (t) => 3 * Math.exp(-0.9 * t) + 1, sigma, seed);
        expect(slope(fit(x, y, decay, { algorithm, start: [2, 0.5, 0] }))).toBeLessThan(2e-11);
      }),
      { seed: 1, numRuns: 40 },
    );
  });

  it("ends on an active bound with the others at their best for it", () => {
    const { y } = sample(x, (t) => 3 * Math.exp(-0.9 * t) + 1, 0.05);
    const bounded = fit(x, y, decay, { algorithm, start: [2, 0.3, 0], upper: { b: 0.6 } });
    const linear = fit(x, y, { terms: ["exp(-0.6*x)", "1"], coefficients: ["a", "c"] });
    expect(bounded.coefficients.b).toBe(0.6);
    expect(bounded.coefficients.a).toBeCloseTo(linear.coefficients.a, 11);
    expect(bounded.standardErrors.c).toBeCloseTo(linear.standardErrors.c, 11);
    expect(codes(bounded)).toEqual(["at-bound", "residual-structure"]);
  });

  it("shortens a step that leaves the model's domain", () => {
    const y = x.map((t) => 2 * Math.log(t + 0.05));
    expect(fit(x, y, "a*log(x + b)", { algorithm, start: [1, 5] }).coefficients.b).toBeCloseTo(0.05, 12);
  });
});

describe("a nonlinear solve", () => {
  const { y } = sample(x, (t) => 3 * Math.exp(-0.9 * t) + 1, 0.05);
  const start = [1, 3, 0];

  it("converges on a model that fits badly, where Gauss-Newton alone crawls", () => {
    const wavy = x.map((t) => Math.exp(-t) + 0.7 * Math.sin(2.5 * t));
    expect(slope(fit(x, wavy, "exp1", { start: [1, -1] }))).toBeLessThan(2e-11);
  });

  it.each([
    [{ maxIter: 2 }, 0],
    [{ maxFunEvals: 3 }, 0],
    [{ tolX: 0.01 }, 2],
    [{ tolFun: 0.1 }, 3],
    [{ onIteration: () => false }, -1],
  ])("stops early for %o with exitflag %i", (options, exitflag) => {
    const result = fit(x, y, decay, { start, ...options });
    expect(result.output.exitflag).toBe(exitflag);
    expect(result.output.iterations).toBeLessThan(fit(x, y, decay, { start }).output.iterations);
    expect(codes(result).includes("not-converged")).toBe(exitflag <= 0);
  });

  it("gives the same bits when a callback runs another fit", () => {
    const nested = fit(x, y, decay, { start, onIteration: () => void fit(y, x, "exp2") });
    expect(nested.coefficients).toEqual(fit(x, y, decay, { start }).coefficients);
  });

  it("says that it did not converge when a plugin's Jacobian points uphill", () => {
    const wrong = defineModel({
      apiVersion: 1,
      name: "wrong",
      coefficients: ["k"],
      evaluate: ([t], [k], out) => t.forEach((value, i) => (out[i] = k * k * value)),
      jacobian: ([t], [k], [dk]) => t.forEach((value, i) => (dk[i] = -2 * k * value)),
    });
    expect(fit(x, x, wrong, { start: [3] }).output.exitflag).toBe(-2);
  });

  it("refuses a start at which the model is undefined", () => {
    expect(() => fit(x, y, "a*log(x - b)", { start: [1, 3] })).toThrow(/start values/);
  });

  it("differentiates a plugin numerically at any origin", () => {
    const peak = defineModel({
      apiVersion: 1,
      name: "peak",
      coefficients: ["a1", "b1", "c1"],
      evaluate: ([t], [a, b, c], out) => t.forEach((value, i) => (out[i] = a * Math.exp(-(((value - b) / c) ** 2)))),
    });
    const times = x.map((t) => 1e7 + t);
    const { y: heights } = sample(x, (t) => 1e-8 * Math.exp(-((t - 3) ** 2)), 1e-10);
    const [numeric, exact] = [peak, "gauss1"].map((model) =>
      fit(times, heights, model, { start: [2e-8, 1e7 + 2.8, 1.3] }),
    );
    expect(numeric.coefficients.c1 / exact.coefficients.c1).toBeCloseTo(1, 8);
    expect(numeric.standardErrors.b1 / exact.standardErrors.b1).toBeCloseTo(1, 6);
  });

  it("is not misled by bins that average a fast wave away", () => {
    const many = evenly(0, 1, 8001);
    const { y: wave } = sample(many, (t) => Math.sin(5600 * t + 0.4), 0.1);
    expect(fit(many, wave, "a*sin(w*x + p)", { start: { a: 1.2, w: 5600.3, p: 0.2 } }).coefficients.w).toBeCloseTo(
      5600,
      1,
    );
  });
});

describe("a linear solve", () => {
  it("recovers a polynomial exactly under residuals far larger than its constant term", () => {
    // Seventh differences are orthogonal to every polynomial of degree 6 or less.
    const differences = [1, -7, 21, -35, 35, -21, 7, -1];
    const integers = evenly(0, 23, 24);
    const y = integers.map((t, i) => 2 * t ** 5 - 3 * t ** 4 + t ** 2 + 5 * t + 7 + 1e6 * differences[i % 8]);
    const found = Object.values(fit(integers, y, "poly5").coefficients);
    [2, -3, 0, 1, 5, 7].forEach((value, j) => expect(found[j]).toBeCloseTo(value, 12));
  });

  it("meets the optimality conditions within any box", () => {
    const terms = { terms: ["1", "x", "x^2", "sin(x)"], coefficients: ["a", "b", "c", "d"] };
    const limits = fc.array(fc.double({ min: 0.01, max: 2, noNaN: true }), { minLength: 4, maxLength: 4 });
    fc.assert(
      fc.property(fc.integer(), limits, (seed, upper) => {
        const { y } = sample(x, (t) => 1 - t + 0.3 * t * t + Math.sin(t), 0.5, seed);
        const { coefficients, output } = fit(x, y, terms, { lower: upper.map((value) => -value), upper });
        [() => 1, (t: number) => t, (t: number) => t * t, Math.sin].forEach((term, j) => {
          const value = coefficients[terms.coefficients[j]];
          const downhill = x.reduce((sum, t, i) => sum + term(t) * output.residuals[i], 0);
          expect(Math.abs(value)).toBeLessThanOrEqual(upper[j]);
          if (value < upper[j]) expect(downhill).toBeLessThan(1e-8);
          if (value > -upper[j]) expect(downhill).toBeGreaterThan(-1e-8);
        });
      }),
      { seed: 2, numRuns: 60 },
    );
  });
});

describe("a watched solve", () => {
  const many = evenly(0, 6, 2000);
  const { y } = sample(many, (t) => 3 * Math.exp(-0.9 * t) + 1, 0.05);

  it.each(["off", "bisquare"] as const)("shows the start and then each step once, with robust %s", (robust) => {
    const seen: { iteration: number; coefficients: object }[] = [];
    const { output } = fit(many, y, decay, { start: [1, 5, 0], robust, onIteration: (step) => void seen.push(step) });
    expect(seen[0].coefficients).toEqual({ a: 1, b: 5, c: 0 });
    expect(seen.map(({ iteration }) => iteration)).toEqual([...Array(output.iterations + 1).keys()]);
  });

  it("counts every step against maxIter, however many the rows", () => {
    const options = { start: [1, 40, 0], maxIter: 50 };
    const watched = fit(many, y, decay, { ...options, onIteration: () => true });
    expect(fit(many, y, decay, options).output.iterations).toBe(watched.output.iterations);
  });
});

describe("on Unix time", () => {
  const { y } = sample(x, (t) => 3 * Math.exp(-0.4 * t) + 1, 0.05);
  const late = x.map((t) => t + 1.7e9);

  it.each([
    ["poly2", { fixed: { p1: 0.07 } }],
    ["a*exp(-0.4*x) + b", {}],
    ["a*2^(-x/2) + b", {}],
    [{ equation: "a*exp(-k*x) + b", problem: ["k"] }, { problem: { k: 0.4 } }],
  ])("%j with %j gives the curve that it gives near 0", (model, options) => {
    const result = fit(late, y, model, options);
    expect(result.gof.sse / fit(x, y, model, options).gof.sse).toBeCloseTo(1, 5);
    expect(codes(result).filter((code) => code !== "unrepresentable")).toEqual([]);
  });
});
