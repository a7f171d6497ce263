import { randomBinomial } from "d3-random";
import type { NoiseModel } from "./noise-model.js";
import { countDivergence, saturatedCountMisfit } from "./poisson.js";
import { resolutionOf, varianceFunctionOf } from "./variance-function.js";

/** Successes out of trials. The rows hold shares, and their weights include the trials. Both are given if there are rows. */
export function binomialNoise(shares: Float64Array | undefined, trials: Float64Array | undefined): NoiseModel {
  return {
    name: "binomial",
    objective:
      "the binomial deviance, 2 Σ w n (s log(s/f) + (1 − s) log((1 − s)/(1 − f))) for a share s of n trials, which maximises the likelihood of the successes",
    isScaleKnown: true,
    varianceFunction: varianceFunctionOf({
      upper: 1,
      resolution: resolutionOf(shares, 1),
      variance: (mean) => mean * (1 - mean),
      deviance: (share, mean) => 2 * (countDivergence(share, mean) + countDivergence(1 - share, 1 - mean)),
      // Two more successes and two more failures: Agresti and Coull, The American Statistician 52 (1998).
      initialMean: ({ y, weights }) => y.map((share, i) => 0.5 + (share - 0.5) / (1 + 4 / (weights?.[i] ?? 1))),
    }),
    misfit: (deviance, { y, weights }) =>
      y.reduce((sum, share, i) => {
        const n = trials![i];
        const own = saturatedCountMisfit(n * share) + saturatedCountMisfit(n * (1 - share)) - saturatedCountMisfit(n);
        return sum + (2 * weights![i] * own) / n;
      }, deviance),
    draw(mean, weights, random) {
      const binomial = randomBinomial.source(random);
      return mean.map((share, i) => {
        const n = Math.max(1, Math.round(weights![i]));
        return binomial(n, Math.min(Math.max(share, 0), 1))() / n;
      });
    },
  };
}
