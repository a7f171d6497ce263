import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { naturalinterp, smoothingspline } from "../src/index.js";
import { build, greatestDifference, knots, settings } from "./curves.js";
import { reinsch } from "./reinsch.js";
import * as scipy from "./scipy-values.js";

const spline = (x: number[], y: ArrayLike<number>, p?: number | "gcv", weights?: number[]) =>
  build(smoothingspline, x, y, p, weights);
const noise = (i: number) => Math.sin(i ** 3);

function rows(count: number, gap: (i: number) => number) {
  let place = 0;
  const x = Array.from({ length: count }, (_, i) => (place += gap(i)));
  return { x, y: x.map((_, i) => Math.sin((9 * i) / count) + 0.3 * noise(i)) };
}

test.each(scipy.weightedSplines)("it agrees with SciPy at P = $p", ({ p, values }) => {
  expect(greatestDifference(spline(scipy.x, scipy.y, p, scipy.weights).at(scipy.at), values)).toBeLessThan(1e-11);
});

test("it tends to the least-squares line and to the natural spline", () => {
  fc.assert(
    fc.property(knots, ({ x, y }) => {
      const mean = (list: number[]) => list.reduce((sum, value) => sum + value) / list.length;
      const centred = x.map((value) => value - mean(x));
      const slope = mean(centred.map((value, i) => value * y[i])) / mean(centred.map((value) => value * value));
      const between = x.map((value) => value - 0.05);
      const line = between.map((value) => mean(y) + slope * (value - mean(x)));
      const natural = build(naturalinterp, x, y).at(between);
      expect(greatestDifference(spline(x, y, 0).at(between), line)).toBeLessThan(1e-11);
      expect(greatestDifference(spline(x, y, 1e-13).at(between), line)).toBeLessThan(1e-6);
      expect(greatestDifference(spline(x, y, 1 - 1e-13).at(between), natural)).toBeLessThan(1e-6);
      expect(greatestDifference(spline(x, y, 1).at(between), natural)).toBeLessThan(1e-11);
      expect(spline(x, y, 0).numparam).toBe(2);
      expect(spline(x, y, 1)).toMatchObject({ numparam: x.length, sse: 0 });
    }),
    settings,
  );
});

test.each([
  { name: "heavy smoothing of many rows", count: 20_000, gap: () => 1, ps: [1e-14] },
  { name: "nearly tied x", count: 200, gap: (i: number) => (i % 3 === 1 ? 1e-11 : 1), ps: [1e-9, 0.5, 1 - 1e-9] },
  { name: "gaps of twelve orders", count: 200, gap: (i: number) => 1e6 ** noise(i), ps: [1e-20, 1e-6, 0.9] },
  { name: "far-apart clusters", count: 120, gap: (i: number) => (i % 30 ? 1e-3 : 1e6), ps: [1e-25, 1e-16, 1e-9] },
  { name: "Unix time", count: 200, gap: (i: number) => (i ? 60 + 50 * noise(i) : 1.7e9), ps: [1e-12, 1e-5] },
])("it keeps ten digits under $name, with weights of eight orders", ({ count, gap, ps }) => {
  const { x, y } = rows(count, gap);
  const weights = x.map((_, i) => 1e4 ** noise(i + 7));
  for (const p of ps) {
    const { values, slopes, curvatures } = reinsch(x, y, weights, (1 - p) / p);
    const { at } = spline(x, y, p, weights);
    const sharpest = greatestDifference(curvatures, new Float64Array(count));
    const steepest = greatestDifference(slopes, new Float64Array(count));
    expect(greatestDifference(at(x), values), `values at P = ${p}`).toBeLessThan(1e-10);
    expect(greatestDifference(slopes, at(x, 1)) / steepest, `slopes at P = ${p}`).toBeLessThan(1e-11);
    expect(greatestDifference(at(x, 2), curvatures) / sharpest, `curvature at P = ${p}`).toBeLessThan(1e-9);
  }
});

test("a far-off y of almost no weight leaves no rounding in the curve", () => {
  const { x, y } = rows(60, (i) => 1 + noise(i) / 2);
  const weights = x.map(() => 1);
  for (const i of [0, 30, 59]) [y[i], weights[i]] = [1e12, 1e-24];
  expect(greatestDifference(spline(x, y, 0.5, weights).at(x), reinsch(x, y, weights, 1).values)).toBeLessThan(1e-13);
});

test("numparam is the trace of the map from y to the fit, and sse its weighted misses", () => {
  const { x, y, weights } = scipy;
  const leverages = x.map(
    (place, i) =>
      spline(
        x,
        x.map((_, j) => +(i === j)),
        0.3,
        weights,
      ).at([place])[0],
  );
  const { numparam, sse, at } = spline(x, y, 0.3, weights);
  expect(numparam).toBeCloseTo(
    leverages.reduce((sum, value) => sum + value),
    11,
  );
  expect(sse).toBeCloseTo(
    at(x).reduce((sum, value, i) => sum + weights[i] * (y[i] - value) ** 2, 0),
    11,
  );
});

test("the default gives one curve in any units of x, even where P rounds to 1", () => {
  const { x, y } = rows(50, (i) => 1 + noise(i) / 2);
  const tiny = x.map((value) => value * 1e-9);
  expect(spline(tiny, y).smoothingParam).toBe(1);
  expect(greatestDifference(spline(tiny, y).at(tiny), spline(x, y).at(x))).toBeLessThan(1e-12);
});

test("the default gives one curve in any units of x, y and the weights", () => {
  const unit = fc.integer({ min: -30, max: 30 }).map((power) => 10 ** power);
  fc.assert(
    fc.property(knots, unit, unit, unit, ({ x, y }, xUnit, yUnit, weightUnit) => {
      const times = (list: number[], factor: number) => list.map((value) => value * factor);
      const weights = x.map((_, i) => 3 ** noise(i));
      const moved = spline(times(x, xUnit), times(y, yUnit), undefined, times(weights, weightUnit));
      const values = moved.at(times(x, xUnit)).map((value) => value / yUnit);
      expect(greatestDifference(values, spline(x, y, undefined, weights).at(x))).toBeLessThan(1e-9);
    }),
    settings,
  );
});

test("the default P is 1/(1 + h^3/9) on even, unweighted x", () => {
  const { x, y } = rows(12, () => 10);
  expect(spline(x, y).smoothingParam).toBeCloseTo(1 / (1 + 1000 / 9), 14);
});

test("the default keeps the shape of doses that are spaced by logarithms", () => {
  const x = Array.from({ length: 13 }, (_, i) => 10 ** (i / 2 - 9));
  const y = x.map((dose) => 100 / (1 + 1e-6 / dose));
  expect(greatestDifference(spline(x, y).at(x), y)).toBeLessThan(2);
});

test("P = 1 passes through knots that span forty orders of magnitude", () => {
  const x = Array.from({ length: 41 }, (_, i) => 10 ** (i - 40));
  const y = x.map((_, i) => noise(i));
  expect([...spline(x, y, 1).at(x)]).toEqual(y);
});

test("x so large that the cubics would underflow is refused", () => {
  expect(() => spline([1e120, 2e120, 4e120], [1, 3, 2])).toThrow(/normalize/);
});

describe("gcv", () => {
  const x = Array.from({ length: 60 }, (_, i) => i + 0.4 * Math.sin(i * i));
  const y = x.map((value, i) => Math.sin(value / 6) + 0.3 * noise(i));
  const score = ({ sse, numparam }: { sse?: number; numparam?: number }) => (60 * sse!) / (60 - numparam!) ** 2;

  test("scores no worse than SciPy's choice, or than any other P", () => {
    const chosen = spline(x, y, "gcv");
    expect(score(chosen)).toBeLessThanOrEqual(scipy.gcvScore * (1 + 1e-10));
    for (let power = -6; power < 9; power += 0.05) {
      expect(score(chosen)).toBeLessThanOrEqual(score(spline(x, y, 1 / (1 + 10 ** power))) * (1 + 1e-10));
    }
    expect(greatestDifference(spline(x, y, chosen.smoothingParam).at(x), chosen.at(x))).toBeLessThan(1e-12);
  });

  test.each([1e-12, 1e-3, 1e12])("gives the same curve with x, y and the weights in units of %d", (unit) => {
    const scaled = (list: number[]) => list.map((value) => value * unit);
    const chosen = spline(
      scaled(x),
      scaled(y),
      "gcv",
      x.map(() => 1 / unit),
    );
    const expected = spline(x, y, "gcv");
    expect(greatestDifference(chosen.at(scaled(x)), scaled([...expected.at(x)])) / unit).toBeLessThan(1e-6);
    expect(chosen.lambda! / expected.lambda! / unit ** 2).toBeCloseTo(1, 3);
  });

  test("takes the line for points on a line, and follows data that have no noise", () => {
    expect(
      spline(
        x,
        x.map((value) => 3 - value / 7),
        "gcv",
      ).numparam,
    ).toBe(2);
    const exact = x.map((value) => Math.sin(value / 3));
    expect(spline(x, exact, "gcv").numparam).toBeCloseTo(58, 4);
    expect(greatestDifference(spline(x, exact, "gcv").at(x), exact)).toBeLessThan(2e-4);
    expect(score(spline(x, exact, "gcv"))).toBeLessThan(score(spline(x, exact, 0.99)));
  });
});

test("one enormous weight pins its own knot, and leaves the rest smoothed", () => {
  const [first, , third] = spline([1, 2, 3, 4], [1, 2, 1, 3], undefined, [1, 1, 1e100, 1]).at([1, 2, 3]);
  expect(third).toBeCloseTo(1, 12);
  expect(first).toBeGreaterThan(1.1);
});
