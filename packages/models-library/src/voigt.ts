import type { ModelFamily } from "@curvesmith/core";
import { peakIntegrals } from "@curvesmith/equations";
import { peakFamily } from "./shared/peaks.js";

/**
 * `voigtN`, pseudo-Voigt peaks: the sum of `ak*(etak/(1 + z^2) + (1 - etak)*2^(-z^2))`, with
 * z = (x - bk)/ck. Both parts fall to half at z = ±1.
 */
export const voigt: ModelFamily = /* @__PURE__ */ peakFamily("voigt", "pseudo-Voigt peak", {
  letters: ["a", "b", "c", "eta"],
  formula: ([a, b, c, eta]) => `${a}*(${eta}/(1 + ((x-${b})/${c})^2) + (1 - ${eta})*2^(-((x-${b})/${c})^2))`,
  derivations: [peakIntegrals],
  roles: ["width", "fraction"],
  fwhm: (p) => Math.abs(p[2]) * 2,
  area: (p) => p[0] * Math.abs(p[2]) * (p[3] * Math.PI + (1 - p[3]) * Math.sqrt(Math.PI / Math.LN2)),
});
