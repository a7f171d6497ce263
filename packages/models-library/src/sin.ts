import { counted, type ModelFamily } from "@curvesmith/core";
import { polynomialCentring, waveIntegrals } from "@curvesmith/equations";
import { guessSines } from "./guess/sines.js";
import { middleOf } from "./shared/axis.js";
import { type Definition, each, libraryFamily, numbered, sortTerms, times } from "./shared/define.js";
import { takeLowestAlias } from "./shared/waves.js";

function sines(count: number): Definition {
  const names = times(count, (k) => [`a${k}`, `b${k}`, `c${k}`]);
  return {
    description: counted(count, "sine wave"),
    formula: names.map(([a, b, c]) => `${a}*sin(${b}*x + ${c})`).join(" + "),
    coefficients: names.flat(),
    lower: each(numbered("b", count), 0),
    roles: Object.assign({}, ...names.map(([, b, c]) => ({ [b]: "frequency", [c]: "phase" }))),
    origin: middleOf,
    derivations: [polynomialCentring, waveIntegrals],
    guess: (x, y, weights, context) => guessSines(names, { x, y, weights }, context),
    canonical(p, [x], origin) {
      for (let at = 1; at < p.length; at += 3) takeLowestAlias(p, at, x, origin);
      sortTerms(p, 3, Math.abs);
    },
  };
}

/** `sin1` to `sin8`: the sum of `ak*sin(bk*x + ck)`. */
export const sin: ModelFamily = /* @__PURE__ */ libraryFamily({
  name: "sin",
  description: "Sums of 1 to 8 sine waves",
  members: /* @__PURE__ */ numbered("sin", 8),
  pattern: /^sin([1-8])$/,
  build: sines,
});
