// A fit in two halves, so that one thread can do the solving and another can hold the result.
import type { Fit, FitOptions, Frame, Interpolant, Model, SavedFit, Values, XValues } from "@curvesmith/core";
import { finishFit, fitWith, solve } from "./fit.js";
import { checkErrorsInBoth } from "./request/options.js";
import { prepareFit } from "./request/prepare.js";
import type { Solved } from "./result/assemble.js";
import type { ExpressionCompiler } from "./result/record.js";
import { loadFitWith } from "./saved/load.js";

/** The arguments of `fit`. */
export type FitCall = readonly [x: XValues, y: Values, model: Model | Interpolant, options: FitOptions];

/** All that solving found, as data that can be sent between threads. */
export type Findings =
  | { readonly estimate: Omit<Solved, "form">; readonly frame: Frame; readonly isCentred: boolean }
  | { readonly interpolant: SavedFit };

/** The costly half of `fit`. */
export function solveApart([x, y, model, options]: FitCall): Findings {
  if (model.kind === "interpolant") return { interpolant: fitWith(undefined, x, y, model, options).toJSON() };
  checkErrorsInBoth(options);
  const { form, ...estimate } = solve(prepareFit(x, y, model, options));
  return { estimate, frame: form.frame, isCentred: form.centred !== undefined };
}

/** The cheap half: what `fit` gives for the same call, to the bit. */
export function finishApart(compile: ExpressionCompiler, [x, y, model, options]: FitCall, findings: Findings): Fit {
  if ("interpolant" in findings) {
    const { weights, sigma, rawY } = options;
    return loadFitWith(compile, findings.interpolant, () => model, { x, y, weights, sigma, rawY });
  }
  const { estimate, frame, isCentred } = findings;
  const prepared = prepareFit(x, y, model as Model, options);
  const centred = isCentred ? prepared.task.model.centred?.(frame) : undefined;
  const form = { functions: centred ?? prepared.task.model, centred, frame };
  return finishFit(prepared, { ...estimate, form }, { compile });
}
