import { equationModel } from "@curvesmith/equations";
import { defineModel, type FitOptions } from "@curvesmith/core";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { fit } from "../src/index.js";

const x = Array.from({ length: 60 }, (_, i) => i / 6);
const y = x.map((t, i) => 4 * Math.exp(-0.7 * t) + 1 + 0.01 * Math.sin(i * i));
const model = equationModel("a*exp(-k*x) + c");

describe("fits of one model, one after another", () => {
  it("follow a change that is made inside the same options", () => {
    const options = { fixed: { c: 1 }, upper: [9, 9, 9] };
    expect(fit(x, y, model, options).coefficients.c).toBe(1);
    options.fixed.c = 0.9;
    expect(fit(x, y, model, options).coefficients.c).toBe(0.9);
    options.upper[0] = 3;
    expect(fit(x, y, model, options).coefficients.a).toBe(3);
    options.fixed.c = 10;
    expect(() => fit(x, y, model, options)).toThrow(/above its upper bound/);
  });

  it("refuse a pair of options although each was accepted alone", () => {
    fit(x, y, model, { noise: "relative", sigma: undefined });
    expect(() => fit(x, y, model, { noise: "relative", sigma: y })).toThrow(/cannot go with/);
  });

  it("give the same bits whatever was fitted before, and whatever was done to its results", () => {
    const choices: FitOptions[] = [{}, { start: [3, 1, 1] }, { lower: { a: 0 } }, { fixed: { a: 4 } }, { weights: y }];
    const calls = [0, 1000].flatMap((shift) =>
      choices.map(
        (options) => () =>
          fit(
            x.map((t) => t / 100 + shift),
            y,
            model,
            shift ? { ...options, start: undefined } : options,
          ),
      ),
    );
    const first = calls.map((call) => JSON.stringify(call()));
    const spoil = (value: unknown): void => {
      if (typeof value !== "object" || value === null || Object.isFrozen(value)) return;
      Object.values(value).forEach(spoil);
      if (Array.isArray(value)) value.fill(7);
    };
    fc.assert(
      fc.property(fc.nat(calls.length - 1), (k) => {
        spoil(calls[k]().toJSON());
        expect(JSON.stringify(calls[k]())).toBe(first[k]);
      }),
      { seed: 1, numRuns: 12 },
    );
  });
});

describe("warnings that are worked out on first use", () => {
  const wavy = y.map((value, i) => value + 0.3 * Math.sin(2 * x[i]));

  it.each([
    ["spreading", (result: object) => ({ ...result })],
    ["structured cloning", structuredClone],
    ["saving", (result: object) => JSON.parse(JSON.stringify(result))],
  ])("survive %s", (_, copy) => {
    expect(copy(fit(x, wavy, model)).warnings).toMatchObject([{ code: "residual-structure" }]);
  });

  it("judge the curve that was fitted, when a model's own code has changed since", () => {
    let rate = 0.7;
    const own = defineModel({
      apiVersion: 1,
      name: "decay",
      coefficients: ["a", "c"],
      evaluate: ([t], [a, c], out) => t.forEach((at, i) => (out[i] = a * Math.exp(-rate * at) + c)),
    });
    const result = fit(x, y, own, { start: [1, 1] });
    rate = 3;
    expect(result.warnings).toEqual([]);
  });
});

describe("the rows that a small fit hands out", () => {
  it("hold no other fit's values, and can be transferred without harm to another fit", () => {
    const [first, second] = [fit(x, y, model), fit(x, y, model)];
    const columns = [first.data!.x[0], first.data!.y];
    expect(columns.map(({ buffer }) => [...new Float64Array(buffer)])).toEqual([x, y]);
    structuredClone(columns, { transfer: columns.map(({ buffer }) => buffer as ArrayBuffer) });
    expect([...second.data!.y]).toEqual(y);
    expect(second.output.residuals).toEqual(fit(x, y, model).output.residuals);
  });
});
