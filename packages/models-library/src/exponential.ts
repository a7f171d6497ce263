import type { CoefficientValues, ModelFamily } from "@curvesmith/core";
import { exponentialCentring, exponentialIntegrals } from "@curvesmith/equations";
import { guessRates } from "./guess/rates.js";
import { nearestOrigin } from "./shared/axis.js";
import { type Definition, each, libraryFamily, sortTerms } from "./shared/define.js";

function exponentials(count: number): Definition {
  return {
    description: count === 1 ? "Exponential growth or decay" : "The sum of two exponentials",
    formula: count === 1 ? "a*exp(b*x)" : "a*exp(b*x) + c*exp(d*x)",
    coefficients: ["a", "b", "c", "d"].slice(0, 2 * count),
    roles: each(["b", "d"].slice(0, count), "rate"),
    origin: nearestOrigin,
    derivations: [exponentialCentring, exponentialIntegrals],
    canonical: (p) => sortTerms(p, 2),
    *guess(x, y, weights): Generator<CoefficientValues> {
      for (const [b, d] of guessRates({ x, y, weights }, { count })) yield count === 1 ? { b } : { b, d };
    },
  };
}

/** `exp1`, which is `a*exp(b*x)`, and `exp2`, which adds `c*exp(d*x)`. */
export const exponential: ModelFamily = /* @__PURE__ */ libraryFamily({
  name: "exponential",
  description: "One or two exponentials",
  members: ["exp1", "exp2"],
  pattern: /^exp([12])$/,
  build: exponentials,
});
