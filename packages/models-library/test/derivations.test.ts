import { formulaModel, specialFunctions } from "@curvesmith/equations";
import { expect, it } from "vitest";
import * as library from "../src/index.js";

const models = Object.values(library).flatMap((plugin) =>
  plugin.kind === "family" ? plugin.model(plugin.members[0], plugin.predictors) : plugin.kind === "model" ? plugin : [],
);

it.each(models)("$name lists the centring, the integrals and the scan for poles that its formula needs", (model) => {
  const { formula, coefficients, independent, lower, upper } = model;
  const whole = formulaModel({
    apiVersion: 1,
    name: "whole",
    formula,
    coefficients,
    independent,
    lower,
    upper,
    functions: specialFunctions,
  });
  const frame = { ranges: independent.map(() => [1e6, 1e6 + 9]), keep: coefficients.map(() => "none"), respells: true };
  if (whole.centred!(frame)) expect(model.centred(frame)).toBeDefined();

  const p = Float64Array.from(coefficients, (name: string, j) => (lower?.[name] === 0 ? 1 : -1) * (0.7 + j / 9));
  const ranges = independent.map(() => [0.1, 3]);
  expect(model.poles?.(p, ranges).length ?? 0).toBeGreaterThanOrEqual(whole.poles!(p, ranges).length);

  const areaOf = ({ integral }: typeof whole) => {
    const out = Float64Array.of(NaN);
    integral?.([Float64Array.of(5)], p, 4, out);
    return out[0];
  };
  if (model.integral && areaOf(whole)) expect(areaOf(model)).toBe(areaOf(whole));
});

it("gives logistic5 its tail where (x/c)^b overflows", () => {
  const out = new Float64Array(1);
  library.logistic5.evaluate([Float64Array.of(10)], Float64Array.of(1, 400, 1, 0, 0.001), out);
  expect(out[0]).toBeCloseTo(10 ** -0.4, 12);
});
