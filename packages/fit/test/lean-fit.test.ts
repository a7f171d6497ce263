import { createRegistry, defineModel, type Fit } from "@curvesmith/core";
import { expect, it } from "vitest";
import { fit, fitoptions, type FittedRows, leanFit, loadFit } from "../src/index.js";

const decay = defineModel({
  apiVersion: 1,
  name: "decay",
  coefficients: ["a", "b"],
  linear: ["a"],
  roles: { b: "rate" },
  evaluate: ([x], [a, b], out) => x.forEach((value, i) => (out[i] = a * Math.exp(b * value))),
});
const { x, y }: FittedRows = { x: [1, 2, 3, 4, 5, 6], y: [9.1, 6.4, 4.9, 3.5, 2.9, 2.2] };

it("gives the bits that fit gives, and saves a fit that loads whole", () => {
  const [lean, whole] = [leanFit(x, y, decay), fit(x, y, decay)];
  expect(lean.toJSON()).toEqual(whole.toJSON());
  expect(lean.predint(x)).toEqual(whole.predint(x));
  expect(lean.toString()).toContain(`b = ${whole.coefficients.b}`);
  expect(loadFit(lean.toJSON(), createRegistry([decay]), { x, y }).toString()).toBe(whole.toString());
});

it("loads a saved fit from its model alone", () => {
  const result = fit(x, y, decay);
  expect(loadFit(JSON.stringify(result), decay).predint(x)).toEqual(result.predint(x));
});

it("differentiates and integrates a model that has no closed forms", () => {
  const [lean, whole] = [leanFit(x, y, decay), fit(x, y, decay)];
  expect([lean.differentiate(2), lean.integrate(2, 1)]).toEqual([whole.differentiate(2), whole.integrate(2, 1)]);
});

it.each([{ upper: { b: -0.4 } }, { fixed: { a: 12 } }, { start: [1, 50] }, { weights: [1, 1e40, 1, 1, 1, 1] }])(
  "gives the bits that fit gives with %j",
  (options) => expect(leanFit(x, y, decay, options).toJSON()).toEqual(fit(x, y, decay, options).toJSON()),
);

it("refuses a model that needs whole columns", () => {
  expect(() => leanFit(x, y, defineModel({ ...decay, wholeColumns: true }))).toThrow(/wholeColumns/);
});

it("takes the options that fitoptions gives", () => {
  expect(leanFit(x, y, decay, fitoptions(decay)).coefficients).toEqual(fit(x, y, decay).coefficients);
});

it.each<[string, () => unknown]>([
  ["robust", () => leanFit(x, y, decay, { robust: "lar" } as object)],
  ["sigmaX", () => leanFit(x, y, decay, { sigmaX: 1 } as object)],
  ["constraintPoints", () => leanFit(x, y, decay, { constraintPoints: [[0, 9]] } as object)],
  ["noise", () => leanFit(x, y, decay, { noise: "poisson" } as object)],
  ["diffMinChange", () => leanFit(x, y, decay, { diffMinChange: 2, diffMaxChange: 1 })],
  ["profile", () => (leanFit(x, y, decay) as Fit).confint(0.95, { method: "profile" })],
])("refuses %s, and does not ignore it", (what, call) => {
  expect(call).toThrow(expect.objectContaining({ code: "bad-option", message: expect.stringContaining(what) }));
});
