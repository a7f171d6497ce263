import { checkModel } from "@curvesmith/core/testing";
import { describe, expect, it } from "vitest";
import { cfit, defineInterpolant, defineModel, exportFit, fit, type ModelDefinition, sumOf } from "../src/index.js";

const x = [1, 2, 3, 4, 5];
const y = [2.1, 3.9, 6.2, 7.8, 10.1];
const slope = (changes: Partial<ModelDefinition>) =>
  defineModel({
    apiVersion: 1,
    name: "slope",
    coefficients: ["k"],
    evaluate: ([x], [k], out) => out.set(x.map((value) => k * value)),
    ...changes,
  });

describe("a plugin's first mistakes", () => {
  it("refuses an evaluate that returns its values", () => {
    const model = slope({ evaluate: ([x], [k]) => void x.map((value) => k * value) });
    expect(() => fit(x, y, model)).toThrow(/must set out\[i\]/);
  });

  it("exports a formula only if it is the curve", () => {
    expect(exportFit(fit(x, y, slope({ formula: "k*x" }), { normalize: true }), "js")).toContain("function");
    expect(() => exportFit(fit(x, y, slope({ formula: "k*x^2" })), "js")).toThrow(/Correct the plugin's "formula"/);
    expect(() => exportFit(cfit(slope({ formula: "k + x" }), [2]), "python")).toThrow(/Correct the plugin's/);
  });

  it("has checkModel name a misspelt member", () => {
    expect(() => checkModel(slope({ jacobain() {} } as object))).toThrow(/Did you mean "jacobian"/);
  });
});

describe("a plugin that changes its input", () => {
  const decay = (spoil: (...inputs: Float64Array[]) => void) =>
    defineModel({
      apiVersion: 1,
      name: "own",
      coefficients: ["a", "k"],
      quantities: { half: (p) => [Math.LN2 / p[1], spoil(p)][0]! },
      evaluate([t], p, out) {
        for (let i = 0; i < t.length; i++) out[i] = p[0] * Math.exp(-p[1] * t[i]);
        spoil(t, p);
      },
      guess([t], values) {
        spoil(t, values);
        return [{ a: 1, k: 1 }];
      },
    });
  const [careful, careless] = [decay(() => {}), decay((...inputs) => inputs.forEach((input) => input.fill(7)))];

  it.each([20, 5000])("gives the fit of one that does not, and leaves the caller's %i rows alone", (count) => {
    const t = new Float64Array(count).map((_, i) => (5 * i) / count);
    const values = t.map((at, i) => 3 * Math.exp(-at) + 0.01 * Math.sin(i));
    const answers = (model: typeof careful) => {
      const at = t.slice();
      const result = fit(at, values, model);
      const total = cfit(sumOf([model, model]), [1, 2, 3, 4]).evaluate(at);
      return [result.quantities, result.predint(at), result.differentiate(at), total, result.toJSON(), result.data, at];
    };
    expect(answers(careless)).toEqual(answers(careful));
  });

  it("leaves the rows of an interpolant as they were", () => {
    const doubled = defineInterpolant({
      apiVersion: 1,
      name: "doubled",
      smoothing: true,
      build(knots) {
        knots.y.forEach((value, i) => (knots.y[i] = 2 * value));
        return { breaks: knots.x, values: knots.y, slopes: knots.x.map(() => 0) };
      },
    });
    const result = fit(x, y, doubled);
    expect(Array.from(result.data!.y)).toEqual(y);
    expect(result.gof.sse).toBeCloseTo(y.reduce((sum, value) => sum + value ** 2, 0));
  });

  it("is still told so by checkModel", () => {
    expect(() => checkModel(careless)).toThrow(/changes its input/);
  });
});
