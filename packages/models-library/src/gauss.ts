import type { ModelFamily } from "@curvesmith/core";
import { integralTable } from "@curvesmith/equations";
import { peakFamily } from "./shared/peaks.js";

/** `gauss1` to `gauss8`: the sum of `ak*exp(-((x - bk)/ck)^2)`. */
export const gauss: ModelFamily = /* @__PURE__ */ peakFamily("gauss", "Gaussian peak", {
  letters: ["a", "b", "c"],
  formula: ([a, b, c]) => `${a}*exp(-((x-${b})/${c})^2)`,
  derivations: [integralTable],
  fullWidth: 2 * /* @__PURE__ */ Math.sqrt(Math.LN2),
  area: () => Math.sqrt(Math.PI),
});
