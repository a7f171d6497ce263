import type { ModelFamily } from "@curvesmith/core";
import { peakIntegrals } from "@curvesmith/equations";
import { peakFamily } from "./shared/peaks.js";

/** `gaussN`: the sum of `ak*exp(-((x - bk)/ck)^2)`. */
export const gauss: ModelFamily = /* @__PURE__ */ peakFamily("gauss", "Gaussian peak", {
  letters: ["a", "b", "c"],
  formula: ([a, b, c]) => `${a}*exp(-((x-${b})/${c})^2)`,
  derivations: [peakIntegrals],
  roles: ["width"],
  fwhm: (p) => Math.abs(p[2]) * (2 * Math.sqrt(Math.LN2)),
  area: (p) => p[0] * Math.abs(p[2]) * Math.sqrt(Math.PI),
});
