// The exponentially modified Gaussian, in the form with erfcx, which keeps its digits as tau goes to 0.
import type { ModelFamily } from "@curvesmith/core";
import { erfcxFunction } from "@curvesmith/equations";
import { erfc, erfcx, findRoot } from "@curvesmith/numerics";
import { peakFamily } from "./shared/peaks.js";

/** A peak of area 1 about b = 0, and the place and height of its top. */
function unitPeak(p: Float64Array) {
  const [sigma, tau] = [Math.abs(p[2]), Math.abs(p[3])];
  const argument = (x: number) => (sigma / tau - x / sigma) / Math.SQRT2;
  const at = (x: number) => {
    const u = argument(x);
    if (u < 0) return (Math.exp((sigma / tau) ** 2 / 2 - x / tau) * erfc(u)) / (2 * tau);
    return (Math.exp(-((x / sigma) ** 2) / 2) * erfcx(u)) / (2 * tau);
  };
  // The slope is (Gaussian − peak)/tau, so the top lies on the Gaussian. It is between 0 and the mean, tau.
  const crossing = findRoot((x) => erfcx(argument(x)) - (tau / sigma) * Math.sqrt(2 / Math.PI), 0, 2 * tau);
  // Where tau is lost in the rounding of sigma there is no bracket, and the top is at the mean.
  const top = Number.isNaN(crossing) ? tau : crossing;
  return { at, top, height: at(top), reach: 3 * (sigma + tau) };
}

/** `emgN`, tailing peaks: the sum of Gaussians of area areak, centre bk and deviation sigmak, each convolved with a decay of time tauk. */
export const emg: ModelFamily = /* @__PURE__ */ peakFamily("emg", "exponentially modified Gaussian peak", {
  letters: ["area", "b", "sigma", "tau"],
  roles: ["width", "width"],
  functions: [erfcxFunction],
  formula: ([area, b, sigma, tau]) =>
    `${area}/(2*${tau})*exp(-((x-${b})/${sigma})^2/2)*erfcx((${sigma}/${tau} - (x-${b})/${sigma})/sqrt(2))`,
  centre: (p) => p[1] + unitPeak(p).top,
  height: (p) => p[0] * unitPeak(p).height,
  fwhm(p) {
    const { at, top, height, reach } = unitPeak(p);
    const halfway = (end: number) => findRoot((x) => at(x) - height / 2, top, end);
    return halfway(top + reach) - halfway(top - reach);
  },
  area: (p) => p[0],
});
