import type { ModelSpec } from "@curvesmith/core";
import { withCoefficientE } from "@curvesmith/equations";
import type { Resolver } from "./resolve.js";

/** Finds the model of a saved fit. One that was saved with a value for the e of `e^` has it as a coefficient. */
export function savedModelFinder(resolve: Resolver) {
  return (spec: ModelSpec, predictors: readonly string[], coefficients: readonly string[]) => {
    const model = resolve(withCoefficientE(spec), predictors);
    const matches = model.kind === "model" && model.coefficients.length === coefficients.length;
    return matches ? model : resolve(spec, predictors);
  };
}
