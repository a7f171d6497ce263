import { counted, type ModelFamily } from "@curvesmith/core";
import { exponentialCentring, exponentialIntegrals } from "@curvesmith/equations";
import { guessRates } from "./guess/rates.js";
import { nearestOrigin } from "./shared/axis.js";
import { type Definition, each, libraryFamily, numbered, sortTerms, times } from "./shared/define.js";

function decays(count: number): Definition {
  const taus = numbered("tau", count);
  return {
    description: `${counted(count, "exponential decay")} towards a constant`,
    formula: [...times(count, (k) => `a${k}*exp(-x/tau${k})`), "c"].join(" + "),
    coefficients: [...times(count, (k) => [`a${k}`, `tau${k}`]).flat(), "c"],
    lower: each(taus, 0),
    roles: each(taus, "width"),
    quantities: Object.fromEntries(
      taus.map((_, k) => [`halflife${k + 1}`, (p: Float64Array) => Math.LN2 * p[2 * k + 1]]),
    ),
    origin: nearestOrigin,
    derivations: [exponentialCentring, exponentialIntegrals],
    canonical: (p) => sortTerms(p, 2),
    *guess(x, y, weights) {
      for (const rates of guessRates({ x, y, weights }, { count, constant: true, decaysOnly: true })) {
        yield Object.fromEntries(taus.map((tau, k) => [tau, -1 / rates[k]]));
      }
    },
  };
}

/** `decay1` to `decay3`: the sum of `ak*exp(-x/tauk)`, plus c. */
export const decay: ModelFamily = /* @__PURE__ */ libraryFamily({
  name: "decay",
  description: "Sums of 1 to 3 exponential decays towards a constant",
  members: ["decay1", "decay2", "decay3"],
  pattern: /^decay([1-3])$/,
  build: decays,
});
