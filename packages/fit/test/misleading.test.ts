import { readFileSync } from "node:fs";
import { fit } from "@curvesmith/toolbox";
import { describe, expect, it } from "vitest";
import { expectClose, sample, saying } from "./support.js";

describe.each(["bisquare", "lar"] as const)("a %s fit", (robust) => {
  const peak = (t: number) => Math.exp(-((t - 5) ** 2));
  it.each([
    ["poly1", (t: number) => 1 + t / 5, [12], 1e36, {}],
    ["poly2", (t: number) => (t * t) / 50, [4, 5, 6, 7, 8], -9.97e36, {}],
    ["gauss1", peak, [8], 1e36, {}],
    ["gauss1", peak, [8], 50, {}],
    ["gauss1", peak, [8], 1e36, { start: { a1: 0.8, b1: 4.6, c1: 1.2 } }],
    ["exp1", (t: number) => Math.exp(t / 8), [39], 1e4, {}],
  ])("of %s is not taken over by a huge value (case %#)", (model, curve, rows, value, options) => {
    const { x, y } = sample(curve, { size: 0.01 });
    const result = fit(
      x,
      y.map((item, i) => (rows.includes(i) ? value : item)),
      model,
      { robust, ...options },
    );
    expectClose(result.evaluate(x), x.map(curve), 0.03);
    expect(result.warnings).toEqual([]);
  });
});

describe("redundant", () => {
  it("is given, with no bounds, for the slope of a step that has one row on it", () => {
    const result = fit([0, 1, 2, 4, 8, 16, 32], [9.8, 10.1, 10.3, 6, 0.9, 1.2, 1.1], "logistic4");
    expect(result.warnings).toContainEqual(saying("redundant", "b "));
    expect(result.confint().b).toEqual([-Infinity, Infinity]);
  });

  it("is given for a second exponential on a single decay, and not on a double one", () => {
    for (const seed of [1, 2, 3, 4, 5]) {
      const single = sample((t) => 3 * Math.exp(-t / 2), { seed, size: 0.01 });
      expect(fit(single.x, single.y, "exp2").warnings).toContainEqual(saying("redundant"));
      const double = single.y.map((value, i) => value + Math.exp(-single.x[i] / 9));
      expect(fit(single.x, double, "exp2").warnings).toEqual([]);
    }
  });

  it("is given for a decay on constant y in any units", () => {
    for (const level of [0, 1, 3.7e-6, 7e8]) {
      for (const to of [1e-5, 1, 1e6]) {
        const { x, y } = sample(() => level, { to, size: 0 });
        expect(fit(x, y, "decay1").warnings).toEqual([saying("redundant", "do not determine tau1")]);
      }
    }
  });

  it("is not given for a wide minimum that is finite", () => {
    const lines = readFileSync(new URL("../../../examples/dose.csv", import.meta.url), "utf8")
      .trim()
      .split("\n")
      .slice(1);
    const [x, y] = [0, 1].map((column) => lines.map((line) => Number(line.split(",")[column])));
    expect(fit(x, y, "logistic5").warnings).toEqual([]);
  });

  it.each(["poly2", "exp1"])("is not given for %s with one huge weight", (model) => {
    const { x, y } = sample((t) => Math.exp(t / 9));
    const [usual, huge] = [1e10, 1e40].map((weight) =>
      fit(x, y, model, { weights: x.map((_, i) => (i === 7 ? weight : 1)) }),
    );
    expect(huge.warnings).toEqual([]);
    expectClose(Object.values(huge.coefficients), Object.values(usual.coefficients), 1e-8);
    expectClose(Object.values(huge.standardErrors), Object.values(usual.standardErrors), 1e-6);
  });
});

it("names no outlier because a few rounded rows lie exactly on a line", () => {
  const outliers = (y: number[]) => fit([...y.keys()], y, "poly1").diagnostics.outliers;
  expect(outliers([2, 4, 6.1, 8])).toEqual([]);
  expect(outliers([2.1, 4.1, 6.2, 8.1, 10.1, 12.1])).toEqual([]);
  expect(outliers([2.1, 4.1, 9.2, 8.1, 10.1, 12.1])).toEqual([2]);
});
