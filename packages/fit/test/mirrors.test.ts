import { fit, loadFit } from "@curvesmith/toolbox";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { expectClose, sample } from "./support.js";

const oral = "ka/(V*(ka - ke))*(exp(-ke*x) - exp(-ka*x))";
const subject = (seed: number) =>
  sample((t) => 10 * (Math.exp(-0.2 * t) - Math.exp(-1.3 * t)), { seed, count: 25, to: 16 });
const { x, y } = subject(1);

describe("mirror solutions", () => {
  it.each([oral, "ka/(V*(ka - CL/V))*(exp(-CL/V*x) - exp(-ka*x))", "ka*ke/c/(ka - ke)*(exp(-ke*x) - exp(-ka*x))"])(
    "of %s land on one branch in any units, and list the other",
    (model) => {
      const property = fc.property(fc.nat(1000), fc.integer({ min: -6, max: 6 }), (seed, exponent) => {
        const unit = 10 ** exponent;
        const { coefficients, alternatives, gof } = fit(
          x.map((t) => t * unit),
          subject(seed).y,
          model,
        );
        expectClose([coefficients.ka * unit], [1.3], 0.1);
        expect(alternatives.map(({ sse }) => sse)).toEqual([gof.sse]);
        expectClose([alternatives[0].coefficients.ka * unit], [0.2], 0.1);
      });
      fc.assert(property, { seed: 1, numRuns: 6 });
    },
  );

  it.each([
    ["A*ka/(ka - k1 - k2)*(exp(-(k1 + k2)*x) - exp(-ka*x))", { fixed: { k2: 0.05 } }],
    ["A*ka/(ka - k1 - 0.05)*(exp(-(k1 + 0.05)*x) - exp(-ka*x))", {}],
    ["G' = -ka*G; C' = ka*G - k1*C - k2*C; G(0) = A; C(0) = 0; y = C", { problem: { k2: 0.05 } }],
  ])("are found in %s, where a rate is a sum", (model, options) => {
    const { coefficients, alternatives } = fit(x, y, model, options);
    expect(alternatives).toHaveLength(1);
    expectClose([coefficients.ka, alternatives[0].coefficients.ka].sort(), [0.2, 1.3], 0.1);
    const { ka, k1 } = alternatives[0].coefficients;
    expectClose([ka, k1], [coefficients.k1 + 0.05, coefficients.ka - 0.05], 1e-7);
  });

  it("are not listed where only the sum of two rates is determined", () => {
    expect(fit(x, y, "A*ka/(ka - k1 - k2)*(exp(-(k1 + k2)*x) - exp(-ka*x))").alternatives).toEqual([]);
  });

  it("follow the start, and keep within the bounds", () => {
    expect(fit(x, y, oral, { start: { ka: 0.1 } }).coefficients.ka).toBeLessThan(0.3);
    const bounded = fit(x, y, oral, { upper: { ka: 0.5 } });
    expect([bounded.coefficients.ka < 0.3, bounded.alternatives]).toEqual([true, []]);
  });

  it("are listed with errors in x too", () => {
    expect(fit(x, y, oral, { sigma: 0.05, sigmaX: 0.01 }).alternatives[0].coefficients.ka).toBeLessThan(0.3);
  });

  it("that only relabel terms are put in order, and not listed", () => {
    for (const seed of [1, 2, 3]) {
      const terms = fit(x, subject(seed).y, "a*exp(-k*x) + b*exp(-q*x)");
      expect([terms.coefficients.a > 0, terms.alternatives]).toEqual([true, []]);
      const roots = fit(x, sample((t) => (t - 2) * (t - 9), { seed, count: 25, to: 16 }).y, "a*(x - r)*(x - s)");
      expect([Math.round(roots.coefficients.r), roots.alternatives]).toEqual([9, []]);
    }
  });

  it("are in the report, and are saved", () => {
    const result = fit(x, y, oral);
    const loaded = loadFit(JSON.stringify(result));
    expect(loaded.alternatives).toEqual(result.alternatives);
    expect(String(loaded)).toMatch(/give the same curve:\n {2}V = 0\.01\d+, ka = 0\.\d+, ke = 1\./);
  });
});
