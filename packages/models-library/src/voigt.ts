import type { ModelFamily } from "@curvesmith/core";
import { exp } from "@curvesmith/numerics";
import { peakFamily } from "./shared/peaks.js";
import { gaussianDerivative, gaussianIntegral, lorentzianDerivative, lorentzianIntegral } from "./shared/profiles.js";

/** 2^(-z^2) is exp(-(STRETCH*z)^2). */
const STRETCH = /* @__PURE__ */ Math.sqrt(Math.LN2);

/**
 * `voigt1` to `voigt8`, pseudo-Voigt peaks: the sum of `ak*(etak/(1 + z^2) + (1 - etak)*2^(-z^2))`, with
 * z = (x - bk)/ck. Both parts fall to half at z = ±1.
 */
export const voigt: ModelFamily = /* @__PURE__ */ peakFamily("voigt", "pseudo-Voigt peak", {
  letters: ["a", "b", "c", "eta"],
  formula: ([a, b, c, eta]) => `${a}*(${eta}/(1 + ((x-${b})/${c})^2) + (1 - ${eta})*2^(-((x-${b})/${c})^2))`,
  fullWidth: 2,
  area: (p, at) => p[at + 3] * Math.PI + ((1 - p[at + 3]) * Math.sqrt(Math.PI)) / STRETCH,

  add(x, _, height, p, at, out) {
    const [centre, perWidth, eta] = [p[at + 1], 1 / p[at + 2], p[at + 3]];
    for (let i = 0; i < x.length; i++) {
      const z = (x[i] - centre) * perWidth;
      out[i] += height * (eta * (1 / (1 + z * z)) + (1 - eta) * exp(-Math.LN2 * z * z));
    }
  },
  addWithJacobian(x, _, p, at, out, columns) {
    const [height, centre, perWidth, eta] = [p[at], p[at + 1], 1 / p[at + 2], p[at + 3]];
    const [dHeight, dCentre, dWidth, dEta] = [columns[at], columns[at + 1], columns[at + 2], columns[at + 3]];
    const steepness = 2 * height * perWidth;
    for (let i = 0; i < x.length; i++) {
      const z = (x[i] - centre) * perWidth;
      const lorentzian = 1 / (1 + z * z);
      const gaussian = exp(-Math.LN2 * z * z);
      out[i] += height * (dHeight[i] = eta * lorentzian + (1 - eta) * gaussian);
      dWidth[i] = z * (dCentre[i] = (eta * lorentzian * lorentzian + (1 - eta) * Math.LN2 * gaussian) * z * steepness);
      dEta[i] = height * (lorentzian - gaussian);
    }
  },
  derivative(x, _, p, at, order) {
    const [z, eta] = [(x - p[at + 1]) / p[at + 2], p[at + 3]];
    const gaussian = STRETCH ** order * gaussianDerivative(STRETCH * z, order);
    return (eta * lorentzianDerivative(z, order) + (1 - eta) * gaussian) / p[at + 2] ** order;
  },
  integral(from, to, _, p, at) {
    const [centre, width, eta] = [p[at + 1], p[at + 2], p[at + 3]];
    const [z0, z1] = [(from - centre) / width, (to - centre) / width];
    const gaussian = gaussianIntegral(STRETCH * z0, STRETCH * z1) / STRETCH;
    return width * (eta * lorentzianIntegral(z0, z1) + (1 - eta) * gaussian);
  },
});
