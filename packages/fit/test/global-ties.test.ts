import { equationModel } from "@curvesmith/equations";
import { describe, expect, it } from "vitest";
import { compareGroups, fitGlobal, loadGlobalFit } from "../src/index.js";

const seriesAt = (origin: number, curve: (t: number, k: number) => number) =>
  [1, 2, 3].map((k) => {
    const t = Array.from({ length: 30 }, (_, i) => i / 3);
    return { name: `s${k}`, x: t.map((u) => origin + u), y: t.map((u, i) => curve(u, k) + 0.01 * Math.sin(k * i * i)) };
  });
const doublet = (t: number, k: number) => k * Math.exp(-4 * (t - 3) ** 2) + 2 * Math.exp(-4 * (t - 5.5) ** 2);
const peaks = equationModel("a*exp(-((x - b)/c)^2) + d*exp(-((x - f)/g)^2)");
const tie = { g: "c", f: "b + 2.5" };

describe("ties in a global fit", () => {
  const oneWidth = "a*exp(-((x - b)/c)^2) + d*exp(-((x - b - 2.5)/c)^2)";
  const wave = (t: number, k: number) => k * Math.sin(2 * t + k) + 2 * k;
  it.each([
    [peaks, tie, ["c"], oneWidth, seriesAt(0, doublet)],
    [peaks, tie, ["b", "d"], oneWidth, seriesAt(1e6, doublet)],
    [
      equationModel("a*x^2 + b*x + c"),
      { b: "-2010*a" },
      ["a"],
      "a*(x^2 - 2010*x) + c",
      seriesAt(1e3, (t, k) => (t - 5) ** 2 + k),
    ],
    [equationModel("a*sin(w*x + p) + c"), { c: "2*a" }, ["w"], "a*(sin(w*x + p) + 2)", seriesAt(100, wave)],
  ])("give the fit and the errors of the equation with them written in, %#", (model, ties, shared, written, series) => {
    const tied = fitGlobal(series, model, { shared, tie: ties });
    const plain = fitGlobal(series, equationModel(written), { shared });
    expect(tied.gof.sse / plain.gof.sse).toBeCloseTo(1, 6);
    expect(tied.gof.dfe).toBe(plain.gof.dfe);
    for (const [name, error] of Object.entries(plain.fits[1].standardErrors))
      expect(tied.fits[1].standardErrors[name] / error).toBeCloseTo(1, 4);
    expect(loadGlobalFit(JSON.stringify(tied), model).fits[1].confint()).toEqual(tied.fits[1].confint());
  });

  it("share a coefficient that follows shared ones, and no other", () => {
    const series = seriesAt(0, doublet);
    const { shared, standardErrors } = fitGlobal(series, peaks, { shared: ["c", "g"], tie });
    expect(shared.g).toBe(shared.c);
    expect(standardErrors.g / standardErrors.c).toBeCloseTo(1, 9);
    expect(() => fitGlobal(series, peaks, { shared: ["g"], tie })).toThrow("follow c, which is not");
  });

  it("hold in a comparison of groups", () => {
    expect(compareGroups(seriesAt(0, doublet), peaks, { test: ["c"], tie }).df).toEqual([2, 78]);
  });
});
