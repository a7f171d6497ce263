import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { fit, type Fit, loadFit, type PredintOptions, type XPoints } from "@curvesmith/toolbox";
import { expectClose, sample, saying } from "./support.js";

const z = 1.959963984540054;
/** v, from the two bands of a fit whose sigma is known. */
function variances(result: Fit, at: XPoints, options?: PredintOptions): Float64Array {
  const { value, upper } = result.predint(at, options);
  const curve = result.predint(at, { interval: "functional" }).upper;
  return value.map((middle, i) => ((upper[i] - middle) ** 2 - (curve[i] - middle) ** 2) / z ** 2);
}

describe("the band of a new observation", () => {
  const result = fit([4, 0, 2, 2, 3], [8, 1, 5, 4, 60], "poly1", { sigma: [3, 1, 2, 4, 9], exclude: { indices: [4] } });

  it("averages sigma² over equal x, joins the used rows with lines, and holds it past the ends", () => {
    expectClose(variances(result, [-5, 0, 1, 2, 3, 4, 9]), [1, 1, 5.5, 10, 9.5, 9, 9], 1e-10);
  });

  it("does not depend on the units of the weights, or on normalize", () => {
    const { x, y } = sample((t) => 2 * t + 1, { count: 12 });
    const band = (unit: number, normalize: boolean) =>
      fit(x, y, "poly1", { weights: x.map((t) => unit / (1 + t)), normalize }).predint([0.3, 7, 12]).upper;
    fc.assert(
      fc.property(fc.integer({ min: -12, max: 12 }), fc.boolean(), (power, normalize) =>
        expectClose(band(10 ** power, normalize), band(1, false), 1e-11),
      ),
      { seed: 1, numRuns: 20 },
    );
  });

  it("takes the nearest row among several predictors, whatever their units", () => {
    const rows = { u: [0, 0, 1, 1, 0.5], v: [0, 1000, 0, 1000, 500] };
    const plane = fit(rows, [1, 2, 3, 5, 3], "poly11", { sigma: [1, 2, 3, 4, 5] });
    expectClose(
      variances(plane, { u: [0.1, -3, 0.95, 2, 0.4], v: [100, 900, 300, 2000, 550] }),
      [1, 4, 9, 16, 25],
      1e-10,
    );
  });

  it("takes the new row's own weight or sigma", () => {
    expectClose(variances(result, [1, 2], { sigma: 3 }), [9, 9], 1e-10);
    expectClose(variances(result, [1, 2], { weight: [4, 0.5] }), [0.25, 2], 1e-10);
    const relative = fit([0, 1, 2, 3], [1, 3, 4, 8], "poly1", { weights: [1, 2, 5, 9] });
    expect(relative.predint(0, { weight: 1 })).toEqual(relative.predint(0));
    expect(relative.predint(0, { sigma: relative.gof.rmse }).upper).toBeCloseTo(relative.predint(0).upper, 12);
  });

  it.each([{}, { sigma: 0.5 }, { weight: 9 }])("sets the bounds of solve: %o", (row) => {
    const { x, y } = sample((t) => 2 * t + 1, { count: 12 });
    const line = fit(x, y, "poly1", { sigma: x.map((t) => 0.05 + t / 20) });
    const [{ lower, upper }] = line.solve(9, { interval: "observation", ...row });
    expectClose([line.predint(lower, row).upper, line.predint(upper, row).lower], [9, 9], 1e-10);
  });

  it("refuses a weight or a sigma that cannot be meant", () => {
    for (const options of [
      { weight: 0 },
      { sigma: [1, -1] },
      { weight: 1, sigma: 1 },
      { sigma: 1, interval: "functional" },
    ]) {
      expect(() => result.predint([1, 2], options as PredintOptions)).toThrow(saying("bad-option"));
    }
    expect(() => result.predint([1, 2], { sigma: [1] })).toThrow(saying("length-mismatch"));
  });

  it("is saved in at most 256 knots, which keep a jump and a few far rows", () => {
    const x = [...Array.from({ length: 3000 }, (_, i) => i / 3000), 5, 10, 20];
    const sigma = x.map((t) => (t === 10 ? 0.1 : t < 0.4321 ? 1 + t : 5));
    const large = fit(x, x, "poly1", { sigma });
    const saved = JSON.parse(JSON.stringify(large));
    expect(saved.state.profile.variance.length).toBeLessThanOrEqual(256);
    expectClose(variances(loadFit(saved), x), variances(large, x), 1e-5);
    expect(loadFit(saved, { x, y: x, sigma }).predint(x)).toEqual(large.predint(x));
  });
});
