import { fit } from "@curvesmith/toolbox";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { codes, evenly, noise, sample } from "./samples.js";

type Curve = (t: number) => number;

/** Fits in two sets of units, and expects the curve that made the data to be matched or beaten. */
function expectFound(x: number[], curve: Curve, model: string) {
  for (const [seed, unit] of [1e-6, 3e4].entries()) {
    const { y, trueSse } = sample(x, curve, 0.05, seed + 1);
    const result = fit(
      x.map((t) => t * unit),
      y,
      model,
    );
    expect(result.gof.sse).toBeLessThan(trueSse);
    expect(codes(result)).not.toContain("residual-structure");
  }
}

const x = evenly(0, 10, 300);

describe("the search among many minima", () => {
  const bursts = [0, 911.3, 2750.9, 7002.2].flatMap((start) => evenly(start, start + 6, 30));
  it.each<[string, Curve]>([
    ["sin1", (t) => Math.sin(3.3 * t + 1)],
    ["fourier2", (t) => Math.sin(2.3 * t) + 0.7 * Math.cos(4.6 * t)],
    ["dampedsine", (t) => 2 + Math.exp(-t / 5000) * Math.sin(4.1 * t)],
    ["a*cos(2*pi*x/T + p) + b*x + c", (t) => Math.sin(11.7 * t) + t / 4000],
  ])("finds %s in bursts between long gaps", (model, curve) => expectFound(bursts, curve, model));

  it.each<[string, string, Curve]>([
    ["a fast chirp", "sin(p + w*x + k*x^2)", (t) => Math.sin(1 + 3 * t + 1.9 * t * t)],
    ["an exponential sweep", "a*sin(b*exp(k*x) + p)", (t) => Math.sin(12 * Math.exp(0.25 * t))],
    ["deep modulation", "a*sin(w*x + m*sin(v*x + q) + p)", (t) => Math.sin(22 * t + 5 * Math.sin(2.1 * t + 1))],
    ["a square wave", "a*sign(sin(w*x + p) - d) + c", (t) => Math.sign(Math.sin(9.1 * t + 1) - 0.4)],
    ["a sawtooth", "a*atan(tan(w*x + p))", (t) => Math.atan(Math.tan(4.3 * t + 1))],
  ])("finds %s", (_, model, curve) => expectFound(x, curve, model));

  it("finds the right cycle of a weak echo, though the wrong ones leave residuals that pass for noise", () => {
    const packet = (t: number) => Math.exp(-t * t) * Math.cos(20 * t);
    const model = "a*exp(-((x - b)/c)^2)*cos(w*(x - b)) + d*exp(-((x - f)/c)^2)*cos(w*(x - f))";
    expectFound(x, (t) => 3 * packet(t - 5) + 0.3 * packet(t - 2), model);
    expectFound(x, (t) => 3 * packet(t - 5) + 0.6 * packet(t - 7.5), model);
  });

  it("finds a cubic that is typed by its roots, far from the origin", () => {
    const days = evenly(2459000, 2459003, 60);
    const cubic = (u: number) => 10 * (1 + u - 4 * u ** 2 + 3 * u ** 3);
    expectFound(days, (t) => cubic((t - days[0]) / 3), "a*(x - b)*(x - c)*(x - d) + f");
  });

  it.each([11, 20])("finds %i typed peaks", (count) => {
    const terms = Array.from({ length: count }, (_, k) => k);
    const height = (k: number, t: number) => (2 + Math.sin(k)) / (1 + (((t * count) / 10 - 0.5 - k) / 0.12) ** 2);
    const model = terms.map((k) => `a${k}/(1 + ((x - b${k})/c${k})^2)`).join(" + ");
    expectFound(x, (t) => terms.reduce((sum, k) => sum + height(k, t), 0), model);
  });

  it("finds the best slope of an orthogonal fit with large errors in x", () => {
    const between = (min: number, max: number) => fc.integer({ min: 1e3 * min, max: 1e3 * max }).map((v) => v / 1e3);
    const row = fc.tuple(between(4, 9), between(-15, 5), between(1, 5), between(0.3, 3));
    fc.assert(
      fc.property(fc.array(row, { minLength: 4, maxLength: 9 }), (rows) => {
        const [u, y, sigmaX, sigma] = [0, 1, 2, 3].map((k) => rows.map((values) => values[k]));
        const cost = (a: number) =>
          rows.reduce((sum, [t, v, st, sv]) => sum + (v - a * t) ** 2 / (sv ** 2 + (a * st) ** 2), 0);
        const least = Math.min(...evenly(-1.57, 1.57, 500).map((angle) => cost(Math.tan(angle))));
        expect(fit(u, y, "a*x", { sigma, sigmaX }).gof.sse).toBeLessThanOrEqual(least * (1 + 1e-9));
      }),
      { seed: 3, numRuns: 60 },
    );
  });
});

describe("the warning residual-structure", () => {
  const warns = (...call: Parameters<typeof fit>) => codes(fit(...call)).includes("residual-structure");
  const decay: Curve = (t) => 5 * Math.exp(-t / 3);

  it.each<[string, Curve]>([
    ["a slow wave", (t) => 0.2 * Math.sin(2 * t)],
    ["a slow wave that is no greater than the noise", (t) => 0.06 * Math.sin(2 * t)],
    ["a wave of three rows a cycle", (t) => 0.2 * Math.sin(62 * t)],
    ["a sweep through all frequencies", (t) => 0.3 * Math.sin(4.5 * t * t)],
    ["a narrow peak", (t) => 0.6 * Math.exp(-(((t - 6) / 0.06) ** 2))],
  ])("tells of %s that the model leaves, in any units and order of rows", (_, extra) => {
    const shuffled = x.map((_, i) => x[(i * 131) % x.length]);
    const { y } = sample(shuffled, (t) => decay(t) + extra(t), 0.05);
    for (const unit of [1e-100, 1, 1e100])
      expect(
        warns(
          shuffled,
          y.map((v) => v * unit),
          "exp1",
        ),
      ).toBe(true);
  });

  it("tells of a start that led to the wrong minimum, and of a jump that is one row out", () => {
    const { y } = sample(x, (t) => Math.sin(3 * t) + 2 * Math.sin(11 * t), 0.1);
    expect(fit(x, y, "sin1", { start: { a1: 1, b1: 3, c1: 0 } }).warnings[0].message).toMatch(
      /leave the start values out/,
    );
    const step = sample(x, (t) => Math.sign(t - 5), 0.02).y;
    expect(warns(x, step, "a*sign(x - s)", { start: { a: 1, s: 5.03 }, search: false })).toBe(true);
  });

  it("tells of a surface that misses the shape", () => {
    const normal = noise(2);
    const [u, v] = [0, 0].map(() => Array.from({ length: 400 }, normal));
    const z = u.map((value, i) => Math.exp(0.3 * value) + Math.sin(2 * v[i]) + 0.05 * normal());
    expect(warns({ u, v }, z, { equation: "a*exp(b*u) + c*v", independent: ["u", "v"] })).toBe(true);
  });

  it("is silent on independent errors, though they grow with y or have long tails", () => {
    fc.assert(
      fc.property(fc.integer(), fc.integer({ min: 8, max: 400 }), (seed, count) => {
        const [normal, t] = [noise(seed), evenly(0, 10, count)];
        const y = t.map((value) => decay(value) * (1 + 0.02 * normal() * Math.exp(0.5 * normal())));
        expect(warns(t, y, "exp1", { start: { a: 5, b: -0.3 } })).toBe(false);
      }),
      { seed: 1, numRuns: 100 },
    );
  });

  it("is silent on errors whose correlation is given", () => {
    const [normal, t] = [noise(4), evenly(0, 10, 80)];
    let error = 0;
    const y = t.map((value) => decay(value) + (error = 0.95 * error + 0.02 * normal()));
    const yCovariance = t.map((_, i) => t.map((_, j) => 0.004 * 0.95 ** Math.abs(i - j)));
    expect([warns(t, y, "exp1"), warns(t, y, "exp1", { yCovariance })]).toEqual([true, false]);
  });

  it("is silent on exact data, on replicates listed in order of size, and for a linear model", () => {
    expect(warns(x, x.map(decay), "exp1")).toBe(false);
    const doses = x.map((_, i) => Math.floor(i / 50));
    expect(
      warns(
        doses,
        doses.map((t, i) => decay(t) + ((i % 50) - 24.5) / 100),
        "exp1",
      ),
    ).toBe(false);
    expect(warns(x, x.map(decay), "poly2")).toBe(false);
  });
});
