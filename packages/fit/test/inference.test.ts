import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { fit } from "@curvesmith/toolbox";
import { expectClose, noise, sample } from "./support.js";

type Options = Parameters<typeof sample>[1];
function fitted(curve: (x: number) => number, model: string, options?: Options) {
  const { x, y } = sample(curve, options);
  return fit(x, y, model);
}
const decay = (x: number) => 5 * Math.exp(-x / 2.5) + 1;

test.each(["asymptotic", "profile", "bootstrap"] as const)(
  "an amplitude that overflows has an open %s interval",
  (method) => {
    const { x, y } = sample(decay);
    const result = fit(
      x.map((t) => t + 1.7e9),
      y,
      "decay1",
    );
    expect(result.confint(0.95, { method, samples: 20 }).a1).toEqual([-Infinity, Infinity]);
  },
);

test("the profile scales with a y of 1e140", () => {
  const { x, y } = sample(decay);
  const [plain, huge] = [1, 1e140].map(
    (unit) =>
      fit(
        x,
        y.map((value) => value * unit),
        "decay1",
      ).confint(0.95, { method: "profile" }).a1,
  );
  expectClose(
    huge.map((end) => end / 1e140),
    plain,
    1e-7,
  );
});

test.each([
  ["exact rows", sample(() => 2, { size: 0 }), "off"],
  ["as many rows as coefficients", { x: [1, 2], y: [1, 3] }, "off"],
  ["a robust fit with less scatter", sample((x) => x, { count: 100 }), "bisquare"],
] as const)("with sigma, the bootstrap of %s is as wide as sigma asks", (_, { x, y }, robust) => {
  const result = fit(x, y, "poly1", { sigma: 1, robust });
  const width = ([lower, upper]: number[]) => upper - lower;
  expectClose(
    [width(result.confint(0.95, { method: "bootstrap", samples: 400 }).p1)],
    [width(result.confint().p1)],
    0.25,
  );
});

describe("solve", () => {
  test("finds the crossing of a curve on a baseline a trillion times its height", () => {
    const { x, y } = sample(decay);
    const [low, high] = [0, 1e12].map((base) =>
      fit(
        x,
        y.map((value) => value + base),
        "decay1",
      ).solve(base + 3),
    );
    expectClose(
      high.map((root) => root.x),
      [low[0].x],
      1e-3,
    );
  });

  const roots = (curve: (x: number) => number, model: string, y: number, options?: Options) =>
    fitted(curve, model, { size: 0, from: -2, to: 3, ...options })
      .solve(y)
      .map(({ x }) => x);

  test("finds every root of a wave", () => {
    const all = Array.from({ length: 31 }, (_, k) => ((k + 1) * Math.PI - 0.5) / 10);
    expectClose(
      roots((x) => Math.sin(10 * x + 0.5), "sin1", 0, { count: 200, from: 0, to: 10 }),
      all,
      1e-12,
    );
  });

  test("tells apart two close roots, counts a touch once, and finds none in a near miss", () => {
    const parabola = (x: number) => (x - 0.7) ** 2;
    expectClose(roots(parabola, "poly2", 1e-10), [0.69999, 0.70001], 1e-9);
    expectClose(roots(parabola, "poly2", 0), [0.7], 1e-7);
    expect(roots(parabola, "poly2", -1e-9)).toEqual([]);
  });

  test("counts a multiple root once, though rounding crosses it many times", () => {
    expect(roots((x) => x ** 3, "poly3", 0)).toEqual([expect.closeTo(0, 4)]);
    expect(roots((x) => (x - 0.7) ** 4, "poly4", 0)).toEqual([expect.closeTo(0.7, 3)]);
  });

  test("includes the ends of the range, and nothing beyond", () => {
    const line = (x: number) => x / 3 + 0.1;
    expect([-2, 3, 3.001].map((x) => roots(line, "poly1", line(x)))).toEqual([
      [expect.closeTo(-2, 12)],
      [expect.closeTo(3, 12)],
      [],
    ]);
  });

  test("takes neither a pole nor a tail that underflows for a root", () => {
    expect(roots((x) => 1 / (x - 0.3), "rat01", 0)).toEqual([]);
    expectClose(
      roots((x) => 1 / (x - 0.3), "rat01", 1e6),
      [0.300001],
      1e-10,
    );
    expect(roots((x) => Math.exp(-x * x), "gauss1", 0, { count: 200, to: 60 })).toEqual([]);
  });

  test("puts its bounds where the band crosses y", () => {
    const result = fitted(decay, "decay1");
    fc.assert(
      fc.property(
        fc.double({ min: 1.6, max: 5.5, noNaN: true }),
        fc.constantFrom("functional", "observation"),
        (y, interval) => {
          const [{ x, lower, upper }] = result.solve(y, { interval });
          const band = result.predint([x, lower, upper], { interval });
          expectClose([band.value[0], band.lower[1], band.upper[2]], [y, y, y], 1e-12);
        },
      ),
      { seed: 1, numRuns: 20 },
    );
  });

  test("leaves a side open where the band never lets go of y", () => {
    const [{ lower, upper }] = fitted(decay, "decay1", { size: 0.2 }).solve(1.25, { interval: "observation" });
    expect([lower > 0, upper]).toEqual([true, Infinity]);
  });
});

describe("derived", () => {
  const parabola = (t: number) => (t - 4) ** 2 + 1;

  test.each([
    ["poly2", parabola, "p3 - p2^2/(4*p1)"],
    ["poly2", parabola, "sqrt(p2^2 - 4*p1*(p3 - 5))/p1"],
    ["a*x^2 + b*x + c", parabola, "c - b^2/(4*a)"],
    ["poly4", Math.sin, "p1*(T + 5)^4 + p2*(T + 5)^3 + p3*(T + 5)^2 + p4*(T + 5) + p5"],
    ["sin1", (t: number) => Math.sin(2 * t + 1), "sin(b1*T + c1)"],
    ["gauss1", (t: number) => Math.exp(-((t - 4) ** 2)), "b1 + c1 - T"],
  ])("of %s keeps its digits on Unix time T, where terms cancel", (model, curve, text) => {
    const { x, y } = sample(curve, { count: 41 });
    const [near, far] = [0, 1.7e9].map((origin) =>
      fit(
        x.map((t) => t + origin),
        y,
        model,
      ).derived(text.replaceAll("T", String(origin))),
    );
    expect(Math.abs(far.value - near.value)).toBeLessThan(1e-4 * near.standardError);
    expectClose([far.standardError], [near.standardError], 1e-4);
  });

  test("counts as error the digits that a function of doubles loses", () => {
    const result = fitted((t) => parabola(t - 1.7e9), "poly2", { from: 1.7e9, to: 1.7e9 + 10 });
    const { lower, upper } = result.derived(({ p1, p2, p3 }) => p3 - p2 ** 2 / (4 * p1));
    expect([lower < 1, upper > 1]).toEqual([true, true]);
  });

  test("the rate of two peaks in Unix time has the error that it has near 0", () => {
    const { x, y } = sample((t) => 3 * Math.exp(-4 * (t - 4) ** 2) + 2 * Math.exp(-4 * (t - 6) ** 2), { count: 81 });
    const [near, far] = [0, 1.7e9].map((origin) =>
      fit(
        x.map((t) => t + origin),
        y,
        "gauss2",
      ).derived("1/(b2 - b1)"),
    );
    expectClose([far.standardError], [near.standardError], 1e-4);
  });

  test("gives the functional band for the curve's own formula, though its terms cancel", () => {
    const result = fitted((x) => (x - 2000) ** 2, "poly3", { from: 1990, to: 2020, size: 1 });
    const { lower, upper } = result.derived("p1*2005^3 + p2*2005^2 + p3*2005 + p4");
    const band = result.predint(2005, { interval: "functional" });
    expectClose([lower, upper], [band.lower, band.upper], 1e-8);
  });

  test("takes a model's quantities by name, with their correlation", () => {
    const result = fitted((x) => Math.exp(-((x - 3) ** 2)) + 2 * Math.exp(-((x - 6) ** 2)), "gauss2");
    const [byName, spelled] = [result.derived("area1/area2"), result.derived("a1*c1/(a2*c2)")];
    expectClose([byName.lower, byName.upper], [spelled.lower, spelled.upper], 1e-9);
  });

  test("is not spoilt by a coefficient that is out of range, unless it uses it", () => {
    const result = fitted((x) => Math.exp((x - 1.7e9) / 5), "exp1", { from: 1.7e9, to: 1.7e9 + 10 });
    expectClose([result.derived("1/b").standardError], [result.standardErrors.b / result.coefficients.b ** 2], 1e-10);
    expect(result.derived("2*a").standardError).toBe(Infinity);
  });
});

describe.each(["profile", "bootstrap"] as const)("%s intervals", (method) => {
  const options = { method, samples: 400 };
  const { x, y } = sample(decay);

  test.each([{}, { sigma: 0.1 }, { robust: "bisquare" as const }, { sigma: 0.05, sigmaX: 0.01 }])(
    "are near the asymptotic ones for a well determined fit with %o",
    (settings) => {
      const result = fit(x, y, "decay1", settings);
      const [[lower, upper], [low, high]] = [result.confint(0.95, options).tau1, result.confint().tau1];
      expect(Math.abs(lower - low) + Math.abs(upper - high)).toBeLessThan(0.2 * (high - low));
    },
  );

  test("are infinite on the side that the data leave open", () => {
    const result = fitted((t) => (10 * t) / (200 + t), "michaelis", { count: 16, size: 0.02, seed: 2 });
    const { vmax, km } = result.confint(0.95, options);
    expect([vmax[1], km[1]]).toEqual([Infinity, Infinity]);
    expect(km[0]).toBeGreaterThan(10);
  });

  test("stop at a bound, and are NaN for a fixed coefficient", () => {
    const limit = fit(x, y, "decay1", { fixed: { c: 1 } }).coefficients.tau1 + 0.002;
    const { tau1, c } = fit(x, y, "decay1", { fixed: { c: 1 }, upper: { tau1: limit } }).confint(0.95, options);
    expect([tau1[1], c]).toEqual([limit, [NaN, NaN]]);
  });

  test("give the same rate in Unix time", () => {
    const shifted = x.map((t) => 1.7e9 + 3600 * t);
    const perHour = fit(shifted, y, "exp1")
      .confint(0.95, options)
      .b.map((b) => 3600 * b);
    expectClose(perHour, fit(x, y, "exp1").confint(0.95, options).b, 1e-6);
  });

  test("keep a phase near π in one piece", () => {
    const [lower, upper] = fitted((t) => Math.sin(3 * t + Math.PI), "sin1").confint(0.95, options).c1;
    expect(upper - lower).toBeGreaterThan(0.03);
    expect(upper - lower).toBeLessThan(0.15);
  });
});

test("the bootstrap gives the same bits for one seed, and others for another", () => {
  const result = fitted(decay, "decay1");
  const [first, again, other] = [7, 7, 8].map((seed) =>
    result.confint(0.9, { method: "bootstrap", seed, samples: 50 }),
  );
  expect(again).toEqual(first);
  expect(other).not.toEqual(first);
});

describe("the report's notes", () => {
  test("place an outlier by its own x, also when that is normalized or a date", () => {
    const { y } = sample(decay, { count: 30 });
    y[20] += 1;
    const noteFor = (...[x, options]: [Parameters<typeof fit>[0], Parameters<typeof fit>[3]?]) =>
      fit(x, y, "decay1", options).diagnostics.notes[0];
    expect(
      noteFor(
        y.map((_, i) => i / 3),
        { normalize: true, sigma: 0.05 },
      ),
    ).toContain("at x = 6.667: check the data, or use a robust");
    expect(noteFor(y.map((_, i) => 1.7e9 + i))).toContain("at x = 1700000020:");
    expect(noteFor(y.map((_, i) => new Date(Date.UTC(2024, 0, 1 + i))))).toContain("at x = 2024-01-21:");
  });

  const notes = (...args: Parameters<typeof fitted>) => fitted(...args).diagnostics.notes.join();

  test("tell of a pattern, even in ten rows", () => {
    expect(String(fitted((x) => x * x, "poly1", { count: 10 }))).toContain("clear pattern");
  });

  test("tell when the model explains nothing", () => {
    for (const model of ["poly1", "gauss1", "sin1"]) expect(notes(() => 0, model)).toContain("explains nothing");
    expect(notes(() => 0.1, "poly1", { size: 0 })).toContain("y is constant");
  });

  test("tell when sigma is too small", () => {
    const { x, y } = sample(decay);
    expect(fit(x, y, "decay1", { sigma: 0.02 }).diagnostics.notes.join()).toContain("times sigma");
  });

  test("stay quiet on exact data, and on 99 in 100 sound fits", () => {
    expect(notes(decay, "decay1", { size: 0 }) + notes((x) => x ** 3 / 7, "poly3", { size: 0 })).toBe("");
    const seeds = Array.from({ length: 500 }, (_, seed) => seed);
    expect(
      seeds.filter((seed) => notes(Math.abs, "poly1", { seed, count: 8 + (seed % 60) })).length,
    ).toBeLessThanOrEqual(5);
  });
});

describe("errors in x", () => {
  const { x, y } = sample((t) => 2 * t + 1, { size: 0.5 });
  const next = noise(9);
  const measured = x.map((t) => t + 0.5 * next());

  test("give the same line when x and y change places, in any units", () => {
    fc.assert(
      fc.property(fc.integer({ min: -12, max: 12 }), (power) => {
        const unit = 10 ** power;
        const scaled = measured.map((t) => t * unit);
        const forth = fit(scaled, y, "poly1", { sigmaX: 0.5 * unit, sigma: 0.3 });
        const back = fit(y, scaled, "poly1", { sigmaX: 0.3, sigma: 0.5 * unit });
        expectClose([forth.coefficients.p1 * back.coefficients.p1, forth.gof.sse / back.gof.sse], [1, 1], 1e-10);
      }),
      { seed: 1, numRuns: 15 },
    );
  });

  test("of 0 give ordinary least squares", () => {
    const [plain, exact] = [fit(x, y, "power2"), fit(x, y, "power2", { sigmaX: 0, weights: x.map(() => 1) })];
    expectClose(Object.values(exact.confint()).flat(), Object.values(plain.confint()).flat(), 1e-8);
  });

  test("need no start values for two peaks", () => {
    const peaks = sample((t) => 2 * Math.exp(-((t - 3) ** 2)) + Math.exp(-((t - 7) ** 2)), { count: 80 });
    const result = fit(
      peaks.x.map((t) => t + 0.1 * next()),
      peaks.y,
      "gauss2",
      { sigmaX: 0.1, sigma: 0.05 },
    );
    expectClose(Object.values(result.coefficients), [2, 3, 1, 1, 7, 1], 0.02);
    expect(result.warnings).toEqual([]);
  });
});

test("sigmaX is refused without the error of y", () => {
  expect(() => fit([1, 2, 3], [2, 4, 7], "poly1", { sigmaX: 0.1 })).toThrow(/sigmaX needs the error of y/);
});

test("the bootstrap on five rows is about as wide as Student's interval, not as the normal one", () => {
  const line = fit([1, 2, 3, 4, 5], [2.1, 3.9, 6.3, 7.7, 10.1], "poly1");
  const width = (method?: "bootstrap") => line.confint(0.95, { method }).p1.reduce((lower, upper) => upper - lower);
  expect(width("bootstrap") / width()).toBeGreaterThan(0.85);
  expect(width("bootstrap") / width()).toBeLessThan(1.3);
});
