import type { ModelFamily } from "@curvesmith/core";
import { exp } from "@curvesmith/numerics";
import { peakFamily } from "./shared/peaks.js";
import { gaussianDerivative, gaussianIntegral } from "./shared/profiles.js";

/** `gauss1` to `gauss8`: the sum of `ak*exp(-((x - bk)/ck)^2)`. */
export const gauss: ModelFamily = /* @__PURE__ */ peakFamily("gauss", "Gaussian peak", {
  letters: ["a", "b", "c"],
  formula: ([a, b, c]) => `${a}*exp(-((x-${b})/${c})^2)`,
  fullWidth: 2 * /* @__PURE__ */ Math.sqrt(Math.LN2),
  area: () => Math.sqrt(Math.PI),

  add(x, _, height, p, at, out) {
    const centre = p[at + 1];
    const perWidth = 1 / p[at + 2];
    for (let i = 0; i < x.length; i++) {
      const z = (x[i] - centre) * perWidth;
      out[i] += height * exp(-z * z);
    }
  },
  addWithJacobian(x, _, p, at, out, columns) {
    const height = p[at];
    const centre = p[at + 1];
    const perWidth = 1 / p[at + 2];
    const steepness = 2 * height * perWidth;
    const dHeight = columns[at];
    const dCentre = columns[at + 1];
    const dWidth = columns[at + 2];
    for (let i = 0; i < x.length; i++) {
      const z = (x[i] - centre) * perWidth;
      const shape = exp(-z * z);
      const slope = shape * z * steepness;
      out[i] += height * shape;
      dHeight[i] = shape;
      dCentre[i] = slope;
      dWidth[i] = slope * z;
    }
  },
  derivative: (x, _, p, at, order) => gaussianDerivative((x - p[at + 1]) / p[at + 2], order) / p[at + 2] ** order,
  integral: (from, to, _, p, at) =>
    p[at + 2] * gaussianIntegral((from - p[at + 1]) / p[at + 2], (to - p[at + 1]) / p[at + 2]),
});
