import { describe, expect, it } from "vitest";
import {
  analyze,
  cfit,
  createRegistry,
  createToolbox,
  defaultRegistry,
  defineModel,
  fit,
  fitoptions,
  fittype,
  listModels,
  loadFit,
  sumOf,
  transformY,
} from "../src/index.js";
import { expectClose, sample, saying } from "./support.js";

describe("naming a model", () => {
  const { x, y } = sample((value) => 3 * Math.exp(-((value - 4) ** 2)) + 0.2 * value);

  it("gives one fit for a sum as text, as a spec, from sumOf and from fittype", () => {
    const wanted = fit(x, y, "gauss1+poly1");
    const described = fittype("gauss1 + poly1");
    for (const model of [
      { sum: ["gauss1", "poly1"] },
      sumOf(["gauss1", "poly1"]),
      described,
      structuredClone(described),
    ]) {
      expect(fit(x, y, model).coefficients).toEqual(wanted.coefficients);
    }
    expect(loadFit(wanted.toJSON()).name).toBe("gauss1+poly1");
    expect(wanted.coefficients.b1).toBeCloseTo(4, 1);
  });

  it("reads names joined by + as an equation when they are no models", () => {
    expect(fittype("a+x").coefficients).toEqual(["a"]);
  });

  it("takes an equation's constants from the option that gives their values", () => {
    const result = loadFit(fit([1, 2, 3], [2, 8, 18], "a*x^n", { problem: { n: 2 } }).toJSON());
    expect([Object.keys(result.coefficients), result.problem]).toEqual([["a"], { n: 2 }]);
    expect(result.evaluate(4)).toBeCloseTo(32, 12);
  });

  it("makes poly23 a surface only for two predictors", () => {
    expect(fittype("poly23").coefficients).toHaveLength(24);
    expect(fittype("poly23", { independent: ["u", "v"] }).coefficients).toHaveLength(9);
  });

  it("describes a model in a frozen object", () => {
    const described = fittype("gauss1");
    expect(described).toMatchObject({ name: "gauss1", coefficients: ["a1", "b1", "c1"], lower: { c1: 0 } });
    expect(Object.isFrozen(described) && Object.isFrozen(described.coefficients)).toBe(true);
  });

  it("refuses a model's name as a term of an equation, but not as a style of naming coefficients", () => {
    expect(() => fittype("gauss1 + a*x")).toThrow(saying("bad-equation", "gauss1+poly1"));
    expect(() => fittype("logistic + a*x")).toThrow(saying("bad-equation", "logistic+poly1"));
    expect(fittype("a/(1 + (x/c)^hill) + d").coefficients).toContain("hill");
    expect(fittype("power1*x + power2").coefficients).toEqual(["power1", "power2"]);
    expect(() => fittype({ equation: "decay1 + a*x" })).toThrow(saying("bad-equation", "decay1+poly1"));
    expect(fittype({ equation: "decay1 + a*x", coefficients: ["a", "decay1"] }).coefficients).toEqual(["a", "decay1"]);
  });

  it("suggests the name that holds an unknown one", () => {
    expect(() => fittype("smoothings")).toThrow(saying("unknown-model", "smoothingspline"));
  });

  it("lists each name with its family", () => {
    expect(listModels()).toContainEqual(expect.objectContaining({ name: "gauss2", family: "gauss" }));
    expect(listModels()).toContainEqual(expect.objectContaining({ name: "smoothingspline", smoothing: true }));
  });

  it("fills in the default options, and checks the rest", () => {
    expect(fitoptions("gauss1", { lower: { a1: 0 }, start: [1, 2, 3] })).toMatchObject({
      lower: { a1: 0, b1: -Infinity, c1: 0 },
      robust: "off",
    });
    expect(fitoptions("gauss1")).not.toHaveProperty("search");
    expect(() => fitoptions("gauss1", { lower: { a: 0 } })).toThrow(saying("bad-option", "a1"));
  });
});

describe("a third party's model", () => {
  const ringing = (formula: string) =>
    defineModel({
      apiVersion: 1,
      name: "ringing",
      formula,
      coefficients: ["w", "a", "phi", "tau"],
      evaluate: ([x], [w, a, phi, tau], out) =>
        x.forEach((value, i) => (out[i] = a * Math.exp(-value / tau) * Math.sin(w * value + phi))),
    });

  it("finds its fit from its formula alone, in any units", () => {
    const { x, y } = sample((t) => 2 * Math.exp(-t / 5e-7) * Math.sin(9e7 * t + 1), { count: 200, to: 1e-6 });
    const toolbox = createToolbox(defaultRegistry.with(ringing("a*exp(-x/tau)*sin(w*x + phi)")));
    expect(toolbox.fittype("ringing").linear).toEqual(["a"]);
    expect(Math.abs(toolbox.fit(x, y, "ringing").coefficients.w) / 9e7).toBeCloseTo(1, 2);
  });

  it.each(["a*exp(-x/tau)*cos(w*x + phi)", "a damped sine"])("takes nothing from the false formula %s", (formula) => {
    expect(fittype(ringing(formula)).linear).toEqual([]);
  });

  it("is unknown to other toolboxes, and they to it", () => {
    const alone = createToolbox(createRegistry([ringing("")]));
    expect(alone.listModels().map(({ name }) => name)).toEqual(["ringing"]);
    expect(() => alone.fittype("poly1")).toThrow(saying("unknown-model"));
    expect(() => fittype("ringing")).toThrow(saying("unknown-model"));
  });
});

describe("analyze", () => {
  const parabola = () => cfit("poly2", [3, 0, 1]);

  it("tabulates values, derivatives and the integral", () => {
    const table = analyze(parabola(), "1:3", { derivatives: 2, integral: true });
    const columns = [table.x, table.value, table.firstDerivative!, table.secondDerivative!, table.integral!];
    expectClose(
      columns.flatMap((column) => [...column]),
      [1, 2, 3, 4, 13, 28, 6, 12, 18, 6, 6, 6, 0, 8, 28],
      1e-14,
    );
    expect(analyze(parabola(), 2, { integral: { from: "0" } }).integral![0]).toBeCloseTo(10, 12);
  });

  it.each([
    ["0:0.1:0.3", [0, 0.1, 0.2, 0.3]],
    ["3:-1.5:0, -2e1", [3, 1.5, 0, -20]],
    ["2000:20:2050", [2000, 2020, 2040]],
    ["1700000000.5:0.25:1700000001", [1700000000.5, 1700000000.75, 1700000001]],
  ])("reads %s", (text, values) => {
    expect([...analyze(parabola(), text).x]).toEqual(values);
  });

  it.each(["", "1:0:2", "3:1", "1;2", "one", "2024-01-01", "1:2:3:4", "1e999"])("refuses %j", (text) => {
    expect(() => analyze(parabola(), text)).toThrow(saying("bad-option"));
  });

  it("refuses a range past the limit", () => {
    expect(() => analyze(parabola(), "0:1e-9:1")).toThrow(saying("too-large"));
  });

  it("gives bounds, and reads and returns dates", () => {
    const { x, y } = sample((value) => value, { count: 11 });
    const result = fit(
      x.map((day) => new Date(Date.UTC(2024, 0, 1 + day))),
      y,
      "poly1",
    );
    const bounds = { interval: "functional", simultaneous: true } as const;
    const table = analyze(result, "2024-01-02T12:00:7:2024-01-10", { bounds });
    expect(table.dates).toEqual([new Date("2024-01-02T12:00Z"), new Date("2024-01-09T12:00Z")]);
    expect(table.upper).toEqual(result.predint([1.5, 8.5], bounds).upper);
    expect(() => analyze(result, "2024-02-30")).toThrow(saying("bad-option", "no such date"));
  });

  it("takes a list for each of several predictors", () => {
    const plane = cfit("a*u + b*v", { a: 1, b: 10 }, { independent: ["u", "v"] });
    expect([...analyze(plane, "v = 2; u = 0:2").value]).toEqual([20, 21, 22]);
  });
});

it("transforms y, with NaN where that has no value", () => {
  expect([...transformY([100, 0, -1, null], "log10(y)")]).toEqual([2, NaN, NaN, NaN]);
  expect(() => transformY([1], "log(x)")).toThrow(saying("bad-equation"));
});
