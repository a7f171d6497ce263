import type { ModelFamily } from "@curvesmith/core";
import { peakIntegrals } from "@curvesmith/equations";
import { peakFamily } from "./shared/peaks.js";

/** `lorentzN`: the sum of `ak/(1 + ((x - bk)/ck)^2)`. */
export const lorentz: ModelFamily = /* @__PURE__ */ peakFamily("lorentz", "Lorentzian peak", {
  letters: ["a", "b", "c"],
  formula: ([a, b, c]) => `${a}/(1 + ((x-${b})/${c})^2)`,
  derivations: [peakIntegrals],
  roles: ["width"],
  fwhm: (p) => Math.abs(p[2]) * 2,
  area: (p) => p[0] * Math.abs(p[2]) * Math.PI,
});
