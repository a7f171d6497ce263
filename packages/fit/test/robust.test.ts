import { compareFits, fit, suggest } from "@curvesmith/toolbox";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { codes, evenly, sample } from "./samples.js";

const absoluteSum = (values: Iterable<number>) => [...values].reduce((sum, value) => sum + Math.abs(value), 0);

describe("least absolute residuals", () => {
  it("is as good as the best line through any two rows, ties included", () => {
    const rows = fc.array(fc.tuple(fc.integer({ min: 0, max: 8 }), fc.integer({ min: -4, max: 4 })), {
      minLength: 4,
      maxLength: 18,
    });
    fc.assert(
      fc.property(rows, (points) => {
        const [x, y] = [points.map(([value]) => value), points.map(([, value]) => value)];
        fc.pre(new Set(x).size > 1);
        const lines = points.flatMap(([x0, y0]) =>
          points
            .filter(([x1]) => x1 > x0)
            .map(([x1, y1]) => absoluteSum(x.map((t, i) => y[i] - y0 - ((y1 - y0) * (t - x0)) / (x1 - x0)))),
        );
        expect(absoluteSum(fit(x, y, "poly1", { robust: "lar" }).output.residuals)).toBeCloseTo(Math.min(...lines), 9);
      }),
      { seed: 3, numRuns: 200 },
    );
  });

  it("passes a nonlinear curve through as many rows as it has free coefficients", () => {
    const x = evenly(0, 5, 31);
    const { y } = sample(x, (t) => 4 * Math.exp(-t) + 1, 0.1);
    const hits = (options: object) =>
      fit(x, y, "a*exp(-b*x) + c", { robust: "lar", ...options }).output.residuals.filter((r) => Math.abs(r) < 1e-12)
        .length;
    expect(hits({})).toBe(3);
    expect(hits({ upper: { c: 0.8 } })).toBe(2);
  });
});

describe("bisquare", () => {
  const x = evenly(0, 10, 70);

  it("finds the peak, and not a spike that least squares prefers", () => {
    const { y } = sample(x, (t) => 5 * Math.exp(-((t - 6) ** 2)), 0.05);
    y[12] = 90;
    expect(fit(x, y, "gauss1").coefficients.b1).toBeLessThan(3);
    const robust = fit(x, y, "gauss1", { robust: "bisquare" });
    expect(robust.coefficients.b1).toBeCloseTo(6, 1);
    expect(robust.output.robustWeights?.[12]).toBe(0);
    expect(codes(robust)).toEqual([]);
  });

  it("finds a spot among spikes in two predictors", () => {
    const u = evenly(0, 1, 300);
    const v = u.map((_, i) => (i * 0.618034) % 1);
    const errors = sample(u, () => 0, 0.01).y;
    const z = u.map(
      (value, i) => Math.exp(-((value - 0.6) ** 2 + (v[i] - 0.4) ** 2) / 0.02) + errors[i] + (i % 23 ? 0 : 6),
    );
    const model = { equation: "a*exp(-((u - u0)^2 + (v - v0)^2)/s) + c", independent: ["u", "v"] };
    const { coefficients } = fit({ u, v }, z, model, { robust: "bisquare" });
    expect([coefficients.u0, coefficients.v0]).toEqual([expect.closeTo(0.6, 2), expect.closeTo(0.4, 2)]);
  });

  it("ends where its own weights give the same fit again", () => {
    const y = sample(x, (t) => 2 * Math.exp(0.2 * t), 0.2).y.map((value, i) => (i % 11 === 3 ? value + 4 : value));
    const robust = fit(x, y, "exp1", { robust: "bisquare" });
    expect(fit(x, y, "exp1", { weights: robust.output.robustWeights }).coefficients.b).toBeCloseTo(
      robust.coefficients.b,
      10,
    );
  });
});

describe.each(["bisquare", "lar"] as const)("the warnings of a %s fit", (robust) => {
  const x = evenly(0.02, 1, 60);
  const spoiled = (curve: (t: number) => number) =>
    sample(x, curve, 0.01).y.map((value, i) => (i % 12 === 5 ? value + Math.sign(Math.sin(i)) : value));

  it("are not raised by the outliers", () => {
    const y = spoiled((t) => Math.exp(-3 * t) + Math.exp(-20 * t));
    expect(codes(fit(x, y, "decay2", { robust }))).toEqual([]);
  });

  it("still tell of a saturation that never comes", () => {
    const y = spoiled((t) => t + 0.02 * t * t);
    expect(codes(fit(x, y, "michaelis", { robust }))).toContain("redundant");
  });
});

describe.each(["bisquare", "lar"] as const)("one outlier in a %s fit", (robust) => {
  const x = evenly(0, 10, 25);
  const { y } = sample(x, (t) => 1 + 0.5 * (t - 4) ** 2, 0.2);

  it("leaves the bounds as they are, however large it is", () => {
    const errors = (size: number) => fit(x, y.with(9, size), "poly2", { robust }).standardErrors.p1;
    for (const size of [1e3, 1e6, 1e9]) expect(errors(size) / errors(100)).toBeCloseTo(1, 3);
    expect(errors(100) / fit(x, y, "poly2").standardErrors.p1).toBeLessThan(1.4);
  });

  it("does not decide the ranking", () => {
    const spoiled = y.with(9, 1e4);
    const fits = ["poly1", "poly2", "poly5"].map((model) => fit(x, spoiled, model, { robust }));
    const { best, rows } = compareFits(fits);
    expect(best).toBe(1);
    expect(suggest(x, spoiled, { robust, models: ["poly", "exp1"] })[0].model).toBe("poly2");

    const s = Math.min(...fits.map(({ output }) => output.robustScale!));
    const bisquare = (z: number) => (4.685 ** 2 / 6) * (1 - Math.max(0, 1 - (z / 4.685) ** 2) ** 3);
    const rho = robust === "lar" ? Math.abs : bisquare;
    const [line, parabola] = fits.map(({ output }) => output.residuals.reduce((sum, r) => sum + 2 * rho(r / s), 0));
    expect(rows[0].aic - rows[1].aic).toBeCloseTo(line - parabola - 2, 6);
    expect(compareFits([fits[0]], { robustScale: s }).rows[0].aicc).toBe(rows[0].aicc);
  });
});

describe("outliers side by side", () => {
  const peak = (x: number) => 5 * Math.exp(-(((x - 4) / 1.5) ** 2));

  it.each(["lar", "bisquare"] as const)("do not draw a %s fit away from the peak", (robust) => {
    const x = evenly(0, 10, 40);
    const { y } = sample(x, peak, 0.05);
    [140, 170, 120, 155].forEach((height, k) => (y[30 + k] += height));
    expect(fit(x, y, "gauss1", { robust }).coefficients.b1).toBeCloseTo(4, 1);
  });

  it("do not capture a fit of many rows", () => {
    const x = evenly(0, 10, 2400);
    const { y } = sample(x, peak, 0.05);
    for (let k = 0; k < 5; k++) y[2000 + k] = 3000;
    const start = { a1: 4, b1: 6, c1: 3 };
    expect(fit(x, y, "gauss1", { robust: "bisquare", start, search: false }).coefficients.b1).toBeCloseTo(4, 1);
  });
});

describe("least absolute residuals with a run of huge values", () => {
  const x = evenly(0.025, 1, 40);
  const cubic = (t: number) => 1 + t ** 3 - t;

  it.each<[string, (t: number) => number, number, number]>([
    ["poly3", cubic, 0, 5],
    ["poly5", cubic, 38, 2],
    ["decay1", (t) => 1 + 3 * Math.exp(-4 * t), 0, 3],
    ["gauss1", (t) => 3 * Math.exp(-(((t - 0.5) / 0.15) ** 2)), 18, 5],
  ])("keeps %s on the other rows", (model, curve, from, count) => {
    const isOut = (i: number) => i >= from && i < from + count;
    const { y } = sample(x, curve, 0.03);
    const without = fit(x, y, model, { robust: "lar", exclude: x.map((_, i) => isOut(i)) });
    for (const fill of [1e36, 300]) {
      const result = fit(
        x,
        y.map((value, i) => (isOut(i) ? fill : value)),
        model,
        { robust: "lar" },
      );
      for (const t of [0.1, 0.5, 0.9]) expect(result.evaluate(t)).toBeCloseTo(without.evaluate(t), 5);
      expect(result.output.message).toMatch(/have no weight/);
      expect([result.gof.rmse < 0.06, codes(result)]).toEqual([true, []]);
    }
  });

  it("keeps a narrow peak whose wings the model lacks", () => {
    const at = evenly(0, 59, 60);
    const peak = (t: number) => 5 + 90 * Math.exp(-(((t - 30.3) / 0.8) ** 2)) + 10 / (1 + ((t - 30.3) / 1.6) ** 2);
    const { y } = sample(at, peak, 0.05);
    const result = fit(at, y, "a*exp(-((x - b)/w)^2) + c", { robust: "lar" });
    expect(Math.abs(result.evaluate(30) - y[30])).toBeLessThan(5);
  });

  it("keeps far rows that lie on the curve", () => {
    const doses = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 1000];
    const y = doses.map((t, i) => t * (1 + 0.03 * Math.sin(7 * i)));
    expect(fit(doses, y, "poly1", { robust: "lar" }).output.residuals[10]).toBeCloseTo(0, 9);
  });
});
