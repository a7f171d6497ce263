import { compareFits, fit, fitGlobal, fitMany, loadFit, suggest } from "@curvesmith/toolbox";
import { randomLcg, randomNormal, randomPoisson } from "d3-random";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { expectClose } from "./support.js";

const x = Array.from({ length: 40 }, (_, i) => i / 2);
const decay = (t: number) => 30 * Math.exp(-t / 3) + 1;
const sum = (values: ArrayLike<number>) => Array.from(values).reduce((a, b) => a + b, 0);
function countsOf(curve: (t: number) => number, seed = 1, at = x) {
  const poisson = randomPoisson.source(randomLcg(seed));
  return at.map((t) => poisson(curve(t))());
}
function noisy(curve: (t: number) => number, deviation: (mean: number) => number, seed = 1) {
  const normal = randomNormal.source(randomLcg(seed))();
  return x.map((t) => curve(t) + deviation(curve(t)) * normal());
}
const counts = countsOf(decay);
const relative = noisy(decay, (mean) => 0.1 * mean);
const successes = countsOf((t) => Math.exp((t - 6) / 2)).map((count) => Math.min(count, 8));
const logit = "1/(1 + exp(-b*(x - c)))";
const yCovariance = x.map((a) => x.map((b) => 0.6 ** Math.abs(a - b)));
const poisson = { noise: "poisson" } as const;
const failsWith = (code: string, text = "") =>
  expect.objectContaining({ code, message: expect.stringContaining(text) });

describe("Poisson noise", () => {
  it("solves the likelihood equations on many rows, with a background or without", () => {
    const many = Array.from({ length: 5000 }, (_, i) => i / 250);
    for (const background of [0, 0.3]) {
      const y = countsOf((t) => 4 * Math.exp(-t) + background, 2, many);
      expect(sum(fit(many, y, "decay1", poisson).evaluate(many)) / sum(y)).toBeCloseTo(1, 7);
    }
  });

  it("keeps the total of the counts, even where the curve ends on 0", () => {
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 1e6 }), (seed) => {
        const y = countsOf((t) => 6 * Math.exp(-t / 3), seed);
        const curve = fit(x, y, "decay1", poisson).evaluate(x);
        expect(sum(curve) / sum(y)).toBeCloseTo(1, 6);
        expect(Math.min(...curve)).toBeGreaterThan(-1e-7);
      }),
      { seed: 1, numRuns: 15 },
    );
  });

  it("finds a line whose best place is on 0, and warns of it", () => {
    const result = fit([0, 1, 2, 3, 4], [0, 0, 1, 5, 9], "poly1", poisson);
    expectClose(Object.values(result.coefficients), [1.5, 0], 1e-8);
    expect(result.warnings).toMatchObject([{ code: "at-bound", rows: [0] }]);
  });

  it("has the likelihood of the counts", () => {
    const { gof } = fit([1, 2, 3], [0, 2, 4], "a + 0*x", poisson);
    expect(gof.logLikelihood).toBeCloseTo(-6 + 6 * Math.LN2 - Math.log(2 * 24), 10);
    expect([gof.chisquare, gof.pValue]).toEqual([expect.closeTo(4, 9), expect.closeTo(Math.exp(-2), 9)]);
  });

  it("warns of counts that scatter too much", () => {
    expect(fit(x, counts, "decay1", poisson).warnings).toEqual([]);
    expect(
      fit(
        x,
        counts.map((y) => 10 * y),
        "decay1",
        poisson,
      ).warnings,
    ).toMatchObject([{ code: "overdispersed" }]);
  });

  it("tests nested models by the fall in the deviance", () => {
    const fits = ["a*exp(-x/tau)", "decay1"].map((model) => fit(x, counts, model, poisson));
    const { fTest, aic } = compareFits(fits).rows[1];
    expect(fTest).toMatchObject({
      dfe: Infinity,
      statistic: expect.closeTo(fits[0].gof.deviance - fits[1].gof.deviance, 9),
    });
    expect(aic).toBeCloseTo(6 - 2 * fits[1].gof.logLikelihood, 9);
    expect(() => compareFits([fits[1], fit(x, counts, "decay1")])).toThrow(failsWith("bad-option", "noise"));
  });
});

it("fits shares that are all 0 or 1, and keeps the band of a new one within those", () => {
  const y = x.map((t, i) => Number(t + 3 * Math.sin(7 * i) > 10));
  const result = fit(x, y, logit, { noise: "binomial", trials: 1 });
  expect(sum(result.evaluate(x))).toBeCloseTo(sum(y), 7);
  expect(result.predint(10)).toMatchObject({ lower: 0, upper: 1 });
});

it("gives relative noise the same fit in any units and of either sign", () => {
  const wanted = fit(x, relative, "decay1", { noise: "relative" });
  for (const unit of [1e-30, -3, 1e40]) {
    const result = fit(
      x,
      relative.map((y) => unit * y),
      "decay1",
      { noise: "relative" },
    );
    expectClose([result.coefficients.tau1, result.gof.deviance], [wanted.coefficients.tau1, wanted.gof.deviance], 1e-8);
  }
});

it("takes a diagonal covariance as sigma, less the rows left out", () => {
  const sigma = x.map((t) => 1 + t);
  const exclude = { indices: [3] };
  const diagonal = x.map((_, i) => x.map((__, j) => (i === j ? sigma[i] ** 2 : 0)));
  const [given, wanted] = [{ yCovariance: diagonal }, { sigma }].map((own) =>
    fit(x, counts, "decay1", { ...own, exclude }),
  );
  expectClose(Object.values(given.gof), Object.values(wanted.gof), 1e-8);
});

describe("minimax", () => {
  it("has one more equal error than coefficients, of alternating sign", () => {
    const { output, gof, standardErrors } = fit(
      x,
      x.map((t) => Math.sqrt(1 + t)),
      "rat11",
      { minimax: true },
    );
    const signs = output.residuals.filter((r) => Math.abs(r) > gof.maxError * (1 - 1e-9)).map(Math.sign);
    expect(Array.from(signs, (sign) => sign * signs[0])).toEqual([1, -1, 1, -1]);
    expect(standardErrors.p1).toBeNaN();
  });

  it("keeps within bounds", () => {
    const { coefficients } = fit([0, 1, 2], [0, 2, 4], "a*x + b", { minimax: true, upper: { a: 1 } });
    expect(coefficients).toEqual({ a: 1, b: expect.closeTo(1, 12) });
  });

  it("takes a shared coefficient from the worst rows of all series", () => {
    const series = [
      { x: [0, 1, 2], y: [0, 0, 0] },
      { x: [0, 1], y: [4, 4] },
    ];
    const { shared, gof } = fitGlobal(series, "a + 0*x", { shared: ["a"], minimax: true });
    expectClose([shared.a, gof.maxError], [2, 2], 1e-12);
  });
});

describe("series of unequal scatter", () => {
  const series = [0.1, 2].map((deviation, k) => ({ x, y: noisy(decay, () => deviation, k + 1) }));

  it("have the errors of separate fits when they share nothing", () => {
    const { fits } = fitGlobal(series, "decay1", { shared: [] });
    series.forEach(({ y }, k) =>
      expectClose(Object.values(fits[k].standardErrors), Object.values(fit(x, y, "decay1").standardErrors), 1e-6),
    );
  });

  it("say so, save and load, and share one scatter on request", () => {
    const result = fitGlobal(series, "decay1", { shared: ["tau1"] });
    expect(result.toString()).toContain("weighted by its own");
    expect(loadFit(JSON.stringify(result.fits[1]), series[1]).predint(3)).toEqual(result.fits[1].predint(3));
    const { fits } = fitGlobal(series, "decay1", { shared: ["tau1"], noise: "constant" });
    expect(fits[0].standardErrors.c / fits[1].standardErrors.c).toBeCloseTo(1, 1);
  });
});

describe.each([
  ["Poisson", counts, "decay1", poisson, "Poisson deviance"],
  ["binomial", successes, logit, { noise: "binomial", trials: 8 }, "binomial deviance"],
  ["a power", relative.map((y) => -y), "decay1", { noise: { power: 1.5 } }, "|f|^1.5"],
  ["relative with a 0", relative.with(39, 0), "decay1", { noise: "relative" }, "|f|^2"],
  ["weights as text", relative, "decay1", { weights: "1/y^2" }, "w is 1/y^2"],
  ["a covariance", counts, "decay1", { yCovariance }, "generalised"],
  ["minimax", counts, "decay1", { minimax: true }, "largest"],
] as const)("%s", (_, y, model, options, words) => {
  const result = fit(x, y, model, options);
  const trials = "trials" in options ? options.trials : undefined;

  it("saves and loads, with its rows and without", () => {
    const [bare, whole] = [undefined, { x, y, trials }].map((rows) => loadFit(JSON.stringify(result), rows));
    expect([bare.gof, bare.predint(3), bare.describeMethod()]).toEqual([
      result.gof,
      result.predint(3),
      result.describeMethod(),
    ]);
    expect(whole.toString()).toBe(result.toString());
    expect(whole.confint(0.9, { method: "profile" })).toEqual(result.confint(0.9, { method: "profile" }));
    expect(result.describeMethod().objective).toContain(words);
  });

  it("gives the same fit in a batch, and as a global fit of one series", async () => {
    const [batched] = await fitMany([{ x, y }], model, { ...options, workers: 0 });
    expect(batched.fit!.coefficients).toEqual(result.coefficients);
    const { yCovariance: own, ...common } = options as { yCovariance?: number[][] };
    const global = fitGlobal([{ x, y, yCovariance: own }], model, { ...common, shared: ["c"] });
    expectClose(Object.values(global.fits[0].coefficients), Object.values(result.coefficients), 1e-6);
  });

  it.skipIf("minimax" in options)("has bootstrap intervals like the asymptotic ones", () => {
    const [lower, upper] = result.confint(0.8, { method: "bootstrap", samples: 100 }).c;
    expect(Math.abs(Math.log((upper - lower) / (2.6 * result.standardErrors.c)))).toBeLessThan(0.5);
  });

  it("ranks a curve above a line", () => {
    const [best] = suggest(x, y, { ...options, models: ["poly1", trials ? "logistic" : "decay1"] });
    expect(best.model).not.toBe("poly1");
  });
});

it("names the noise to try in the report of a plain fit", () => {
  expect(fit(x, counts, "decay1").toString()).toContain('"poisson"');
  const steep = noisy(
    (t) => 1e3 * Math.exp(-t / 4) + 3,
    (mean) => 0.1 * mean,
  );
  expect(fit(x, steep, "decay1").toString()).toContain('"relative"');
  expect(
    fit(
      x,
      noisy(decay, () => 1),
      "decay1",
    ).toString(),
  ).not.toContain("noise");
});

it.each([
  [{ minimax: true, robust: "lar" }, "bad-option", "cannot go with"],
  [{ ...poisson, sigma: 1 }, "bad-option", "cannot go with"],
  [{ noise: "binomial" }, "bad-option", "trials"],
  [{ noise: "poison" }, "bad-option", "poisson"],
  [{ noise: "binomial", trials: 2 }, "bad-data", "y[0]"],
  [{ weights: "1/x" }, "bad-option", "Infinity"],
  [{ weights: "1/z" }, "bad-equation", "weights"],
  [{ yCovariance: [[1]] }, "length-mismatch", "40 by 40"],
  [{ ...poisson, fixed: { p1: 0, p2: -1 } }, "outside-domain", "above 0"],
])("refuses %j", (options, code, text) => {
  expect(() => fit(x, counts, "poly1", options as never)).toThrow(failsWith(code, text));
});
