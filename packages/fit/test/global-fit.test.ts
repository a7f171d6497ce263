import fc from "fast-check";
import { expect, test } from "vitest";
import { fit, fitGlobal, loadFit } from "@curvesmith/toolbox";
import { expectClose, sample, saying } from "./support.js";

const model = "a*exp(-x/tau) + c";
const shared = ["tau"];
const decays = [1, 2, 3].map((k) => sample((x) => k * Math.exp(-x / 2) + 1 / k, { seed: k, count: 10 * k }));
const many = <Item>(count: number, make: (k: number) => Item) => Array.from({ length: count }, (_, k) => make(k));

test("each series' intervals are those of one weighted fit of all coefficients", () => {
  const series = decays.slice(0, 2).map(({ x, y }) => ({ x, y, weights: x.map((t) => 1 + t) }));
  const [x, y, weights] = (["x", "y", "weights"] as const).map((key) => series.flatMap((one) => one[key]));
  const g = series.flatMap((one, k) => one.x.map(() => k));
  const equation = "(1 - g)*(a0*exp(-x/tau) + c0) + g*(a1*exp(-x/tau) + c1)";
  const whole = fit({ x, g }, y, { equation, independent: ["x", "g"] }, { weights });
  const result = fitGlobal(series, model, { shared });
  const [joint, own] = [whole.confint(), result.fits[1].confint()];
  expectClose([...own.a, ...own.c, ...own.tau], [...joint.a1, ...joint.c1, ...joint.tau], 1e-9);
  expectClose(Object.values(result.gof), Object.values(whole.gof), 1e-12);
  const reopened = loadFit(JSON.parse(JSON.stringify(result)).fits[1]);
  const at = series[1].x[6];
  expectClose(Object.values(reopened.predint(at)), Object.values(whole.predint({ x: at, g: 1 })), 1e-9);
});

test("the answer does not depend on the units or on the order of the series", () => {
  const expected = fitGlobal(decays, model, { shared }).confint().tau;
  const unit = fc.integer({ min: -12, max: 12 }).map((power) => 10 ** power);
  fc.assert(
    fc.property(unit, unit, fc.shuffledSubarray(decays, { minLength: 3 }), (xUnit, yUnit, order) => {
      const series = order.map(({ x, y }) => ({ x: x.map((t) => t * xUnit), y: y.map((value) => value * yUnit) }));
      expectClose(
        fitGlobal(series, model, { shared })
          .confint()
          .tau.map((tau) => tau / xUnit),
        expected,
        1e-8,
      );
    }),
    { seed: 1, numRuns: 10 },
  );
});

test("a rate is shared in Unix time", () => {
  const late = decays.map(({ x, y }, k) => ({ x: x.map((t) => 1.7e9 + 1e6 * k + 3600 * t), y }));
  const rate = (series: typeof decays) => fitGlobal(series, "exp1", { shared: ["b"] }).shared.b;
  expectClose([3600 * rate(late)], [rate(decays)], 1e-8);
});

test("series of two rows determine together what none does alone", () => {
  const pairs = many(12, (k) =>
    sample((x) => (1 + k) * Math.exp(-x / 2) + 1, { count: 2, from: k / 6, to: 1 + k, size: 0 }),
  );
  const result = fitGlobal(pairs, model, { shared: ["tau", "c"] });
  expectClose([result.shared.tau, result.shared.c, result.fits[4].coefficients.a], [2, 1, 5], 1e-10);
  expect(result.warnings).toEqual([]);
});

test("each series can have its own constants", () => {
  const series = [280, 300, 320].map((T) => ({
    ...sample((x) => Math.exp(-x * 500 * Math.exp(-2200 / T)), { size: 0 }),
    problem: { T },
  }));
  const result = fitGlobal(series, { equation: "a*exp(-x*k*exp(-E/T))", problem: "T" }, { shared: ["k", "E"] });
  expectClose([result.shared.k, result.shared.E], [500, 2200], 1e-8);
});

test("among many series, each finds its own peak", () => {
  const centre = (k: number) => 1 + ((k * 3.7) % 8);
  const peaks = many(70, (k) => sample((x) => Math.exp(-(((x - centre(k)) / 0.5) ** 2)), { seed: k, size: 0.02 }));
  const result = fitGlobal(peaks, "gauss1", { shared: ["c1"] });
  expectClose(
    result.fits.map(({ coefficients }) => coefficients.b1),
    many(70, centre),
    0.005,
  );
  expect(result.shared.c1).toBeCloseTo(0.5, 2);
});

test("bounds and fixed values hold in every series, and cost no degrees of freedom", () => {
  const result = fitGlobal(decays, model, { shared, upper: { tau: 1.5, a: 2.5 }, fixed: { c: 0.5 } });
  expect(result.fits[2].coefficients).toEqual({ a: 2.5, c: 0.5, tau: 1.5 });
  expect([result.gof.dfe, result.standardErrors.tau]).toEqual([58, NaN]);
  expect(result.warnings).toEqual([saying("at-bound", "shared tau"), saying("at-bound", "In series 2")]);
});

test("a shared coefficient that the series absorb is warned of, and spreads its infinite error", () => {
  const result = fitGlobal(decays, "a*b*x + c", { shared: ["a"] });
  expect(result.warnings).toEqual([saying("redundant", "shared a")]);
  expect(Object.values(result.fits[0].standardErrors).map(Number.isFinite)).toEqual([false, false, true]);
});

test("a shared coefficient that runs away is warned of", () => {
  const growing = many(3, (k) => sample((x) => (k + 1) * (x + (x * x) / 100), { seed: k }));
  expect(fitGlobal(growing, "decay1", { shared: ["tau1"] }).warnings).toContainEqual(saying("redundant"));
});

test("a fit that is cut short says so", () => {
  const result = fitGlobal(decays, model, { shared, start: { a: 1, c: 0, tau: 0.1 }, maxIter: 1 });
  expect(result.fits[0].warnings).toEqual([saying("not-converged")]);
});

test("the report has the shared coefficients and a row for each series", () => {
  const named = decays.map((one, k) => ({ ...one, name: `well ${k}` }));
  expect(String(fitGlobal(named, model, { shared }))).toMatch(/Shared coefficients.*\n {2}tau = [^]*well 2 +30 /);
});

test("a wrong call names its cause and its series", () => {
  expect(() => fitGlobal(decays, model, { shared: ["tua"] })).toThrow(saying("bad-option", 'Did you mean "tau"'));
  expect(() => fitGlobal([], model, { shared })).toThrow(saying("bad-data"));
  const plus = (extra: object) => () =>
    fitGlobal([...decays, { x: [1, 2], y: [1, 2], name: "B7", ...extra }], model, { shared });
  expect(plus({ y: [1] })).toThrow(saying("length-mismatch", "B7"));
  expect(plus({ y: [1, NaN] })).toThrow(saying("too-few-points", "B7"));
  expect(plus({ sigma: 1 })).toThrow(saying("bad-option", "B7"));
  expect(() => fitGlobal(decays, model, { shared }).fits[0].confint(0.95, { method: "profile" })).toThrow(
    saying("unsupported"),
  );
});
