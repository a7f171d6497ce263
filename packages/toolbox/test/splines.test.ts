import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { fit, type FitOptions, loadFit, smooth } from "../src/index.js";

const noise = (i: number) => Math.sin(i ** 3);
const range = (count: number, at: (i: number) => number) => Array.from({ length: count }, (_, i) => at(i));
const x = range(40, (i) => i / 4 + 0.1 * noise(i + 5));
const y = x.map((at, i) => Math.sin(at) + 0.2 * noise(i));
const v = range(40, (i) => 3 * noise(i + 50));
const weights = range(40, (i) => 1.5 + noise(i + 9));
const places = [-2, 1, 4.4, 9, 13];
const closeTo = (values: ArrayLike<number>, digits = 9) => Array.from(values, (value) => expect.closeTo(value, digits));

describe("bspline", () => {
  test.each<FitOptions>([{ weights }, { sigma: 0.2 }])(
    "has the bands and solutions of the same model in powers, with %#",
    (options) => {
      const spline = fit(x, y, "bspline", { ...options, knots: [5] });
      const powers = fit(x, y, { terms: ["1", "x", "x^2", "x^3", "max(x - 5, 0)^3"] }, options);
      for (const band of [{}, { interval: "functional", simultaneous: true } as const]) {
        expect([...spline.predint(places, band).upper]).toEqual(closeTo(powers.predint(places, band).upper));
      }
      expect(Object.values(spline.solve(-0.2)[0])).toEqual(closeTo(Object.values(powers.solve(-0.2)[0])));
      // The first coefficient is the curve at the least x.
      const { lower, upper } = powers.predint(x[0], { interval: "functional", level: 0.9 });
      expect(spline.confint(0.9).c1).toEqual(closeTo([lower, upper]));
    },
  );

  test("takes its knots in the caller's x, also when that is normalised", () => {
    const [plain, normalised] = [false, true].map((normalize) => fit(x, y, "bspline", { knots: [3, 6], normalize }));
    expect([...normalised.predint(places).lower]).toEqual(closeTo(plain.predint(places).lower));
  });

  describe("with a period", () => {
    // Four days of hours, from 06:00, in days. The last row is an hour short of a whole period.
    const days = range(96, (i) => (i + 6) / 24);
    const signal = days.map((day, i) => Math.sin(2 * Math.PI * day) + 0.1 * noise(i));
    const given = range(96, (i) => 1.5 + noise(i + 9));

    test.each([false, true])("is the fit to the rows laid over one period, with normalize %s", (normalize) => {
      const folded = days.map((_, i) => (i === 24 ? 1.25 : ((i % 24) + 6) / 24));
      for (const options of [{}, { knots: 5 }, { knots: [0.5, 0.8, 1.1] }]) {
        const spline = fit(days, signal, "bspline", { ...options, weights: given, period: 1, normalize });
        const byHand = fit(folded, signal, "bspline", { ...options, weights: given, periodic: true });
        const band = { interval: "functional" } as const;
        expect([...loadFit(spline.toJSON()).predint(places, band).upper]).toEqual(
          closeTo(byHand.predint(places, band).upper, 5),
        );
        expect(spline.gof.sse).toBeCloseTo(byHand.gof.sse, 5);
        expect(spline.toString()).toContain("with period 1\n");
      }
    });

    test("has its solutions in every period of the data or of a domain, and no others", () => {
      const solutions = (count: number, domain?: [number, number]) =>
        fit(days.slice(0, count), signal.slice(0, count), "bspline", { period: 1 })
          .solve(0, { domain })
          .map((found) => found.x);
      expect(solutions(96)).toEqual(closeTo([0.5, 1, 1.5, 2, 2.5, 3, 3.5, 4], 1));
      expect(solutions(16)).toEqual(closeTo([0.5], 1));
      expect(solutions(96, [-30.25, 0.25])).toHaveLength(61);
    });

    test("refuses one that puts all rows at one place", () => {
      expect(() => fit(days, signal, "bspline", { period: 1 / 24 })).toThrow(/every x is at the same place/);
    });
  });

  test("a monotone curve has one x for each y that it passes, and a level stretch gives its ends", () => {
    const property = fc.property(
      fc.nat(999),
      fc.integer({ min: 1, max: 99 }),
      fc.option(fc.nat(12), { nil: undefined }),
      (seed, share, knots) => {
        const steps = x.map((at, i) => Math.tanh(3 * (at - 5)) + 0.2 * noise(i + seed));
        const curve = fit(x, steps, "bspline", { knots, shape: "increasing" });
        const [low, high] = curve.evaluate([x[0], x[39]]);
        const wanted = low + ((high - low) * share) / 100;
        const [found, ...others] = curve.solve(wanted);
        expect(others).toEqual([]);
        expect(curve.evaluate(found.x)).toBeCloseTo(wanted, 12);
        expect(found.lower < found.x && found.x < found.upper).toBe(true);
        for (const end of [low, high]) expect(curve.solve(end).length).toBeOneOf([1, 2]);
      },
    );
    fc.assert(property, { seed: 19, numRuns: 40 });
  });

  test("a periodic curve's integral counts whole periods", () => {
    const curve = fit(x, y, "bspline", { knots: 5, periodic: true });
    const period = x[39] - x[0];
    expect(curve.integrate(3 + 2 * period, 1 - period)).toBeCloseTo(
      3 * curve.integrate(x[39], x[0]) + curve.integrate(3, 1),
      10,
    );
  });
});

test.each([
  ["auto", [1, 16], [-2, 8], 65 / 3],
  ["linear", [0, 15], [0, 6], 21],
  ["nearest", [0, 9], [0, 0], 18],
  ["none", [NaN, NaN], [NaN, NaN], NaN],
] as const)(
  "extrapolation %s sets the value, slope and integral outside the data only",
  (extrapolation, values, slopes, area) => {
    const curve = fit([0, 1, 2, 3], [0, 1, 4, 9], "cubicinterp", { extrapolation });
    const rounded = (list: ArrayLike<number>) => Array.from(list, (value) => Number(value.toFixed(9)) + 0);
    expect(rounded(curve.evaluate([-1, 4, 0, 3, NaN]))).toEqual([...values, 0, 9, NaN]);
    expect(rounded(curve.differentiate([-1, 4, 3]))).toEqual([...slopes, 6]);
    expect(rounded([curve.integrate(4, -1), curve.integrate(3, 0)])).toEqual(rounded([area, 9]));
  },
);

test.each<[string, FitOptions]>([
  ["bspline", { knots: [3, 6], degree: 2, shape: ["convex"] }],
  ["bspline", { periodic: true }],
  ["smoothingspline", { df: 6, extrapolation: "linear" }],
  ["loess", { span: 0.5 }],
])("%s with %j is saved with its bands", (model, options) => {
  const made = fit(x, y, model, { ...options, weights });
  for (const loaded of [loadFit(JSON.stringify(made)), loadFit(JSON.stringify(made), { x, y, weights })]) {
    expect(loaded.predint(places)).toEqual(made.predint(places));
    expect(String(loaded)).toBe(String(made));
    expect(loaded.toJSON()).toEqual(made.toJSON());
  }
});

describe("local regression", () => {
  // From R's loess, with span = 0.5, surface = "direct" and statistics = "exact".
  test.each([
    [
      "lowess",
      [0.6908987675592, -0.6234654723936],
      0.1162663290504,
      0.3723511042477,
      35.1856152553451,
      -0.3607494146499,
    ],
    ["loess", [0.8855619292981, -0.9266883423968], 0.0533247274327, 0.1630934587427, 32.4607677176472, -0.76797821633],
  ])("%s has R's values, standard error and residual scale", (model, values, error, rmse, dfe, onSurface) => {
    const curve = fit(x, y, model, { span: 0.5 });
    expect([...curve.evaluate([1, 4.4]), curve.gof.rmse, curve.gof.dfe]).toEqual(closeTo([...values, rmse, dfe]));
    const { value, upper } = fit(x, y, model, { span: 0.5, sigma: rmse }).predint(1, { interval: "functional" });
    expect(upper - value).toBeCloseTo(1.959963984540054 * error, 9);
    expect(fit({ u: x, v }, y, model, { span: 0.5, weights }).evaluate({ u: 4.4, v: 0.3 })).toBeCloseTo(onSurface, 9);
  });

  test.each(["lowess", "loess"])("%s is the smoother at the rows, also where they are tied", (method) => {
    const tied = x.map(Math.round).reverse();
    expect([...fit(tied, y, method, { span: 15 / 40 }).evaluate(tied)]).toEqual(
      closeTo(smooth(y, { x: tied, method, span: 15 })),
    );
  });

  test("its slopes are those of its values, and it gives back a quadratic", () => {
    const point = fc.tuple(fc.nat(999), fc.constantFrom("lowess", "loess"), fc.constantFrom(0.3, 0.6, 1));
    const property = fc.property(point, ([seed, model, span]) => {
      const [u0, v0, h] = [5 + 6 * noise(seed + 2), 3 * noise(seed + 99), 1e-7];
      const surface = fit({ u: x, v }, y, model, { span, weights });
      const [left, right, below, above] = surface.evaluate({
        u: [u0 - h, u0 + h, u0, u0],
        v: [v0, v0, v0 - h, v0 + h],
      });
      expect(Object.values(surface.gradient({ u: u0, v: v0 }))).toEqual(
        closeTo([(right - left) / (2 * h), (above - below) / (2 * h)], 5),
      );
      const curve = fit(x, y, model, { span, weights });
      expect(curve.differentiate(u0)).toBeCloseTo((curve.evaluate(u0 + h) - curve.evaluate(u0 - h)) / (2 * h), 4);
      const quadratic = (a: number, b: number) => 1 + a * b - b * b + a;
      const exact = fit(
        { u: x, v },
        x.map((at, i) => quadratic(at, v[i])),
        "loess",
        { span },
      );
      expect(exact.evaluate({ u: u0, v: v0 })).toBeCloseTo(quadratic(u0, v0), 7);
    });
    fc.assert(property, { seed: 20, numRuns: 25 });
  });

  test.each(["lowess", "loess"])("the integral and second derivative of %s are those of its values", (model) => {
    const curve = fit(x, y, model, { weights });
    const values = curve.evaluate(range(40_000, (i) => -2 + (14 * (i + 0.5)) / 40_000));
    expect(curve.integrate([12], -2)[0]).toBeCloseTo((14 * values.reduce((sum, value) => sum + value)) / 40_000, 6);
    const [before, at, after] = curve.evaluate([4.4 - 1e-4, 4.4, 4.4 + 1e-4]);
    expect(curve.differentiate(4.4, 2)).toBeCloseTo((before - 2 * at + after) / 1e-8, 3);
  });

  test("the band of a large window, from pooled rows, is that of the rows to four digits", () => {
    const skewed = range(1000, (i) => Math.exp(3 * noise(i) * noise(i + 1)));
    // With one row of 1 and the rest 0, the fit is that row's share. The shares' squares add up to the variance.
    const options = { span: 0.6, sigma: 1 };
    const shares = skewed.map((_, k) =>
      fit(
        skewed,
        range(1000, (i) => +(i === k)),
        "lowess",
        options,
      ).evaluate(12),
    );
    const { value, upper } = fit(skewed, skewed, "lowess", options).predint(12, { interval: "functional" });
    expect((upper - value) / 1.959963984540054 / Math.hypot(...shares)).toBeCloseTo(1, 4);
  });

  test("windows that only return the data get a warning", () => {
    expect(fit(x, y, "loess", { span: 0.1 }).warnings.map(({ code }) => code)).toEqual(["small-span"]);
  });
});

test("a spline that all but passes through the rows has bands only with sigma", () => {
  const wide = x.map((at) => 1000 * at);
  const curve = fit(wide, y, "smoothingspline", { smoothingParam: 0.9 });
  expect([curve.hasBands, loadFit(curve.toJSON()).hasBands]).toEqual([false, false]);
  expect(() => curve.predint(wide[3])).toThrow(/leaves no scatter.*Smooth more, or give sigma/);
  const known = fit(wide, y, "smoothingspline", { smoothingParam: 0.9, sigma: 0.1 });
  expect(known.predint(wide[3], { interval: "functional" }).upper).toBeCloseTo(y[3] + 0.196, 4);
  expect(fit([0, 1, 5], [0, 2, 1], "smoothingspline").hasBands).toBe(true);
});
