import { createPiecewise, declaredValues, type Interpolant, type InterpolantOptions } from "@curvesmith/core";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { bspline, smoothingspline } from "../src/index.js";
import { greatestDifference } from "./curves.js";

const noise = (i: number) => Math.sin(i ** 3);
const range = (count: number, at: (i: number) => number) => Float64Array.from({ length: count }, (_, i) => at(i));
const x = range(60, (i) => (i + 0.4 * noise(i + 7)) / 6);
const weights = range(60, (i) => 1.5 + noise(i + 3));
const grid = range(301, (i) => x[0] + ((x[59] - x[0]) * i) / 300);

function spline(y: Float64Array, options: InterpolantOptions, rows = { x, weights }, plugin: Interpolant = bspline) {
  const result = plugin.build!({ ...rows, y, rows: y.length, scatter: 0 }, declaredValues(plugin, options));
  const on = (pieces: typeof result, places: ArrayLike<number>, derivative = 0) => {
    const values = Float64Array.from(places);
    createPiecewise(pieces).evaluate(values, values, derivative);
    return values;
  };
  return {
    ...result,
    at: (places: ArrayLike<number>, derivative = 0) => on(result, places, derivative),
    varianceAt: (places: ArrayLike<number>) => on(result.variance!()!, places),
  };
}

const inner = (a: Float64Array, b: Float64Array) => a.reduce((sum, value, i) => sum + weights[i] * value * b[i], 0);
const data = fc
  .tuple(fc.nat(999), fc.integer({ min: -3, max: 3 }), fc.integer({ min: -3, max: 3 }))
  .map(([seed, slope, bend]) =>
    x.map((at, i) => slope * at + 0.2 * bend * (at - 4) ** 2 + 3 * Math.sin(at + seed) + noise(i + seed)),
  );
const form = fc.record({ knots: fc.nat(15), degree: fc.integer({ min: 1, max: 5 }) });
const settings = { seed: 19, numRuns: 40 };

test.each([0, 1, 2, 3, 4, 5])("degree %i gives back a polynomial of that degree, also outside the data", (degree) => {
  const polynomial = (at: number) => 2 + (at / 3 - 1) ** degree;
  const found = spline(x.map(polynomial), { knots: [7, 2, 2.5], degree }).at([-1, 2, 4.4, 11]);
  expect(greatestDifference(found, [-1, 2, 4.4, 11].map(polynomial))).toBeLessThan(1e-10);
});

test("a knot that is repeated to the degree holds a corner", () => {
  const corner = (at: number) => Math.abs(at - 4) + at ** 3 / 50;
  expect(greatestDifference(spline(x.map(corner), { knots: [4, 4, 4] }).at(grid), grid.map(corner))).toBeLessThan(
    1e-11,
  );
});

test("the residuals are orthogonal to every spline on the knots, and the leverages add up to numparam", () => {
  const property = fc.property(data, data, form, fc.boolean(), (y, other, given, periodic) => {
    const options = { ...given, periodic };
    const fitted = spline(y, options);
    const residuals = fitted.at(x).map((value, i) => y[i] - value);
    expect(inner(residuals, spline(other, options).at(x))).toBeCloseTo(0, 7);
    expect(fitted.sse).toBeCloseTo(inner(residuals, residuals), 7);
    expect(fitted.numparam).toBe(given.knots + 1 + (periodic ? 0 : given.degree));
    expect(
      inner(
        fitted.varianceAt(x),
        x.map(() => 1),
      ),
    ).toBeCloseTo(fitted.numparam!, 7);
  });
  fc.assert(property, settings);
});

test("a periodic spline meets itself in each derivative below its degree, and repeats", () => {
  const property = fc.property(data, form, fc.boolean(), (y, { knots, degree }, isPenalised) => {
    const { at } = spline(y, { knots: isPenalised ? undefined : knots, degree, periodic: true });
    for (let order = 0; order < degree; order++) expect(at([x[0]], order)[0]).toBeCloseTo(at([x[59]], order)[0], 6);
    expect(at([3 - 2 * (x[59] - x[0])])[0]).toBeCloseTo(at([3])[0], 9);
  });
  fc.assert(property, settings);
});

const signs = { increasing: [1, 1], decreasing: [1, -1], convex: [2, 1], concave: [2, -1] } as const;
const shapes = fc.constantFrom<(keyof typeof signs)[]>(
  ...(["increasing", "decreasing", "convex", "concave"] as const).map((one) => [one]),
  ...(["increasing", "decreasing"] as const).flatMap((one) =>
    [[one, "convex"] as const, [one, "concave"] as const].map((pair) => [...pair]),
  ),
);

test("a shape holds everywhere, and the fit is the projection on the cone of such splines", () => {
  const property = fc.property(
    data,
    fc.array(data, { minLength: 3, maxLength: 3 }),
    form,
    shapes,
    (y, others, given, shape) => {
      const options = { ...given, shape };
      const fitted = spline(y, options);
      for (const [order, sign] of shape.map((one) => signs[one])) {
        expect(Math.min(...fitted.at(grid, order).map((value) => sign * value))).toBeGreaterThan(-1e-8);
      }
      const residuals = fitted.at(x).map((value, i) => y[i] - value);
      expect(inner(residuals, fitted.at(x))).toBeCloseTo(0, 6);
      // The fit of the residuals themselves is the direction that would gain most.
      for (const other of [residuals, ...others])
        expect(inner(residuals, spline(other, options).at(x))).toBeLessThan(1e-6);
    },
  );
  fc.assert(property, { ...settings, numRuns: 100 });
});

describe("without knots", () => {
  const many = (count: number) => ({ x: range(count, (i) => i / count), weights: undefined as never });

  test("it takes as many as a fast wave needs", () => {
    const rows = many(4000);
    const wave = rows.x.map((at) => Math.sin(400 * at));
    const fitted = spline(
      wave.map((value, i) => value + 0.05 * noise(i)),
      {},
      rows,
    );
    expect(greatestDifference(fitted.at(rows.x), wave)).toBeLessThan(0.07);
  });

  test.each([1e-9, 1e-12, 1e-15])("replicates whose x differ by %d are fitted as replicates", (jitter) => {
    const rows = { x: range(120, (i) => Math.floor(i / 20) + jitter * (i % 20)), weights: undefined as never };
    const y = rows.x.map((at, i) => Math.tanh(at - 2.5) + 0.1 * noise(i));
    const fitted = spline(y, {}, rows);
    expect(fitted.numparam).toBeGreaterThan(4);
    expect(fitted.numparam).toBeLessThan(8);
    expect(fitted.varianceAt(rows.x).reduce((sum, value) => sum + value)).toBeCloseTo(fitted.numparam!, 4);
    expect(greatestDifference(fitted.at([0, 2.5, 5]), [-0.987, 0, 0.987])).toBeLessThan(0.1);
  });

  test("two bursts far apart keep their detail, and their leverages", () => {
    const rows = { x: range(200, (i) => (i < 100 ? i : 1e5 + i)), weights: undefined as never };
    const wave = range(200, (i) => Math.sin(i / 10));
    const fitted = spline(
      wave.map((value, i) => value + 0.05 * noise(i)),
      {},
      rows,
    );
    expect(greatestDifference(fitted.at(rows.x), wave)).toBeLessThan(0.07);
    expect(fitted.varianceAt(rows.x).reduce((sum, value) => sum + value)).toBeCloseTo(fitted.numparam!, 4);
  });

  test("a line stays a line, with two degrees of freedom", () => {
    const fitted = spline(
      x.map((at) => 3 - 2 * at),
      {},
    );
    expect(fitted.numparam).toBeCloseTo(2, 6);
    expect(fitted.at([20])[0]).toBeCloseTo(-37, 8);
  });

  test("it keeps a shape, and does not depend on units", () => {
    const y = x.map((at, i) => Math.tanh(2 * (at - 5)) + 0.2 * noise(i));
    const fitted = spline(y, { shape: "increasing" });
    expect(Math.min(...fitted.at(grid, 1))).toBeGreaterThan(-1e-12);
    const rescaled = spline(
      y.map((value) => 1e-9 * value),
      { shape: "increasing" },
      { x: x.map((at) => at * 1e7), weights: weights.map((w) => w * 1e30) },
    );
    expect(
      greatestDifference(
        rescaled.at(grid.map((at) => at * 1e7)).map((value) => 1e9 * value),
        fitted.at(grid),
      ),
    ).toBeLessThan(1e-5);
  });
});

describe.each([bspline, smoothingspline] as Interpolant[])("$name", (plugin) => {
  const y = x.map((at, i) => Math.sin(at) + 0.3 * noise(i));

  test.each([2, 2.01, 7.5, 25])("has the %d degrees of freedom that df asks for", (df) => {
    expect(spline(y, { df }, undefined, plugin).numparam).toBeCloseTo(df, 7);
  });

  test.each([2, 3, 20])(
    "its variance at a row is the leverage over the weight, at df %d and beside nearly tied x",
    (df) => {
      const rows = { x: x.with(31, x[30] + 1e-11), weights };
      const { lambda, varianceAt } = spline(y, { df }, rows, plugin);
      for (const i of [0, 30, 31, 59]) {
        const unit = spline(
          x.map((_, k) => +(k === i)),
          { smoothingParam: { lambda: lambda! } },
          rows,
          plugin,
        );
        expect(varianceAt([rows.x[i]])[0] * weights[i]).toBeCloseTo(unit.at([rows.x[i]])[0], 8);
      }
    },
  );

  test("its variance between and beyond the rows is that of a row of no weight there", () => {
    if (plugin === bspline) {
      // A straight spline goes on as its own tangent.
      const [own, tangent] = (["auto", "linear"] as const).map((extrapolation) =>
        spline(y, { knots: [5], degree: 1, extrapolation }).varianceAt([-3, 14]),
      );
      return expect(greatestDifference(own, tangent)).toBeLessThan(1e-12);
    }
    const places = [-2, (x[20] + 2 * x[21]) / 3, 13];
    const withRows = (column: Float64Array, [a, b, c]: number[]) =>
      Float64Array.of(a, ...column.subarray(0, 21), b, ...column.subarray(21), c);
    const rows = { x: withRows(x, places), weights: withRows(weights, [1e-14, 1e-14, 1e-14]) };
    // Level rows do not bend, so no bias is added to the posterior variance.
    const level = x.map(() => 0);
    const expected = spline(withRows(level, [0, 0, 0]), { smoothingParam: 0.9 }, rows, plugin).varianceAt(places);
    expect(
      greatestDifference(spline(level, { smoothingParam: 0.9 }, undefined, plugin).varianceAt(places), expected),
    ).toBeLessThan(1e-9);
  });
});

test.each([
  [{ knots: [11] }, /knots holds 11, which is not between/],
  [{ knots: [3, 3], degree: 1 }, /more than once/],
  [{ knots: 57 }, /at least 61 different values of x.*at most 56/],
  [{ knots: [3.01, 3.02, 3.03, 3.04, 3.05] }, /Between x = 3.01 and 3.05/],
  [{ shape: ["convex", "concave"] }, /both convex and concave/],
  [{ shape: "increasing", periodic: true }, /is constant/],
  [{ shape: "convex", degree: 0 }, /Steps cannot be convex/],
  [{ df: 1.5 }, /df is 1.5.*from 2 to 32/],
  [{ df: 5, smoothingParam: 0.5 }, /both say how much/],
] as [InterpolantOptions, RegExp][])("%j is refused with the reason", (options, reason) => {
  expect(() => spline(x, options)).toThrow(reason);
});
