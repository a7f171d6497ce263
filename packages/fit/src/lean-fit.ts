import { type Fit, type FitOptions, isPlugin, type Model, type Values, type XValues } from "@curvesmith/core";
import { estimate } from "./estimate/estimate.js";
import { prepareFit } from "./request/prepare.js";
import { assembleFit } from "./result/assemble.js";
import { leftOut } from "./result/left-out.js";

/**
 * `fit` for a small bundle, with the same search, solvers, warnings and intervals, to the bit. It leaves out interpolants,
 * `robust`, `sigmaX` and `rawY`, and from the result `solve`, `derived`, `quantities`, `diagnostics`, profile and bootstrap
 * intervals, and calculus without a closed form. Asking for one of those is `unsupported`. Its `toString` is brief.
 */
export function leanFit(
  x: XValues,
  y: Values,
  model: Model,
  options?: Omit<FitOptions, "robust" | "sigmaX" | "rawY">,
): Fit {
  if (!isPlugin(model) || model.kind !== "model") leftOut("names, families and interpolants: it takes one model");
  const prepared = prepareFit(x, y, model, options ?? {});
  const { sigmaX, rawY } = prepared.context.sample.series.data;
  if (prepared.task.robust !== "off" || sigmaX || rawY) leftOut("robust, sigmaX and rawY");
  return assembleFit(prepared, estimate(prepared.task, undefined), undefined);
}
