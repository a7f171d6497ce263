import fc from "fast-check";
import { expect, test } from "vitest";
import {
  chiSquareCdf,
  chiSquareQuantile,
  fCdf,
  fQuantile,
  intervalFactor,
  normalCdf,
  normalQuantile,
  tCdf,
  tQuantile,
} from "../src/index.js";

test.each([
  ["tQuantile(0.975, 1)", tQuantile(0.975, 1), 12.706204736174694],
  ["tQuantile(0.975, 7.751)", tQuantile(0.975, 7.751), 2.3189626393751444],
  ["tQuantile(0.0001, 0.3)", tQuantile(0.0001, 0.3), -647878542583.0853],
  ["tQuantile(0.6, 30)", tQuantile(0.6, 30), 0.2556053649519128],
  ["tQuantile(0.9999, 100000.0)", tQuantile(0.9999, 100000.0), 3.7191543826413724],
  ["tCdf(-3, 3.7)", tCdf(-3, 3.7), 0.022062942805759336],
  ["tCdf(1.7, 1000)", tCdf(1.7, 1000), 0.9552790565203799],
  ["tCdf(-30, 2)", tCdf(-30, 2), 0.0005546313409798295],
  ["fQuantile(0.95, 3, 18)", fQuantile(0.95, 3, 18), 3.1599075898007243],
  ["fQuantile(0.025, 2.5, 7.751)", fQuantile(0.025, 2.5, 7.751), 0.04637894854139946],
  ["fQuantile(0.9999, 200, 1000)", fQuantile(0.9999, 200, 1000), 1.474412088347785],
  ["fCdf(0.5, 8, 3.7)", fCdf(0.5, 8, 3.7), 0.1889909338664085],
  ["fCdf(1.7, 200, 30)", fCdf(1.7, 200, 30), 0.9573533017196891],
  ["chiSquareQuantile(0.95, 4)", chiSquareQuantile(0.95, 4), 9.487729036781154],
  ["chiSquareQuantile(1e-12, 7.751)", chiSquareQuantile(1e-12, 7.751), 0.0034683950368374216],
  ["chiSquareQuantile(0.3, 100000.0)", chiSquareQuantile(0.3, 100000.0), 99764.99850203609],
  ["chiSquareCdf(10, 30)", chiSquareCdf(10, 30), 0.00022625367617675488],
  ["normalCdf(-10)", normalCdf(-10), 7.61985302416047e-24],
  ["normalQuantile(0.975)", normalQuantile(0.975), 1.959963984540054],
  ["normalQuantile(1e-12)", normalQuantile(1e-12), -7.034483825301131],
])("%s agrees with SciPy to 13 digits", (_, value, scipy) => {
  expect(Math.abs(value / scipy - 1)).toBeLessThan(1e-13);
});

test("the tail of F keeps its digits at fifty million degrees of freedom", () => {
  // With 4 degrees of freedom above, the tail has a closed form.
  const [x, dfe] = [3, 5e7];
  const ratio = (4 * x) / dfe;
  const exact = Math.exp((-dfe / 2) * Math.log1p(ratio)) * (1 + ((dfe / 2) * ratio) / (1 + ratio));
  expect(Math.abs(fCdf(x, 4, dfe, "upper") / exact - 1)).toBeLessThan(1e-13);
});

test("a quantile inverts its distribution function in either tail", () => {
  const degrees = fc.double({ min: 0.5, max: 1e4, noNaN: true });
  const tails = fc.constantFrom("lower" as const, "upper" as const);
  fc.assert(
    fc.property(fc.double({ min: 1e-15, max: 0.999, noNaN: true }), degrees, degrees, tails, (p, k, dfe, tail) => {
      expect(fCdf(fQuantile(p, k, dfe, tail), k, dfe, tail) / p).toBeCloseTo(1, 11);
    }),
    { seed: 2, numRuns: 300 },
  );
});

test("interval factors are t, Scheffé's, and their limits for a known sigma", () => {
  expect(intervalFactor(0.95, 18)).toBeCloseTo(tQuantile(0.975, 18), 13);
  expect(intervalFactor(0.95, Infinity)).toBeCloseTo(1.959963984540054, 13);
  expect(intervalFactor(0.95, Infinity, 2)).toBeCloseTo(Math.sqrt(-2 * Math.log(0.05)), 13);
  expect(intervalFactor(0.95, 0)).toBeNaN();
});

test("the ends and the middle of a distribution are exact, and nonsense is NaN", () => {
  expect([0, 0.5, 1, 2, NaN].map((p) => tQuantile(p, 5))).toEqual([-Infinity, 0, Infinity, NaN, NaN]);
  expect([-Infinity, 0, Infinity, NaN].map((x) => tCdf(x, 5))).toEqual([0, 0.5, 1, NaN]);
});
