import { defineModel } from "@curvesmith/core";
import { equationModel, parseExpression } from "@curvesmith/equations";
import { fit } from "@curvesmith/toolbox";
import { describe, expect, it } from "vitest";
import { gauss, sumOf } from "../src/index.js";
import { grid, misfit, named, valuesAt } from "./support.js";

const sum = (text: string) => sumOf(text.split("+").map((name) => named(name)));

describe("a sum of models", () => {
  it("prefixes only the names that clash", () => {
    expect(sum("gauss1+poly1").coefficients).toEqual(["a1", "b1", "c1", "p1", "p2"]);
    expect(sum("gauss1+decay1").coefficients).toEqual(["m1_a1", "b1", "c1", "m2_a1", "tau1", "c"]);
    expect(Object.keys(sum("gauss1+lorentz1").quantities!)).toEqual(["m1_area1", "m1_fwhm1", "m2_area1", "m2_fwhm1"]);
  });

  it("keeps its terms' bounds under their new names", () => {
    expect(sum("gauss1+lorentz1").lower).toEqual({ m1_c1: 0, m2_c1: 0 });
  });

  it("has a formula that gives its values", () => {
    const model = sum("gauss1+exp1+logistic");
    const typed = equationModel({ equation: model.formula!, coefficients: model.coefficients });
    const [x, p] = [grid([0, 3], 9), [1, 2, 0.5, 3, -1, 2, 4, 1]];
    expect(misfit(valuesAt(typed, p, x), valuesAt(model, p, x))).toBeLessThan(1e-14);
  });

  it("has the expression of its formula, if every term has one", () => {
    const model = sum("gauss1+exp1+logistic");
    expect(model.expression).toEqual(parseExpression(model.formula!));
    expect(sumOf([named("exp1"), defineModel({ ...named("log"), expression: undefined })]).expression).toBeUndefined();
  });

  it.each<[string, number[]]>([
    ["gauss2+poly1", [2, 3, 0.4, 1, 4.2, 0.6, -0.5, 9]],
    ["lorentz1+decay1", [-1, 6, 0.3, 8, 2, 1]],
    ["sin1+poly2", [0.5, 9, 1, 0.3, -2, 4]],
  ])("%s is found on Unix time with no start", (text, p) => {
    const x = grid([0, 10], 161);
    const y = valuesAt(sum(text), p, x);
    const seconds = x.map((t) => 1.7e9 + 3600 * t);
    expect(misfit(fit(seconds, y, text).evaluate(seconds), y)).toBeLessThan(1e-8);
  });

  it("takes a typed equation as a term", () => {
    const model = sumOf([named("gauss1"), equationModel("h*tanh((x - e)/w)")]);
    const x = grid([0, 10], 100);
    const y = valuesAt(model, [2, 7, 0.5, 3, 1, 0.4], x);
    expect(misfit(fit(x, y, model).evaluate(x), y)).toBeLessThan(1e-10);
  });

  it("refuses a family, an empty list and terms of different predictors", () => {
    // @ts-expect-error A family is not a model.
    expect(() => sumOf([gauss])).toThrow(/pass one member/);
    expect(() => sumOf([])).toThrow(/one or more models/);
    expect(() => sumOf([named("gauss1"), named("poly11", 2)])).toThrow(/predictors/);
  });
});
