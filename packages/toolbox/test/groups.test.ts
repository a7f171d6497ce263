import { describe, expect, it } from "vitest";
import { compareGroups, fit, fitGlobal, fittype, loadGlobalFit, runJob, suggest } from "../src/index.js";

const doses = [0, 1, 3, 10, 30, 100, 300, 1000].flatMap((dose) => [dose, dose, dose]);
const noise = (i: number, seed: number) => 2 * Math.sin(seed + 1.7 * i * i);
const curve = (name: string, bottom: number, top: number, ec50: number, slope: number, seed = ec50) => ({
  name,
  x: doses,
  y: doses.map((x, i) => bottom + (top - bottom) / (1 + (ec50 / x) ** slope) + noise(i, seed)),
});
const pair = [curve("A", 5, 100, 10, -1.2), curve("B", 5, 100, 40, -1.2)];

describe("hill", () => {
  it.each([1.2, -1.2])("keeps bottom below top at a slope of %f, with controls at 0", (slope) => {
    const { x, y } = curve("A", 5, 100, 20, slope);
    const { coefficients, warnings } = fit(x, y, "hill");
    expect(coefficients.top - coefficients.bottom).toBeCloseTo(95, -1);
    expect(coefficients.slope).toBeCloseTo(slope, 0);
    expect(warnings).toEqual([]);
  });

  it.each([1.2, -1.2])("holds a plateau at its bound, and does not swap the names, at a slope of %f", (slope) => {
    const { x, y } = curve("A", -6, 108, 20, slope);
    const [low, high] = [{ lower: { bottom: 0 } }, { upper: { top: 100 } }].map(
      (bound) => fit(x, y, "hill", bound).coefficients,
    );
    expect([low.bottom, high.top]).toEqual([0, 100]);
    expect([low.slope, high.slope].map(Math.sign)).toEqual([Math.sign(slope), Math.sign(slope)]);
    const { fits } = fitGlobal([{ x, y }, curve("B", -6, 108, 30, slope)], "hill", {
      shared: ["slope"],
      lower: { bottom: 0 },
    });
    expect(fits.map(({ coefficients }) => coefficients.bottom)).toEqual([0, 0]);
  });

  it("takes the bounds of ec50 from those of its logarithm", () => {
    const result = fit(doses, pair[0].y, "hill");
    const { lower, upper } = result.quantities.logec50;
    expect(result.confint().ec50.map(Math.log10)).toEqual([expect.closeTo(lower, 8), expect.closeTo(upper, 8)]);
  });

  it("is suggested before a rational of like merit on a dilution series", () => {
    const ranking = suggest(doses, curve("A", 30, 100, 20, 1).y, { models: ["rational", "hill"] });
    expect(ranking.slice(0, 2).map(({ model }) => model)).toEqual(["hill", "rat11"]);
  });
});

describe("compareGroups", () => {
  it("gives the F of the two sums of squares, in a sentence, with the ratio", () => {
    const result = compareGroups(pair, "hill", { test: ["ec50"], shared: ["bottom", "top"] });
    const { common, separate } = result;
    expect(result.df).toEqual([1, 42]);
    expect(result.f).toBeCloseTo((common.gof.sse / separate.gof.sse - 1) * 42, 6);
    expect(String(result)).toMatch(/^ec50 differs between A and B at the 5% level: F\(1, 42\) = \S+, p = /);
    const [{ lower, upper }] = result.ratios();
    expect([lower < 4, upper > 4, upper / lower < 1.5]).toEqual([true, true, true]);
  });

  it.each([1.2, -1.2])("finds that the tops differ where only the bottoms agree, at a slope of %f", (slope) => {
    const series = [curve("A", 5, 100, 10, slope), curve("B", 5, 70, 12, slope)];
    const { p, common } = compareGroups(series, "hill", { test: ["top"] });
    expect(p).toBeLessThan(1e-6);
    expect(common.shared.top).toBeGreaterThan(70);
  });

  it("never finds one slope in a rising and a falling curve", () => {
    const series = [curve("A", 5, 100, 10, 1.2), pair[1]];
    const fault = "slope differs: it is positive in A and negative in B";
    expect(() => compareGroups(series, "hill", { test: ["slope"] })).toThrow(fault);
    expect(() => fitGlobal(series, "hill", { shared: ["slope"] })).toThrow(fault);
    expect(compareGroups(series, "hill", { test: ["ec50"] }).p).toBeLessThan(1e-6);
  });

  it("lets flat series share the slope of the others", () => {
    const flat = [1, 2, 3, 4].map((seed) => curve(`flat ${seed}`, 50, 50, 10, 1, seed));
    expect(fitGlobal([...pair, ...flat], "hill", { shared: ["slope"] }).shared.slope).toBeCloseTo(-1.2, 0);
  });

  it("weights both fits alike when the groups differ in scatter", () => {
    const quiet = curve("B", 500, 10_000, 10, -1.2, 3);
    const series = [pair[0], { ...quiet, y: quiet.y.map((y) => y / 100) }];
    const { p, separate } = compareGroups(series, "hill", { test: ["ec50"] });
    expect(separate.fits[0].output.ownDeviation).toBeDefined();
    expect(p).toBeGreaterThan(0.01);
    expect(p).toBeLessThan(1);
  });

  it("tests the fall against chi-square where the scatter is known", () => {
    const series = [0, 1].map((y) => ({ x: [1, 2], y: [y, y], sigma: 1 }));
    const result = compareGroups(series, "poly0", { test: ["p1"] });
    expect([result.f, result.df[1], result.p]).toEqual([expect.closeTo(1), Infinity, expect.closeTo(0.3173, 4)]);
    expect(String(result)).toContain("chi-square(1) = 1,");
  });

  it("refuses to test what is shared, and a single group", () => {
    expect(() => compareGroups(pair, "hill", { test: ["top"], shared: ["top"] })).toThrow("cannot differ");
    expect(() => compareGroups([pair[0]], "hill", { test: ["top"] })).toThrow("two or more groups");
  });
});

describe("a global fit", () => {
  const lines = [0, 1].map((k) => ({
    name: "AB"[k],
    x: [1, 2, 3, 4].map((x) => x + 5 * k),
    y: [1, 2.2, 2.9, 4.3].map((y) => y + 9 * k),
  }));
  const result = fitGlobal(lines, "poly1", { shared: ["p1"] });

  it("derives across its series with their covariance", () => {
    // The difference of two intercepts under one slope, from the analysis of covariance.
    const { standardError } = result.derived('p2["B"] - p2["A"]');
    expect(standardError).toBeCloseTo(result.gof.rmse * Math.sqrt(1 / 4 + 1 / 4 + 5 ** 2 / 10), 8);
    expect(() => result.derived("p2")).toThrow("Each series has its own p2");
    expect(() => result.derived('p2["C"]')).toThrow('no series "C"');
  });

  it("is loaded again with the same report and derived values", () => {
    const loaded = loadGlobalFit(JSON.stringify(result));
    expect(String(loaded)).toBe(String(result));
    expect(loaded.derived('p2["B"]/p2["A"]')).toEqual(result.derived('p2["B"]/p2["A"]'));
    expect(() => loadGlobalFit({ ...result.toJSON(), names: ["A"] })).toThrow("damaged");
  });

  it("is loaded from version 1", async () => {
    const { default: saved } = await import("./global-fit-1.json");
    const loaded = loadGlobalFit(saved);
    expect(loaded.shared).toEqual(saved.shared);
    expect(String(loaded)).toContain("Global fit of 2 series");
    expect(loaded.derived('p2["B"] - p2["A"]').standardError).toBeCloseTo(
      result.derived('p2["B"] - p2["A"]').standardError,
      8,
    );
  });
});

it("hands groups over in parts, and keeps only those with a problem", async () => {
  const column = (name: string, of: (row: number) => number | null) => ({
    name,
    values: Array.from({ length: 4002 }, (_, row) => of(row)),
  });
  const columns = [
    column("g", (row) => row >> 1),
    column("x", (row) => row % 2),
    column("y", (row) => (row === 7 ? null : row)),
  ];
  const job = {
    data: [{ name: "d", columns, x: "x", y: "y" }],
    steps: [{ kind: "group", name: "groups", source: "d", by: "g" }],
    fits: [{ name: "f", data: "groups", model: "poly0" }],
  };
  const parts: number[] = [];
  const run = await runJob(job as never, { workers: 0, onGroups: ({ groups }) => void parts.push(groups!.length) });
  expect([parts, run.fits[0].groups!.map(({ label }) => label)]).toEqual([[2000, 1], ["3"]]);
});

describe("solve", () => {
  const [x, y] = [
    [0, 1, 2, 3],
    [2.1, 2.9, 4.1, 4.9],
  ];

  it.each(["poly1", "linearinterp"])("looks beyond the data of %s only within a domain", (model) => {
    const result = fit(x, y, model, { normalize: true });
    expect(result.solve(0)).toEqual([]);
    expect(result.evaluate(result.solve(0, { domain: [-9, 3] })[0].x)).toBeCloseTo(0, 9);
    expect(result.solve(3, { domain: [2, 9] })).toEqual([]);
  });

  it("bounds a mean of replicates as it does one observation of that weight", () => {
    const line = fit(x, y, "poly1");
    expect(line.solve(3, { replicates: 4 })[0].upper).toBeCloseTo(line.solve(3, { weight: 4 })[0].upper, 10);
  });
});

describe("a model's spec", () => {
  it("is refused where a model's name would pass for a coefficient", () => {
    expect(() => fittype({ equation: "gauss1 + c*x" })).toThrow("gauss1 is a model's name");
  });

  it("may nest sums of equal terms", () => {
    const { coefficients } = fittype({ sum: [{ sum: [{ sum: ["exp1", "exp1"] }, "exp1"] }, "exp1"] });
    expect(new Set(coefficients).size).toBe(8);
  });

  it("is refused for its count of terms before any of them is built", () => {
    expect(() => fittype({ sum: Array(10_000).fill("no such model") })).toThrow("10000 terms");
  });
});
