import { describe, expect, it } from "vitest";
import { compareFits, fit, type Fit, fitGlobal, fitMany, loadFit, smooth, suggest } from "@curvesmith/toolbox";
import { expectClose, sample, saying } from "./support.js";

const decay = (t: number) => 3 * Math.exp(-0.3 * t);
const { x, y: rawY } = sample(decay, { count: 60, size: 0.1 });
const y = smooth(rawY, { span: 7 });
const errors = (result: Fit) => Object.values(result.standardErrors);
const rawSse = (result: Fit, raw = rawY) => raw.reduce((sum, v, i) => sum + ((v - result.evaluate(x[i])) ** 2 || 0), 0);

describe("a fit of smoothed rows with rawY", () => {
  it.each([{}, { normalize: true }, { robust: "bisquare" }, { robust: "lar" }, { sigma: 0.1, sigmaX: 0.05 }] as const)(
    "has the curve of the smoothed rows and the errors of the raw ones: %o",
    (options) => {
      const result = fit(x, y, "exp1", { ...options, rawY });
      const direct = fit(x, rawY, "exp1", options);
      expect(result.coefficients).toEqual(fit(x, y, "exp1", options).coefficients);
      expectClose(errors(result), errors(direct), 0.1);
      expectClose([result.gof.rmse], [direct.gof.rmse], 0.1);
      expect(result.diagnostics.notes).toEqual([]);
    },
  );

  it.each(["profile", "bootstrap"] as const)("has %s intervals as wide as the asymptotic ones", (method) => {
    const result = fit(x, y, "exp1", { rawY });
    const offsets = (bounds: number[]) => bounds.map((bound) => bound - result.coefficients.b);
    expectClose(offsets(result.confint(0.95, { method }).b), offsets(result.confint().b), 0.15);
  });

  it("does not count a gap that the smoother filled as an observation", () => {
    const gaps = rawY.map((value, i) => (i % 3 === 1 ? NaN : value));
    const filled = smooth(gaps, { span: 5 });
    const result = fit(x, filled, "exp1", { rawY: gaps, exclude: { indices: [0] } });
    const direct = fit(x, gaps, "exp1", { exclude: { indices: [0] } });
    expect(result.output.used).toEqual(direct.output.used);
    expect(result.gof.dfe).toBe(direct.gof.dfe);
    expectClose(errors(result), errors(direct), 0.1);
  });

  it("is whole again when loaded with its rows", () => {
    const result = fit(x, y, "exp1", { rawY });
    expect(result.options).toEqual({});
    expect(loadFit(result.toJSON(), { x, y, rawY }).diagnostics).toEqual(result.diagnostics);
    expect(() => loadFit(result.toJSON(), { x, y })).toThrow(saying("bad-data", "rawY"));
  });

  it("is ranked on the raw rows, splines too", () => {
    const { rows } = compareFits(["exp1", "smoothingspline"].map((model) => fit(x, y, model, { rawY })));
    for (const row of rows) expect(row.sse).toBeCloseTo(rawSse(row.fit), 10);
    const [best] = suggest(x, y, { rawY, models: ["poly", "exp1", "fourier"] });
    expect([best.model, best.fit.gof.sse]).toEqual(["exp1", rows[0].sse]);
  });

  it("takes each series' own in a batch and in a global fit", async () => {
    const other = sample(decay, { count: 60, size: 0.1, seed: 2 }).y;
    const series = [rawY, other].map((raw) => ({ x, y: smooth(raw, { span: 7 }), rawY: raw }));
    const [, second] = await fitMany(series, "exp1", { workers: 0 });
    expect(second.fit!.gof.sse).toBeCloseTo(rawSse(second.fit!, other), 10);
    const { gof, fits } = fitGlobal(series, "exp1", { shared: ["b"] });
    expect(gof.sse).toBeCloseTo(rawSse(fits[0]) + rawSse(fits[1], other), 10);
  });

  it("refuses a rawY of another length, or with no values", () => {
    expect(() => fit(x, y, "exp1", { rawY: [1, 2] })).toThrow(saying("length-mismatch", "rawY"));
    expect(() => fit(x, y, "exp1", { rawY: x.map(() => NaN) })).toThrow(saying("too-few-points"));
  });
});
