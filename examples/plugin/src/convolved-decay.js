import { defineModel } from "@curvesmith/core";

/**
 * A decay as an instrument sees it, as when a fluorescence lifetime is measured: a*exp(-x/tau) convolved with the
 * instrument's response, over a background.
 *
 * @param {ArrayLike<number>} response The measured response at each row of the data, in order of x.
 */
export function convolvedDecay(response) {
  return defineModel({
    apiVersion: 1,
    name: "convolveddecay",
    package: "curvesmith-plugin-example",
    description: "A decay convolved with a measured response",
    needs: "the same response, as in loadFit(saved, { model: convolvedDecay(response) })",
    coefficients: ["a", "background", "tau"],
    linear: ["a", "background"],
    lower: { tau: 0 },
    roles: { tau: "width" },
    // Each row depends on all the earlier ones.
    wholeColumns: true,

    // The trapezoid rule, as a recurrence: what has built up so far decays over each step.
    evaluate([x], [a, background, tau], out) {
      for (let i = 0, total = 0; i < x.length; i++) {
        if (i > 0) {
          const step = x[i] - x[i - 1];
          total = Math.exp(-step / tau) * (total + (step * response[i - 1]) / 2) + (step * response[i]) / 2;
        }
        out[i] = a * total + background;
      }
    },
  });
}
