import { fit } from "@curvesmith/toolbox";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { codes, evenly, noise, sample } from "./samples.js";

const x = evenly(0.1, 10, 60);
const cases: [string, (t: number) => number][] = [
  ["exp2", (t) => 5 * Math.exp(-2 * t) + 2 * Math.exp(-0.2 * t)],
  ["gauss2", (t) => 3 * Math.exp(-((t - 3) ** 2)) + 2 * Math.exp(-((t - 7) ** 2) / 2)],
  ["fourier2", (t) => 1 + Math.sin(2 * t) + 0.6 * Math.cos(4 * t)],
  ["power2", (t) => 2 * Math.sqrt(t) - 1],
  ["rat12", (t) => (t + 1) / ((t - 4) ** 2 + 2)],
  ["logistic4", (t) => 1 + 3 / (1 + (t / 3) ** 3)],
  ["lorentz1+poly1", (t) => 2 / (1 + 3 * (t - 4) ** 2) + 0.1 * t],
  ["a*exp(-(x/tau)^beta) + c", (t) => 3 * Math.exp(-((t / 3) ** 1.6)) + 1],
];

const runs = { seed: 11, numRuns: 4 };
const decade = fc.integer({ min: -9, max: 9 }).map((exponent) => 10 ** exponent);
const trusted = (result: Parameters<typeof codes>[0]) => codes(result).filter((code) => code !== "unrepresentable");

function expectSame(actual: ArrayLike<number>, expected: ArrayLike<number>): void {
  expect(Array.from(actual)).toEqual(Array.from(expected, (value) => expect.closeTo(value, 8)));
}

describe.each(cases)("a fit of %s with no start", (model, curve) => {
  const forAnyNoise = (check: (y: number[], seed: number) => void) =>
    fc.assert(
      fc.property(fc.nat(), (seed) => check(sample(x, curve, 0.03, seed).y, seed)),
      runs,
    );

  it("has the same curve and warnings in any units", () => {
    const property = fc.property(fc.nat(), decade, decade, (seed, xUnit, yUnit) => {
      const { y } = sample(x, curve, 0.03, seed);
      const scaledX = x.map((t) => t * xUnit);
      const [plain, scaled] = [
        fit(x, y, model),
        fit(
          scaledX,
          y.map((value) => value * yUnit),
          model,
        ),
      ];
      expectSame(
        scaled.evaluate(scaledX).map((value) => value / yUnit),
        plain.evaluate(x),
      );
      expect([trusted(plain), trusted(scaled)]).toEqual([[], []]);
    });
    fc.assert(property, runs);
  });

  it("gives the same bits twice, and the same coefficients for rows in any order", () =>
    forAnyNoise((y, seed) => {
      const keys = x.map(noise(seed));
      const order = [...x.keys()].sort((a, b) => keys[a] - keys[b]);
      const { coefficients } = fit(x, y, model);
      expect(fit(x, y, model).coefficients).toEqual(coefficients);
      const shuffled = fit(
        order.map((i) => x[i]),
        order.map((i) => y[i]),
        model,
      );
      expectSame(Object.values(shuffled.coefficients), Object.values(coefficients));
    }));

  it("takes a weight of 2 as a doubled row", () =>
    forAnyNoise((y, seed) => {
      const row = seed % x.length;
      const weighted = fit(x, y, model, { weights: x.map((_, i) => (i === row ? 2 : 1)) });
      expectSame(
        Object.values(weighted.coefficients),
        Object.values(fit([...x, x[row]], [...y, y[row]], model).coefficients),
      );
    }));

  it("keeps to a bound that cuts off the best fit", () =>
    forAnyNoise((y, seed) => {
      const entries = Object.entries(fit(x, y, model).coefficients);
      const [name, best] = entries[seed % entries.length];
      const bound = best + 0.1 * Math.abs(best);
      expect(fit(x, y, model, { lower: { [name]: bound } }).coefficients[name]).toBeGreaterThanOrEqual(bound);
    }));

  it("says what is wrong with noise, with constant y and with equal x", () => {
    const scatter = x.map(noise(3));
    for (const result of [
      fit(x, scatter, model),
      fit(
        x,
        x.map(() => 3),
        model,
      ),
      fit(
        x.map(() => 2),
        scatter,
        model,
      ),
    ])
      expect(trusted(result).length > 0 || /explains nothing|nothing to explain/.test(result.toString())).toBe(true);
  });
});
