import { defineModel } from "@curvesmith/core";
import { describe, expect, expectTypeOf, it } from "vitest";
import { cfit, fit, fitMany, loadFit, sumOf } from "../src/index.js";

const x = Array.from({ length: 60 }, (_, i) => 2e-4 * i);
const y = x.map((t, i) => 5e6 * Math.exp(-t / 3e-3) + 1e4 * Math.sin(i * i));
const typed = fit(x, y, "a*exp(-x/tau)");
const decay = (u: number) => Math.exp(-u);

describe("a function as the model", () => {
  it("gives the fit of the typed equation, with the names in its types", () => {
    const result = fit(x, y, (t, { a, tau }) => a * Math.exp(-t / tau));
    expectTypeOf<keyof typeof result.coefficients>().toEqualTypeOf<"a" | "tau">();
    expect(result.coefficients).toEqual(typed.coefficients);
    expect(loadFit(JSON.stringify(result)).evaluate(1e-3)).toBe(typed.evaluate(1e-3));
  });

  it.each([
    (t, p) => p.a * Math.exp(-t / p.tau),
    (a, { a: x, tau: t }) => x * Math.exp(-a / t),
    function (t, p) {
      const { a, tau } = p;
      const u = t / tau; // Reduced time.
      if (t < 0) return a;
      return a * Math.exp(-u);
    },
  ])("reads the equation in %s", (model) => {
    const result = fit(x, y, model);
    expect(result.toJSON().needs).toBeUndefined();
    expect(result.gof.sse / typed.gof.sse).toBeCloseTo(1, 12);
  });

  it("is called where its source means something else as an equation", () => {
    const result = fit([1, 2, 3, 4], [9, 0, 3, 18], (n, { a }) => a * (n ^ 2));
    expect(result.coefficients.a).toBeCloseTo(3, 9);
  });

  it("reads minified source that declares several constants at once", () => {
    const model = new Function("return (t,{a:e,tau:n})=>{const r=t/n,o=Math.exp(-r);return e*o}")();
    expect(fit(x, y, model).coefficients).toEqual(typed.coefficients);
  });

  const heaviside = (u: number) => Number(u >= 0);
  const a = 7;
  it.each([
    (n, p) => p.a * heaviside(n) + n,
    (n, p) => (n > 50 ? a : p.a * n),
    (n, p) => p.a * (n > 50 ? n ^ 2 : n),
    (n, p) => p.a * (n > 50 ? n & 7 : n),
    (n, p) => p.a * (n > 50 ? n || 1 : n),
    (n, p) => p.a * (n > 50 ? ++n : n),
    (n, p) => p.a * (n > 50 ? Math.log(n, 2) : n),
    (n, p) => p.a * Math.round(n / 2),
    (n, p) => (n > 1e5 ? p.b : p.a * n),
  ])("gives the curve of %s at every x, where samples would not tell it from an equation", (model) => {
    const at = [-5, -1, 0, 1, 2, 60, 70, 2e5];
    const values = at.map((n) => model(n, { a: 3, b: 4 }));
    fit(at, values, model)
      .evaluate(at)
      .forEach((value, i) => expect(value).toBeCloseTo(values[i], 3));
  });

  it("refuses a coefficient that only other code reads, and only far out", () => {
    const limit = (n, p) => (n > 1e5 && n > p.edge ? 0 : 1);
    expect(() => fit([1, 2, 3e5], [2, 4, 0], (n, p) => p.a * n * limit(n, p))).toThrow("reads edge only for some");
  });

  it("finds its fit when it calls other code, and says what loading needs", async () => {
    const model = (t, { a, tau }) => a * decay(t / tau);
    const result = fit(x, y, model);
    expect(result.coefficients.tau / typed.coefficients.tau).toBeCloseTo(1, 7);
    expect(result.toJSON().needs).toContain("the function of { a, tau }");
    expect(() => loadFit(result.toJSON())).toThrow("loadFit(saved, { model })");
    expect(loadFit(result.toJSON(), { model }).predint([1e-3])).toEqual(result.predint([1e-3]));
    expect(loadFit(result.toJSON(), { model, x, y }).residuals).toEqual(result.residuals);
    expect((await fitMany([{ x, y }], model))[0].fit?.coefficients).toEqual(result.coefficients);
  });

  it("takes predictors by name", () => {
    const v = x.map((_, i) => i % 7);
    const z = x.map((u, i) => 2 * u + 3 * decay(v[i]));
    expect(fit({ x, v }, z, (at, { a, b }) => a * at.x + b * decay(at.v)).coefficients.b).toBeCloseTo(3, 8);
    expect(fit({ t: x }, y, ({ t }, { a, tau }) => a * Math.exp(-t / tau)).coefficients).toEqual(typed.coefficients);
  });

  it.each([(t, a) => a * t, (t, [a]) => a * t, (t, p) => p[0] * t, (t, { a }) => void (a * t)])(
    "refuses %s",
    (model) => {
      expect(() => fit(x, y, model)).toThrow("(x, { a, tau }) =>");
    },
  );
});

describe("points", () => {
  it("are fitted as pairs and as objects", () => {
    expect(
      fit(
        x.map((t, i) => [t, y[i]]),
        "a*exp(-x/tau)",
      ).coefficients,
    ).toEqual(typed.coefficients);
    const objects = x.map((t, i) => ({ x: t, y: y[i] }));
    expect(fit(objects, (t, { a, tau }) => a * Math.exp(-t / tau), { fixed: { a: 5e6 } }).coefficients.a).toBe(5e6);
  });

  it("are refused at the first that is neither", () => {
    expect(() => fit([[1, 2], [2, 3], [3]], "poly1")).toThrow("points[2]");
  });
});

describe("a model that needs whole columns", () => {
  const count = 5000;
  const sorted = Float64Array.from({ length: count }, (_, i) => i / 10);
  const filter = defineModel({
    apiVersion: 1,
    name: "filter",
    coefficients: ["gain", "keep"],
    roles: { keep: "fraction" },
    linear: ["gain"],
    wholeColumns: true,
    evaluate([t], [gain, keep], out) {
      if (t.length !== count || t[0] !== 0 || t[1] !== 0.1) throw new Error("These are not all the rows, in order.");
      for (let i = 0, state = 0; i < count; i++) out[i] = gain * (state = keep * state + Math.sin(t[i] / 3));
    },
  });
  const times = sorted.toReversed();
  const truth = cfit(filter, [2, 0.9]).evaluate(times);
  const noisy = truth.map((value, i) => (i === 7 ? NaN : value + 0.01 * Math.sin(i * i)));
  const result = fit(times, noisy, filter, { exclude: { domain: [20, 480] } });

  it("gets every row in order, those left out too", () => {
    expect(result.coefficients.keep).toBeCloseTo(0.9, 4);
    expect(result.evaluate(times[100])).toBeCloseTo(truth[100], 2);
    expect(fit(times, noisy, sumOf([filter, "poly1"])).coefficients.keep).toBeCloseTo(0.9, 4);
  });

  it("is a straight line between rows, and undefined beyond them", () => {
    expect(result.evaluate(30.05)).toBeCloseTo((result.evaluate(30) + result.evaluate(30.1)) / 2, 10);
    expect(Array.from(result.evaluate([-1, 600]))).toEqual([NaN, NaN]);
  });

  it("loads without its rows", () => {
    expect(loadFit(JSON.stringify(result), { model: filter }).predint([30.05])).toEqual(result.predint([30.05]));
  });
});
