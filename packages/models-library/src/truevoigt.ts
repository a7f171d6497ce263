import type { ModelFamily } from "@curvesmith/core";
import { voigtFunction } from "@curvesmith/equations";
import { findRoot, voigt } from "@curvesmith/numerics";
import { peakFamily } from "./shared/peaks.js";

const profile = (p: Float64Array, x: number) => voigt(x, Math.abs(p[2]), Math.abs(p[3]));

/** `truevoigtN`, Gaussians convolved with Lorentzians: the sum of `voigt(x - bk, sigmak, gammak)`, each scaled to the height ak. */
export const truevoigt: ModelFamily = /* @__PURE__ */ peakFamily("truevoigt", "Voigt peak", {
  letters: ["a", "b", "sigma", "gamma"],
  roles: ["width", "width"],
  functions: [voigtFunction],
  formula: ([a, b, sigma, gamma]) => `${a}*voigt(x-${b}, ${sigma}, ${gamma})/voigt(0, ${sigma}, ${gamma})`,
  fwhm(p) {
    const half = profile(p, 0) / 2;
    // The half width is at most the sum of those of the two parts, 1.18 sigma + gamma.
    return 2 * findRoot((x) => profile(p, x) - half, 0, 2 * (Math.abs(p[2]) + Math.abs(p[3])));
  },
  area: (p) => p[0] / profile(p, 0),
});
