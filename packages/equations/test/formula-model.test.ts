import type { Frame, GuessContext, Model, Range } from "@curvesmith/core";
import { checkModel } from "@curvesmith/core/testing";
import { integrate } from "@curvesmith/numerics";
import { afterEach, describe, expect, it, vi } from "vitest";
import { equationModel, type FormulaDefinition, formulaModel } from "../src/index.js";
import { scalar } from "../src/compile/scalar.js";
import { evaluate, gap, grid } from "./helpers.js";

const model = (formula: string, names: string, more: Partial<FormulaDefinition> = {}) =>
  formulaModel({ apiVersion: 1, name: "test", formula, coefficients: names.split(" "), ...more });
const frame = ({ coefficients }: Model, range: Range): Frame => ({
  ranges: [range],
  keep: coefficients.map(() => "none"),
});

/** The sources that `work` compiles. */
function compiledBy(work: () => void): string[] {
  const sources: string[] = [];
  vi.stubGlobal(
    "Function",
    new Proxy(Function, { construct: (target, args) => (sources.push(args.join()), new target(...args)) }),
  );
  work();
  return sources;
}

afterEach(() => void vi.unstubAllGlobals());

describe("a formula model", () => {
  it.each([
    ["a*exp(-k*x) - b*exp(-m*x) + c*x + d", "a k b m c d"],
    ["a*exp(-((x - b)/w)^2) + c*exp(-((x - d)/w)^2) + h/(1 + x^n)", "a b w c d h n"],
    ["a*cos(w*x) + b*sin(w*x) + c*cos(2*w*x) + d*sin(3*w*x) + f*sin(5*w*x)", "a b c d f w"],
    ["a*x", "a unused"],
  ])("of %s passes the checks of any plugin, whichever origin it has", (formula, names) => {
    expect(() => checkModel(model(formula, names), { x: [2, 3], runs: 10 })).not.toThrow();
    expect(() => checkModel(model(formula, names, { origin: ([least]) => least }), { runs: 10 })).not.toThrow();
  });

  it("refuses a name that it does not list, and a missing formula", () => {
    expect(() => model("a*exp(-x/tua)", "a tau")).toThrow(/There is no "tua"/);
    expect(() => model(undefined as never, "a")).toThrow(expect.objectContaining({ code: "bad-plugin" }));
  });

  it("shows what it computes as plain data, and so does its centred form", () => {
    const decay = model("a*exp(-k*x)", "a k", { origin: ([least]) => least });
    const [x, p] = [Float64Array.of(10.5), Float64Array.of(2, 0.3)];
    for (const functions of [decay, decay.centred!(frame(decay, [10, 11]))!]) {
      const tree = JSON.parse(JSON.stringify(functions.expression));
      expect(scalar(tree, decay)(x, p)).toBeCloseTo(evaluate(functions, [x], p)[0], 14);
    }
  });

  it("compiles nothing until it is used, and then one loop for all terms of one form", () => {
    let peaks!: Model;
    expect(compiledBy(() => (peaks = model("a/cosh(x - b) + c/cosh(x - d) + f/cosh(x - g)", "a b c d f g")))).toEqual(
      [],
    );
    expect(compiledBy(() => evaluate(peaks, [grid(0, 1)], new Float64Array(6)))).toHaveLength(1);
  });

  it("centres no coefficient whose default bound that would break", () => {
    const bounded = [{ a: 0 }, { a: 1 }].map((lower) => model("a*exp(k*x)", "a k", { lower }));
    expect(bounded.map((each) => each.centred!(frame(each, [10, 11]))?.formula)).toEqual([
      "a*exp(k*(x - 10))",
      undefined,
    ]);
  });

  it("converts its guess for the centred form", () => {
    const wave = model("a*sin(w*x + phi)", "a w phi", { origin: () => 10, guess: () => [{ w: 1, phi: 0.5 }] });
    const guesses = wave.centred!(frame(wave, [9, 11]))!.guess!(
      [grid(9, 11)],
      grid(0, 1),
      undefined,
      {} as GuessContext,
    );
    expect([...guesses]).toEqual([{ w: 1, phi: expect.closeTo(10.5 - 4 * Math.PI, 12) }]);
  });
});

describe("the integral", () => {
  const area = (text: string, from: number, to: number) => {
    const out = new Float64Array(1);
    equationModel(text).integral!([Float64Array.of(to)], Float64Array.of(1.3), from, out);
    return out[0];
  };

  it.each([
    "a*x^3 - x + 2",
    "(2*x + 1)^a",
    "a/(x + 4)^2 - 1/(x - 9)",
    "-exp(-a*x)/2 + 2^(x/a)",
    "sin(a*x + 1) + cos(x/a)",
    "log(a*x)",
    "exp(-(x - 1)^2/(2*a^2))",
    "1/(a + 3*(x - 1)^2)",
    "1/(a + exp(2 - 3*x))",
    "(x + 2)/(a + 3*x)",
    "cos(5*x)*exp(-x/a)",
  ])("of %s is in closed form, to full precision on long and short intervals", (text) => {
    const f = (x: Float64Array, out: Float64Array) => equationModel(text).evaluate([x], Float64Array.of(1.3), out);
    for (const [from, to] of [
      [0.5, 3],
      [3, 0.5],
      [2, 2.001],
    ]) {
      const expected = new Float64Array(1);
      integrate(f, Float64Array.of(to), from, expected, []);
      expect(gap([area(text, from, to)], expected)).toBeLessThan(1e-11);
    }
  });

  it("reaches infinity, and keeps its digits in a tail", () => {
    expect(area("a*exp(-x^2)", -Infinity, Infinity)).toBeCloseTo(1.3 * Math.sqrt(Math.PI), 14);
    // erfc(10) = 2.088487583762545e-45.
    expect(
      gap([area("a*exp(-x^2)", -Infinity, -10)], [0.65 * Math.sqrt(Math.PI) * 2.088487583762545e-45]),
    ).toBeLessThan(1e-13);
  });

  it("is left to quadrature across a pole, and where the table has no entry", () => {
    expect([area("a/x^2", -1, 1), area("x/(x - a)", 0, 2), area("a*x + exp(sin(x))", 0, 1)]).toEqual([NaN, NaN, NaN]);
  });
});
