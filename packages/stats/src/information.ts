import type { Fit } from "@curvesmith/core";
import { robustMisfit } from "./robust-loss.js";

/** Scores for choosing among fits of the same rows. Lower is better, and only differences mean anything. */
export interface InformationCriteria {
  readonly aic: number;
  /** AIC corrected for few rows. It is infinite when there are too few to judge the model. */
  readonly aicc: number;
  readonly bic: number;
}

/**
 * Akaike's and Schwarz's criteria, from the normal likelihood. The variance counts as one more parameter, unless `sigma`
 * gave it. `aic` and `bic` equal R's `AIC` and `BIC` of the same `lm` or `nls` fit. A fit that was loaded without its
 * rows lacks the term −sum(log w), which is the same for every model.
 *
 * A robust fit is scored by its loss at `robustScale`, by default its own, and is `NaN` without its rows. Give fits that
 * are to be compared the least of their scales, as `compareFits` does.
 */
export function informationCriteria(
  fit: Pick<Fit, "gof" | "output" | "weighting" | "data"> & Partial<Pick<Fit, "options">>,
  robustScale: number | undefined = fit.output.robustScale,
): InformationCriteria {
  const { gof, output, weighting, data, options = {} } = fit;
  const n = output.numobs;
  const known = weighting === "sigma";
  const k = output.numparam + (known ? 0 : 1);
  let deviance = known ? n * Math.log(2 * Math.PI) + gof.sse : n * (Math.log((2 * Math.PI * gof.sse) / n) + 1);
  if (robustScale !== undefined && (options.robust ?? "off") !== "off") {
    deviance = data
      ? n * (Math.log(2 * Math.PI) + 1) + robustMisfit(options.robust === "lar" ? "lar" : "bisquare", fit, robustScale)
      : NaN;
  }
  const column = data?.sigma ?? data?.weights;
  if (column) {
    const { used } = output;
    for (let i = 0; i < column.length; i++) if (used[i]) deviance += (known ? 2 : -1) * Math.log(column[i]);
  }
  // A curve through every row leaves nothing to estimate the variance from.
  if (!known && !(gof.dfe > 0)) deviance = NaN;
  const aic = deviance + 2 * k;
  // The correction pays for estimating the variance (Hurvich and Tsai, Biometrika 76, 1989).
  const aicc = known ? aic : n > k + 1 ? aic + (2 * k * (k + 1)) / (n - k - 1) : Infinity;
  return { aic, aicc, bic: deviance + k * Math.log(n) };
}
