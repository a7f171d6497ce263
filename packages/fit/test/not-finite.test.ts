import { cfit, fit, fitGlobal } from "@curvesmith/toolbox";
import { logGamma } from "@curvesmith/numerics";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { expectClose, sample, saying } from "./support.js";

describe("a term that is infinite at a row", () => {
  const [x, y] = [
    [5, NaN, 0, 1, 2, 3, 4],
    [4, 1, 0.3, 1, 2.4, 3.1, 3.8],
  ];

  it.each(["a*log(x) + b", { terms: ["1", "log(x)"] }, "a/x + b", "a*log(k*x)"])("is refused in %j", (model) => {
    for (const options of [{}, { robust: "lar" }, { start: { a: 1 } }] as const)
      expect(() => fit(x, y, model, options)).toThrow(saying("outside-domain", "at x = 0 (index 2)"));
  });

  it("is refused with the name of its series", () => {
    const series = [
      { x: x.map((t) => t + 1), y },
      { x, y },
    ];
    expect(() => fitGlobal(series, "a*log(x) + b", { shared: ["a"] })).toThrow(saying("outside-domain", "of series 1"));
  });

  it("is fitted once the row is excluded, or where it has a limit", () => {
    expect(fit(x, y, "a*log(x) + b", { exclude: { indices: [2] } }).gof.rsquare).toBeGreaterThan(0.99);
    expect(fit(x, y, "a*x*log(x) + b").evaluate(0)).toBeGreaterThan(0);
  });
});

describe("a product whose factors overflow", () => {
  it.each([130, 400, 50_000])("is fitted as a Poisson curve of mean %d", (m) => {
    const curve = (t: number) => 1e4 * Math.exp(t * Math.log(m) - m - logGamma(t + 1));
    const { x, y } = sample(curve, { from: m - 3 * Math.sqrt(m), to: m + 3 * Math.sqrt(m) });
    const result = fit(x, y, "N*m^x*exp(-m)/gamma(x + 1)");
    expect(result.warnings).toEqual([]);
    expectClose(result.evaluate(x), x.map(curve), 0.003);
  });

  it("keeps the sign of a negative base and of gamma", () => {
    expect(cfit("a^x*exp(-x)", { a: -2 }).evaluate(3)).toBeCloseTo(-8 * Math.exp(-3), 14);
    expect(cfit("a^x*gamma(x)", { a: 4 }).evaluate(-0.5)).toBeCloseTo(-Math.sqrt(Math.PI), 13);
  });
});

describe("a removable 0/0", () => {
  it.each([
    ["k*x/(1 - exp(-k*x))", [1, 1 / 2, 1 / 6]],
    ["coth(k*x) - 1/(k*x)", [0, 1 / 3, 0]],
    ["(1 - cos(k*x))/(k*x)^2", [1 / 2, 0, -1 / 12]],
    ["log(1 + k*x)/(k*x)", [1, -1 / 2, 2 / 3]],
  ])("is smooth in %s, with its derivatives, in any units", (text, [value, slope, curvature]) => {
    const exponents = [fc.integer({ min: -9, max: 9 }), fc.integer({ min: -40, max: -7 })] as const;
    const property = fc.property(...exponents, fc.constantFrom(-1, 0, 1), (unit, nearness, side) => {
      const [k, u] = [1.3 * 10 ** unit, side * 10 ** nearness];
      const curve = cfit(text, { k });
      expect(curve.evaluate(u / k)).toBeCloseTo(value + slope * u, 9);
      expect(curve.differentiate(u / k) / k).toBeCloseTo(slope + curvature * u, 8);
      expect(curve.differentiate(u / k, 2) / k ** 2).toBeCloseTo(curvature, 5);
    });
    fc.assert(property, { seed: 1, numRuns: 30 });
  });

  it("is fitted and integrated where a row misses it by rounding", () => {
    const x = Array.from({ length: 21 }, (_, i) => -0.7 + 0.1 * i);
    const result = fit(
      x,
      x.map((t) => (-2 * t) / Math.expm1(-t / 0.4)),
      "a*x/(1 - exp(-x/k))",
    );
    expectClose(Object.values(result.coefficients), [2, 0.4], 1e-10);
    // The even part of the curve is a*x/2*coth(x/(2k)), whose series gives the area.
    expect(result.integrate(0.01, -0.01)).toBeCloseTo(0.8 * (0.02 + 2e-6 / 36 / 0.16), 10);
  });

  it("leaves a true pole, and a value that a condition states", () => {
    expect(cfit("a*sin(x)/x^2", { a: 1 }).evaluate(1e-9)).toBeCloseTo(1e9, 3);
    expect(cfit("if(x == 0, 7, sin(a*x)/x)", { a: 1 }).evaluate(0)).toBe(7);
  });
});

it("integrates over a peak to any far limit", () => {
  const curve = cfit("x^3/(exp(x/t) - 1)", { t: 2 });
  for (const limit of [1e4, 1e9, 1e60, Infinity])
    expect(curve.integrate(limit, 0)).toBeCloseTo((2 * Math.PI) ** 4 / 15, 8);
});

it.each(["a/(1 + (x/f)^n)", "a/sqrt(f^2 + x^2)"])("finds no pole in %s over nine decades", (model) => {
  const x = Array.from({ length: 46 }, (_, i) => 10 ** (i / 5));
  expect(
    fit(
      x,
      x.map((t, i) => 1 / Math.hypot(1, t / 8) + 0.003 * Math.sin(i * i)),
      model,
    ).warnings,
  ).toEqual([]);
});
