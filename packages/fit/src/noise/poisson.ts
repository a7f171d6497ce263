import { logGamma } from "@curvesmith/numerics";
import { randomPoisson } from "d3-random";
import type { NoiseModel } from "./noise-model.js";
import { logRatio, resolutionOf, varianceFunctionOf } from "./variance-function.js";

/** Added to each count for the first weights, so that low counts weigh alike and do not pull the start down. Empirical. */
const addedCounts = 4;

/** y log(y/μ) − y + μ: half the deviance of a count. */
export function countDivergence(y: number, mean: number): number {
  return y > 0 ? Math.max(0, y * logRatio(y, mean) - (y - mean)) : mean;
}

const stirlingRest = (k: number) => (k > 0 ? logGamma(k + 1) - k * Math.log(k) + k : 0);
const smallRests = /* @__PURE__ */ new Float64Array(256);

/** −log of the probability of a count at a mean equal to it: log k! − k log k + k. */
export function saturatedCountMisfit(k: number): number {
  if (k >= smallRests.length) return Math.log(2 * Math.PI * k) / 2 + (1 - 1 / (30 * k * k)) / (12 * k);
  return Number.isInteger(k) ? (smallRests[k] ||= stirlingRest(k)) : stirlingRest(k);
}

/** Counts, whose variance is their mean. `counts` are the rows' own, if there are rows. */
export function poissonNoise(counts: Float64Array | undefined): NoiseModel {
  const resolution = Math.min(1, resolutionOf(counts));
  return {
    name: "Poisson",
    objective: "the Poisson deviance, 2 Σ w (y log(y/f) − y + f), which maximises the likelihood of the counts",
    isScaleKnown: true,
    varianceFunction: varianceFunctionOf({
      upper: Infinity,
      resolution,
      variance: (mean) => mean,
      deviance: (y, mean) => 2 * countDivergence(y, mean),
      initialMean({ y }) {
        const mean = new Float64Array(y.length);
        for (let i = 0; i < y.length; i++) mean[i] = y[i] + addedCounts * resolution;
        return mean;
      },
    }),
    misfit: (deviance, { y, weights }) =>
      y.reduce((sum, count, i) => sum + 2 * (weights?.[i] ?? 1) * saturatedCountMisfit(count), deviance),
    draw(mean, weights, random) {
      const poisson = randomPoisson.source(random);
      return mean.map((value, i) => poisson(Math.max(value, 0) * (weights?.[i] ?? 1))() / (weights?.[i] ?? 1));
    },
  };
}
