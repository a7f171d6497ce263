import { describe, expect, it } from "vitest";
import { cfit, defineModel, fit } from "@curvesmith/toolbox";
import { formatNumber } from "../src/index.js";
import { expectClose, sample, saying } from "./support.js";

describe("a line through five rows, worked out in closed form", () => {
  // The mean of x is 3, Sxx = 10, the slope 0.8, the intercept 0.6, and sse = 3.6 on 3 degrees of freedom.
  const x = [1, 2, 3, 4, 5, 6, NaN];
  const y = [1, 3, 2, 5, 4, 50, 1];
  const result = () => fit(x, y, "poly1", { exclude: { indices: [5] } });
  const t = 3.182446305283709;

  it("has the covariance and the goodness of fit", () => {
    expectClose(result().covariance.flat(), [0.12, -0.36, -0.36, 1.32], 1e-13);
    const logLikelihood = -2.5 * (Math.log((2 * Math.PI * 3.6) / 5) + 1);
    expectClose(Object.values(result().gof), [3.6, 0.64, 3, 0.52, Math.sqrt(1.2), 1.2, 3.6, logLikelihood], 1e-13);
  });

  it("lets evaluate be handed on as a function", () => {
    expectClose([0, 5].map(result().evaluate as (x: number) => number), [0.6, 4.6], 1e-13);
  });

  it("keeps its diagnostics when the caller sorts the residuals", () => {
    const sorted = result();
    sorted.output.residuals.sort();
    expect(sorted.diagnostics).toEqual(result().diagnostics);
    expect(sorted.output.standardizedResiduals).toEqual(result().output.standardizedResiduals);
  });

  it("has the confidence and prediction bounds", () => {
    expectClose(result().confint().p1, [0.8 - t * Math.sqrt(0.12), 0.8 + t * Math.sqrt(0.12)], 1e-12);
    expect(result().predint(3).upper).toBeCloseTo(3 + t * Math.sqrt(1.2 * 1.2), 11);
    expect(result().predint(3, { interval: "functional" }).lower).toBeCloseTo(3 - t * Math.sqrt(0.24), 11);
  });

  it("reports each input row in its own place", () => {
    const { output, diagnostics } = result();
    const rounded = (column: Float64Array) => Array.from(column, (value) => Number(value.toFixed(10)));
    expect(output.used).toEqual([true, true, true, true, true, false, false]);
    expect(rounded(output.residuals)).toEqual([-0.4, 0.8, -1, 1.2, -0.6, 44.6, NaN]);
    expect(rounded(diagnostics.leverage)).toEqual([0.6, 0.3, 0.2, 0.3, 0.6, NaN, NaN]);
    expect(output.standardizedResiduals[2]).toBeCloseTo(-1 / Math.sqrt(1.2 * 0.8), 12);
    expect([...output.jacobian.p1]).toEqual([1, 2, 3, 4, 5]);
  });

  it("prints as MATLAB does, then the goodness of fit and the warnings", () => {
    expect(result().toString().split("\n")).toEqual([
      "Linear model Poly1:",
      "  f(x) = p1*x + p2",
      "Coefficients (with 95% confidence bounds):",
      "  p1 =         0.8  (-0.3024, 1.902)",
      "  p2 =         0.6  (-3.056, 4.256)",
      "Goodness of fit (5 of 7 rows):",
      "  SSE: 3.6",
      "  R-square: 0.64",
      "  Adjusted R-square: 0.52",
      "  RMSE: 1.095",
      "  DFE: 3",
      "Warnings:",
      "  1 row of 7 has a missing or infinite value, and was left out (index 6). [rows-dropped]",
    ]);
    expect(result().toString({ level: 0.9 })).toContain("(with 90% confidence bounds)");
  });
});

it.each([
  [21130, "2.113e+04"],
  [0.00001234, "1.234e-05"],
  [0.0001234, "0.0001234"],
  [9999.6, "1e+04"],
  [-12345, "-1.234e+04"],
  [12355, "1.236e+04"],
  [1e-300, "1e-300"],
  [0, "0"],
  [-Infinity, "-Inf"],
])("writes %d as C's %%.4g does", (value, text) => {
  expect(formatNumber(value)).toBe(text);
});

describe("a change of the origin of x", () => {
  const { x, y } = sample((value) => 3 * Math.exp(-0.003 * value), { count: 41, to: 1000 });
  const unix = x.map((value) => value + 1.7e9);

  it.each(["poly4", "exp1", "a*exp(b*x) + c"])("to Unix time leaves all that %s says about its curve", (model) => {
    const [near, far] = [fit(x, y, model), fit(unix, y, model)];
    expectClose(far.predint(unix).upper, near.predint(x).upper, 1e-8);
    expectClose(far.differentiate(unix), near.differentiate(x), 1e-7);
    expectClose(far.integrate(unix, unix[3]), near.integrate(x, x[3]), 1e-7);
    expectClose(far.diagnostics.leverage, near.diagnostics.leverage, 1e-7);
    expect(far.solve(1)[0].x - 1.7e9).toBeCloseTo(near.solve(1)[0].x, 4);
  });

  it("by normalising leaves the methods in the raw x", () => {
    const [plain, normalized] = [fit(x, y, "poly3"), fit(x, y, "poly3", { normalize: true })];
    expectClose(Object.values(normalized.normalization!), [500, 25 * Math.sqrt((41 * 42) / 12)], 1e-14);
    expectClose(normalized.differentiate(x, 2), plain.differentiate(x, 2), 1e-10);
    expectClose(normalized.integrate(x, 100), plain.integrate(x, 100), 1e-10);
    expectClose(Object.values(normalized.solve(1)[0]), Object.values(plain.solve(1)[0]), 1e-9);
    expect(normalized.toString()).toContain("where x is normalized by mean 500 and std 299.5");
  });

  it("to dates counts from the earliest, and says so", () => {
    const dates = x.map((hours) => new Date(Date.UTC(2024, 2, 1) + hours * 3_600_000));
    const result = fit(dates, y, "exp1", { timeUnit: "hours" });
    expect(result.coefficients).toEqual(fit(x, y, "exp1").coefficients);
    expect(result.evaluate(dates[4])).toBe(result.evaluate(100));
    expect(result.toString()).toContain("where x is in hours since 2024-03-01");
  });
});

describe("coefficients that are not free", () => {
  const { x, y } = sample((value) => 3 * Math.exp(-0.3 * value) - 0.2);

  it("have no standard error, and the report says why", () => {
    const model = { equation: "a*exp(-b*x^n) + c", problem: ["n"] };
    const result = fit(x, y, model, { fixed: { a: 3 }, lower: { c: 0 }, problem: { n: 1 } });
    expect(result.covariance[0]).toEqual([0, 0, 0]);
    expect([result.standardErrors.a, ...result.confint().c]).toEqual([NaN, NaN, NaN]);
    expect(Object.keys(result.output.jacobian)).toEqual(["b"]);
    expect(result.toString()).toMatch(
      /3 {2}\(fixed\)\n.*\n.*0 {2}\(fixed at bound\)\nProblem parameters:\n {2}n = +1\n/,
    );
    expect(result.derived("n/b").value).toBe(1 / result.coefficients.b);
  });

  it("may be all of them", () => {
    const result = fit(x, y, "exp1", { fixed: { a: 3, b: -0.3 } });
    expect([result.output.numparam, result.gof.dfe]).toEqual([0, 40]);
    expect(result.predint(0, { interval: "functional", simultaneous: true })).toEqual({ value: 3, lower: 3, upper: 3 });
  });
});

it("gives infinite errors only to the coefficients that the data do not determine", () => {
  const { x, y } = sample((value) => 2 * value + 1);
  const result = fit(x, y, "a*b*x + c");
  expect(result.confint().a).toEqual([-Infinity, Infinity]);
  expect(result.standardErrors.c / fit(x, y, "poly1").standardErrors.p2).toBeCloseTo(1, 1);
});

it("differentiates, integrates and bounds a plugin that can only be evaluated", () => {
  const bare = defineModel({
    apiVersion: 1,
    name: "bare",
    coefficients: ["a", "b"],
    evaluate: ([x], [a, b], out) => x.forEach((value, i) => (out[i] = a * Math.exp(b * value))),
  });
  const { x, y } = sample((value) => 3 * Math.exp(-0.3 * value));
  const [result, exact] = [fit(x, y, bare), fit(x, y, "exp1")];
  expectClose(result.differentiate(x, 2), exact.differentiate(x, 2), 1e-6);
  expectClose(result.integrate(x, 4), exact.integrate(x, 4), 1e-7);
  expectClose(result.predint(x).upper, exact.predint(x).upper, 1e-7);
  expect(result.formula).toBe("bare(x, a, b)");
});

it("answers for many rows as for each alone, and gives NaN for a missing x", () => {
  const { x, y } = sample(Math.sqrt, { count: 2500 });
  const result = fit(x, y, "poly2");
  expect(result.predint(x).upper[2400]).toBe(result.predint(x[2400]).upper);
  expect(result.output.jacobian.p2[2400]).toBe(x[2400]);
  expect([...result.evaluate([null, NaN])]).toEqual([NaN, NaN]);
  expect(result.evaluate([])).toHaveLength(0);
});

describe("a fit in several predictors", () => {
  const { x: heat, y: error } = sample(() => 0, { size: 0.01 });
  const load = heat.map((_, i) => (i * 7) % 11);
  const z = heat.map((value, i) => 1 + 2 * value - 3 * load[i] + error[i]);

  it.each(["poly11", "a + b*heat + c*load"])("takes x by name, for %s", (model) => {
    const result = fit({ heat, load }, z, model, { normalize: true });
    expect(result.evaluate({ load: 1, heat: 2 })).toBeCloseTo(2, 1);
    expectClose(result.predint({ heat: [2, 3], load: 1 }).upper, [2, 4], 0.02);
    expect(result.diagnostics.leverage.reduce((sum, h) => sum + h)).toBeCloseTo(3, 10);
    expect(() => result.evaluate([1, 2])).toThrow(saying("bad-data", "heat, load"));
    expect(() => result.evaluate({ heat: [1, 2], load: [1] })).toThrow(saying("length-mismatch"));
    expect(() => result.differentiate({ heat: 1, load: 1 })).toThrow(saying("unsupported"));
  });
});

it("takes names that every object has as ordinary coefficients", () => {
  const { x, y } = sample((value) => 2 * value + 1, { size: 0 });
  const result = fit(x, y, "constructor*x + __proto__", { start: JSON.parse('{ "__proto__": 3 }') as never });
  expect(Object.keys(result.coefficients)).toEqual(["__proto__", "constructor"]);
  expectClose(Object.values(result.coefficients), [1, 2], 1e-12);
});

it.each([
  ["a*exp(-x/tau)", [3, 2], 0, Infinity, 6],
  ["a*exp(-k*x)", [1, 1e-9], 0, Infinity, 1e9],
  ["decay1", [3, 2, 0], Infinity, 0, -6],
  ["a/(1 + x^4)", [1], -Infinity, Infinity, Math.PI / Math.SQRT2],
  ["a/(1 + x)^1.5", [1], 0, Infinity, 2],
  ["a*exp(-x/10)*sin(x)", [1], 0, Infinity, 1 / 1.01],
  ["a/(1 + abs(x))", [-1], 0, Infinity, -Infinity],
  ["a*exp(-x^2) + c", [1, 1], 0, Infinity, Infinity],
  ["a*sqrt(1000 - x)*log(9 + x)", [1], 0, Infinity, NaN],
  ["a*exp(sqrt(x))", [1], 0, Infinity, Infinity],
])("integrates %s at %j from %d to %d", (model, coefficients, from, to, wanted) => {
  const area = cfit(model, coefficients).integrate(to, from);
  if (Number.isFinite(wanted)) expect(area / wanted).toBeCloseTo(1, 9);
  else expect(area).toBe(wanted);
});
