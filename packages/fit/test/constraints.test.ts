import { exportFit, fit, loadFit, loadProject, runProject, saveProject } from "@curvesmith/toolbox";
import { describe, expect, it } from "vitest";
import { codes } from "./samples.js";
import { expectClose, sample, saying } from "./support.js";

/** The two fits have one curve, with one band. */
function expectSameFit(actual, wanted, x) {
  // A linear model never has this warning, and the same curve may be linear in one spelling only.
  const warned = (result) => codes(result).filter((code) => code !== "residual-structure");
  expect([actual.gof.dfe, warned(actual)]).toEqual([wanted.gof.dfe, warned(wanted)]);
  expectClose([actual.gof.sse], [wanted.gof.sse], 1e-6);
  expectClose(actual.predint(x).upper, wanted.predint(x).upper, 1e-5);
}

describe("ties", () => {
  const { x, y } = sample((t) => 0.5 + 3 * Math.exp(-((t - 4) ** 2)) + 2 * Math.exp(-((t - 6) ** 2)), { count: 60 });
  const model = "gauss2+poly0";
  const tie = { c2: "c1", b2: "b1 + 2" };
  const typed = "a1*exp(-((x - b1)/c1)^2) + a2*exp(-((x - b1 - 2)/c1)^2) + p1";

  it.each([
    {},
    { robust: "bisquare" },
    { robust: "lar" },
    { noise: "relative" },
    { noise: "poisson" },
    { sigma: 0.05, sigmaX: 0.02 },
  ])("fit as the equation with the ties written in, under %j", (options) =>
    expectSameFit(fit(x, y, model, { tie, ...options }), fit(x, y, typed, options), x),
  );

  it("give a tied coefficient its error and its profile, and the free ones their whole derivative", () => {
    const [tied, plain] = [
      fit(x, y, model, { tie: { ...tie, a2: "a1^2/4.5" } }),
      fit(x, y, typed.replace("a2", "a1^2/4.5")),
    ];
    expectClose([tied.standardErrors.a2], [plain.derived("a1^2/4.5").standardError], 1e-6);
    const [own, other] = [tied, plain].map((one) => one.confint(0.95, { method: "profile" }));
    expectClose(
      own.a2,
      other.a1.map((a1) => a1 ** 2 / 4.5),
      1e-7,
    );
    expectClose(tied.output.jacobian.a1, plain.output.jacobian.a1, 1e-6);
  });

  it("keep a linear model linear, on Unix time too", () => {
    const far = x.map((t) => 1.7e9 + 360 * t);
    const tied = fit(far, y, "poly2", { tie: { p2: "-2*p1*1700001800" } });
    expect(tied.output.message).toBe("Solved directly.");
    expectClose([tied.gof.sse], [fit(far, y, "a*(x - 1700001800)^2 + c").gof.sse], 1e-8);
  });

  it("leave terms out of order where order would break them", () => {
    const { coefficients } = fit(x, y, model, { tie: { b2: "b1 - 2" } });
    expect([coefficients.b1, coefficients.a2]).toEqual([expect.closeTo(6, 1), expect.closeTo(3, 0)]);
  });

  it("keep to the bounds of a tied coefficient", () => {
    const result = fit(x, y, model, { tie: { c2: "c1" }, upper: { c2: 0.99 }, start: { b1: 4, b2: 6, c1: 0.9 } });
    expect([result.coefficients.c1, result.coefficients.c2, codes(result)]).toEqual([0.99, 0.99, ["at-bound"]]);
  });

  it("are reported, saved and exported", () => {
    const result = fit(x, y, model, { tie });
    const loaded = loadFit(JSON.stringify(result));
    expect(String(loaded)).toMatch(/b2 = .*tied to b1 \+ 2/);
    expect([loaded.standardErrors, loaded.predint(x)]).toEqual([result.standardErrors, result.predint(x)]);
    expect(exportFit(result, "python")).toContain(String(result.coefficients.b2));
    expect(exportFit(result, "script")).toContain('b2: "b1 + 2"');
  });

  it("hold in a differential equation", () => {
    const rows = sample((t) => 3 * (Math.exp(-t / 2) - Math.exp(-t)), { size: 0.01 });
    const system = "A' = -k1*A; B' = k1*A - k2*B; A(0) = A0; B(0) = 0; y = B";
    const tied = fit(rows.x, rows.y, system, { tie: { k2: "k1/2" } });
    expectSameFit(tied, fit(rows.x, rows.y, "2*A0*(exp(-k1*x/2) - exp(-k1*x))"), rows.x);
  });

  it("are kept by a project, with its points", () => {
    const options = { tie: { p2: "2*p1" }, constraintPoints: [[0, 1]] };
    const columns = [
      { name: "x", values: x },
      { name: "y", values: y },
    ];
    const job = {
      data: [{ name: "rows", x: "x", y: "y", columns }],
      fits: [{ name: "tied", data: "rows", model: "poly2", options }],
    };
    const [reopened] = runProject(loadProject(saveProject(job))).fits;
    expect(reopened.fit.coefficients).toEqual(fit(x, y, "poly2", options).coefficients);
  });

  it.each([
    [{ tie: { c1: "c2", c2: "2*c1" } }, "c1 needs c2 needs c1"],
    [{ tie: { c3: "c1" } }, "unknown coefficient"],
    [{ tie: { c2: "x" } }, "in terms of the unknown"],
    [{ tie: { c2: 1 } }, "a number in fixed"],
    [{ tie: { c2: "c1" }, fixed: { c2: 1 } }, "both set c2"],
  ])("refuse %j", (options, words) => expect(() => fit(x, y, model, options)).toThrow(saying("bad-option", words)));
});

describe("constraint points", () => {
  const { x, y } = sample((t) => 3 * Math.exp(-t / 3) + 1);

  it.each([
    ["poly2", [[2, 2.5]], "2.5 + a*(x - 2) + b*(x - 2)^2"],
    ["decay1", [[0, 4]], "4 + a*(exp(-x/tau) - 1)"],
    [
      "exp1",
      [
        [0, 4],
        [5, 2],
      ],
      "4*0.5^(x/5) + 0*a",
    ],
  ])("make %s through %j the curve %s", (model, constraintPoints, typed) => {
    const result = fit(x, y, model, { constraintPoints });
    expectSameFit(result, fit(x, y, typed, typed.includes("0*a") ? { fixed: { a: 0 } } : {}), x);
    for (const [at, value] of constraintPoints)
      expect(result.predint(at, { interval: "functional" }).upper).toBeCloseTo(value, 12);
  });

  it("leave an intercept of exactly 0 through the origin", () => {
    const result = fit(x, y, "poly3", { constraintPoints: [[0, 0]] });
    expect([result.coefficients.p4, result.standardErrors.p4, codes(result)]).toEqual([0, 0, []]);
    expect(result.derived("p3 + p4").standardError).toBeCloseTo(result.standardErrors.p3, 8);
  });

  it("hold together with a bound, on dates, when saved and when exported", () => {
    const days = Array.from(x, (t) => new Date(Date.UTC(2024, 0, 1) + 864e5 * t));
    const options = { constraintPoints: [[days[5], 3]], upper: { p1: 0 }, normalize: true };
    const result = fit(days, y, "poly2", options);
    expect([result.evaluate(days[5]), result.coefficients.p1]).toEqual([expect.closeTo(3, 12), 0]);
    const loaded = loadFit(JSON.stringify(result), { x: days, y });
    expect(loaded.confint(0.95, { method: "profile" })).toEqual(result.confint(0.95, { method: "profile" }));
    expect(exportFit(result, "script")).toContain(days[5].toISOString());
  });

  it("take a value for each predictor", () => {
    const v = x.map((t) => Math.sin(t));
    expect(fit({ u: x, v }, y, "poly11", { constraintPoints: [[1, 2, 3]] }).evaluate({ u: 1, v: 2 })).toBeCloseTo(
      3,
      12,
    );
  });

  it.each([
    [
      [
        [0, 1],
        [0, 2],
      ],
      "No curve of this model",
    ],
    [
      [
        [0, 1],
        [1, 2],
        [2, 7],
      ],
      "No curve of this model",
    ],
    [[0, 1], "Give each as [x, y]"],
    [[[0, NaN]], "finite numbers"],
  ])("refuse %j for a line", (constraintPoints, words) =>
    expect(() => fit(x, y, "poly1", { constraintPoints })).toThrow(saying("bad-option", words)),
  );
});
