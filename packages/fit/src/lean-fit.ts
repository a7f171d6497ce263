import {
  checkOptions,
  CurvesmithError,
  type FitOptions,
  isPlugin,
  mention,
  type Model,
  phrase,
  rule,
  type Values,
  type XValues,
} from "@curvesmith/core";
import { finiteEstimate } from "./request/domain.js";
import { fitRules } from "./request/options.js";
import { basicParts, prepareFit } from "./request/prepare.js";
import { recordAndContext } from "./result/assemble.js";
import { LeanModelFit } from "./result/lean-model-fit.js";
import type { LeanFit } from "./result/record.js";
import { withStructureChecked } from "./search/residual-structure.js";
import { estimateLeastSquares } from "./solve/least-squares.js";

/** The options of `leanFit`. */
export type LeanOptions = Omit<
  FitOptions,
  "robust" | "sigmaX" | "rawY" | "noise" | "trials" | "yCovariance" | "minimax" | "tie" | "constraintPoints" | "weights"
> & { readonly weights?: Values };

const {
  sigmaX: _sigmaX,
  rawY: _rawY,
  noise: _noise,
  trials: _trials,
  yCovariance: _yCovariance,
  minimax: _minimax,
  tie: _tie,
  constraintPoints: _constraintPoints,
  ...commonRules
} = fitRules;
// `fitoptions` fills in robust: "off".
const leanRules = { ...commonRules, robust: /* @__PURE__ */ rule.oneOf("off") };

/**
 * Least squares for a small bundle: the search, solvers, warnings, `confint` and `predint` of `fit`, to the bit. It takes
 * one model, and has no `robust`, `minimax`, `noise`, `yCovariance`, `sigmaX`, `rawY`, `tie` or weights as text.
 */
export function leanFit(x: XValues, y: Values, model: Model, options?: LeanOptions): LeanFit {
  if (!isPlugin(model) || model.kind !== "model") {
    throw new CurvesmithError(
      "unsupported",
      phrase`leanFit takes one model. For a name, a family or an interpolant, use ${mention.call("fit")}.`,
    );
  }
  checkOptions("leanFit", options, leanRules);
  const prepared = prepareFit(x, y, model, options ?? {}, basicParts);
  const estimate = finiteEstimate(prepared, () => estimateLeastSquares(prepared.task));
  const { record, context } = recordAndContext(prepared, withStructureChecked(prepared.task, estimate));
  return new LeanModelFit(model, record, context);
}
