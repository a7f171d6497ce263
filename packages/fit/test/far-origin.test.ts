import { readFileSync } from "node:fs";
import { fit, fitGlobal, loadFit } from "@curvesmith/toolbox";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { codes } from "./samples.js";
import { expectClose, sample } from "./support.js";

const unix = (t) => 1.7e9 + 360 * t;
const curves = {
  poly3: (t) => 0.01 * t ** 3 - 0.1 * t * t + 0.2 * t + 1,
  rat12: (t) => (t + 1) / ((t - 5) ** 2 + 2),
  decay1: (t) => 3 * Math.exp(-t / 3) + 1,
  sin1: (t) => 2 * Math.sin(2 * t + 1),
  "a/(1 + exp(c - b*x))": (t) => 4 / (1 + Math.exp(5 - t)),
  "c + x*(b + x*a)": (t) => (t * t) / 20 - t / 3,
};
function rowsOf(model, place = unix, seed = 1) {
  const { x, y } = sample(curves[model], { seed });
  return { x: Array.from(x, place), y };
}

it("shifting and scaling x changes neither the curve nor the sse, under any option", () => {
  const options = {
    none: () => ({}),
    weights: ({ y }) => ({ weights: Array.from(y, (_, i) => 1 + (i % 3)) }),
    robust: () => ({ robust: "bisquare" }),
    normalize: () => ({ normalize: true }),
    sigmaX: ({ x }) => ({ sigma: 0.05, sigmaX: (x[1] - x[0]) / 8 }),
    points: ({ x, y }) => ({ constraintPoints: [[x[9], y[9]]] }),
    // The last coefficient is an intercept, a level or a phase.
    looseBound: (_, name, value) => ({ upper: { [name]: value + Math.abs(value) } }),
    fixed: (_, name, value) => ({ fixed: { [name]: value } }),
  };
  const [models, kinds] = [curves, options].map((record) => fc.constantFrom(...Object.keys(record)));
  const [origins, scales] = [fc.constantFrom(-40, 2000, -3e4, 5e6), fc.constantFrom(2 ** -20, 1, 256)];
  fc.assert(
    fc.property(models, kinds, origins, scales, (model, kind, origin, scale) => {
      const [near, far] = [(t) => t, (t) => scale * (origin + t)].map((place) => {
        const rows = rowsOf(model, place);
        const [name, value] = Object.entries(fit(rows.x, rows.y, model).coefficients).at(-1);
        const result = fit(rows.x, rows.y, model, options[kind](rows, name, value));
        expect(codes(result).filter((code) => code !== "unrepresentable")).toEqual([]);
        return { ...result.gof, curve: result.evaluate(rows.x) };
      });
      expect(far.dfe).toBe(near.dfe);
      expect(far.sse / near.sse).toBeCloseTo(1, 5);
      far.curve.forEach((value, i) => expect(value).toBeCloseTo(near.curve[i], 5));
    }),
    { seed: 1, numRuns: 50 },
  );
});

describe("on Unix time", () => {
  it.each([
    ["poly3", "p4"],
    ["rat12", "q2"],
    ["a/(1 + exp(c - b*x))", "c"],
    ["c + x*(b + x*a)", "a"],
  ])("a bound at the profile limit of %s's %s costs t² variances", (model, name) => {
    const { x, y } = rowsOf(model);
    const free = fit(x, y, model);
    const t = (free.confint()[name][1] - free.coefficients[name]) / free.standardErrors[name];
    const limit = free.confint(0.95, { method: "profile" })[name][1];
    const bounded = fit(x, y, model, { lower: { [name]: limit } });
    expect([bounded.coefficients[name], codes(bounded)]).toEqual([limit, ["at-bound"]]);
    expect((bounded.gof.sse - free.gof.sse) / free.gof.rmse ** 2).toBeCloseTo(t * t, 3);
    expect(loadFit(JSON.stringify(bounded)).predint(x)).toEqual(bounded.predint(x));
  });

  it("several bounds give the best fit that holds any of them and breaks none", () => {
    const { x, y } = rowsOf("poly3");
    const held = [0, 1, 2, 3].flatMap((free) => [free, -1].map((other) => [free, other < 0 ? (free + 1) % 4 : free]));
    const feasible = held
      .map((free) => Object.fromEntries([0, 1, 2, 3].flatMap((j) => (free.includes(j) ? [] : [[`p${j + 1}`, 0]]))))
      .map((fixed) => fit(x, y, "poly3", { fixed }))
      .filter(({ coefficients }) => Object.values(coefficients).every((value) => value >= 0));
    const least = Math.min(...feasible.map(({ gof }) => gof.sse));
    expect(fit(x, y, "poly3", { lower: [0, 0, 0, 0] }).gof.sse / least).toBeCloseTo(1, 9);
  });

  it("a phase is given on the turn that its bounds ask for", () => {
    const { x, y } = rowsOf("sin1");
    const free = fit(x, y, "sin1");
    const bounded = fit(x, y, "sin1", { lower: { c1: 3 * Math.PI }, upper: { c1: 5 * Math.PI } });
    expect(bounded.coefficients.c1).toBeCloseTo(free.coefficients.c1 + 4 * Math.PI, 6);
    expect(codes(loadFit(JSON.stringify(bounded)))).toEqual([]);
  });

  it("a fixed amplitude gives the flat curve that it allows, where the free one overflows", () => {
    const { x, y } = rowsOf("decay1");
    const mean = y.reduce((sum, value) => sum + value) / y.length;
    expect(fit(x, y, "exp1", { fixed: { a: 1 } }).evaluate(x[20])).toBeCloseTo(mean, 4);
  });

  it.each([
    ["a*exp(-(x^2 - 2*m*x + m^2)/v)"],
    ["a*exp(-x^2/(2*s^2) + m*x/s^2 - m^2/(2*s^2))"],
    ["exp(a + x*(b + c*x))"],
    ["exp(a + b*(x/1000) + c*(x/1000)^2)"],
    ["a*exp(b*x + c*x^2)"],
  ])("%s fits as gauss1 does", (model) => {
    const { x, y } = sample((t) => 3 * Math.exp(-((t - 4) ** 2)));
    const [typed, plain] = [model, "gauss1"].map((spelling) => fit(x.map(unix), y, spelling).gof.sse);
    expect(typed / plain).toBeCloseTo(1, 8);
  });

  it("series that are copies share any coefficient at no cost, and keep their bounds", () => {
    const rows = rowsOf("poly3");
    const alone = fit(rows.x, rows.y, "poly3");
    const joint = fitGlobal([rows, rows], "poly3", { shared: ["p4"], lower: { p2: -1e9 } });
    expect([joint.gof.sse / alone.gof.sse, joint.warnings]).toEqual([expect.closeTo(2, 8), []]);
    expectClose([joint.fits[0].standardErrors.p4], [alone.standardErrors.p4 * Math.sqrt(36 / 73)], 1e-6);
    const upper = 1.001 * alone.coefficients.p2;
    const bounded = fitGlobal([rows, rowsOf("poly3", unix, 2)], "poly3", { shared: ["p1"], upper: { p2: upper } });
    for (const { coefficients } of bounded.fits) expect(coefficients.p2).toBeLessThanOrEqual(upper);
  });
});

describe("a saved fit", () => {
  const lines = readFileSync(new URL("far-origins-version-1.jsonl", import.meta.url), "utf8")
    .trim()
    .split("\n");
  it.each(lines.map((line) => JSON.parse(line)))(
    "of version 1 gives the curve of $saved.model that it gave",
    ({ x, value, saved }) => {
      const loaded = loadFit(saved);
      expect(codes(loaded)).toEqual(codes(saved));
      loaded
        .evaluate(x)
        .forEach((now, i) => expect(Math.abs(now - value[i])).toBeLessThanOrEqual(1e-9 * Math.abs(value[i])));
    },
  );

  it("opens from its own formula when the model is centred in another way", () => {
    const { x, y } = rowsOf("decay1");
    const result = fit(x, y, "decay1");
    const saved = result.toJSON();
    saved.state.centred.frame.ranges = [[x[5], x[30]]];
    const loaded = loadFit(saved, { x, y });
    expect(codes(loaded)).toEqual(codes(result));
    expectClose(loaded.predint(x).upper, result.predint(x).upper, 1e-12);
    expect(loaded.standardErrors).toEqual(result.standardErrors);
    expectClose(...[loaded, result].map((one) => one.confint(0.95, { method: "profile" }).tau1), 1e-8);
  });
});

describe("an exponential whose amplitude is part of the constant", () => {
  const plain = fit(...Object.values(rowsOf("decay1", (t) => t)), "decay1");

  it.each([
    "c - a*(1 - exp(-k*x))",
    "a*(exp(k*x) - 1) + c",
    "top - (top - bottom)*exp(-x/tau)",
    "y0 + (plateau - y0)*(1 - exp(-k*x))",
    "y0*exp(-k*x) + plateau*(1 - exp(-k*x))",
    "c*(1 + a*(1 - exp(-k*x)))",
    "a*(b - 2^(-x/h))",
  ])("fits as its plain spelling does: %s", (model) => {
    for (const place of [(t) => 1000 + t, (t) => t - 1000, unix]) {
      const { x, y } = rowsOf("decay1", place);
      const result = fit(x, y, model);
      expect(result.gof.sse / plain.gof.sse).toBeCloseTo(1, 8);
      expect(loadFit(JSON.stringify(result)).evaluate(place(2))).toBeCloseTo(plain.evaluate(2), 7);
      expect(codes(result)).toEqual(place === unix ? ["unrepresentable"] : []);
    }
  });

  it("has the coefficients and errors of the equation as it was typed", () => {
    const { x, y } = rowsOf("decay1", (t) => 20 + t);
    const [typed, other] = ["c - a*(1 - exp(-k*x))", "a*exp(-k*x) + b"].map((model) => fit(x, y, model));
    const level = other.derived("a + b");
    expect(typed.coefficients.a / other.coefficients.a).toBeCloseTo(1, 8);
    expect(typed.coefficients.c / level.value).toBeCloseTo(1, 8);
    expect(typed.standardErrors.c / level.standardError).toBeCloseTo(1, 6);
  });
});
