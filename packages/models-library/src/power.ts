import type { ModelFamily } from "@curvesmith/core";
import { exponentialCentring, powerIntegrals } from "@curvesmith/equations";
import { guessRates } from "./guess/rates.js";
import { onLogarithmicX } from "./guess/rows.js";
import { type Definition, libraryFamily, notNegative } from "./shared/define.js";

/** The start in place of a falling power, which a row at x = 0 rules out. Any small positive exponent will do. */
const leastExponentAtZero = 0.1;

function powerLaw(order: number): Definition {
  const constant = order === 2;
  return {
    description: constant ? "A power of x and a constant" : "A power of x",
    formula: constant ? "a*x^b + c" : "a*x^b",
    coefficients: constant ? ["a", "b", "c"] : ["a", "b"],
    roles: { b: "exponent" },
    domain: notNegative,
    origin: ([, greatest]) => Math.max(greatest, 0),
    derivations: [exponentialCentring, powerIntegrals],
    *guess(x, y, weights) {
      // A power of x is an exponential of log(x).
      for (const [b] of guessRates(onLogarithmicX({ x, y, weights }), { count: 1, constant })) {
        yield { b: x[0][0] === 0 && b <= 0 ? leastExponentAtZero : b };
      }
    },
  };
}

/** `power1`, which is `a*x^b`, and `power2`, which adds c. x must be 0 or more. */
export const power: ModelFamily = /* @__PURE__ */ libraryFamily({
  name: "power",
  description: "A power of x, with or without a constant",
  members: ["power1", "power2"],
  pattern: /^power([12])$/,
  build: powerLaw,
});
