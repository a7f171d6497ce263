import type { ModelSpec } from "@curvesmith/core";
import { withCoefficientE } from "@curvesmith/equations";
import type { Project } from "../project/types.js";
import type { Resolver } from "./resolve.js";

/** Finds the model of a saved fit. One that was saved with a value for the e of `e^` has it as a coefficient. */
export function savedModelFinder(resolve: Resolver) {
  return (spec: ModelSpec, predictors: readonly string[], coefficients: readonly string[]) => {
    const model = resolve(withCoefficientE(spec), predictors);
    const matches = model.kind === "model" && model.coefficients.length === coefficients.length;
    return matches ? model : resolve(spec, predictors);
  };
}

/** A project of format version 1, with each equation that has a coefficient e under `e^` listing it. */
export function withCoefficientsE(project: Project): Project {
  return {
    ...project,
    equations: project.equations.map((saved) => ({ ...saved, model: withCoefficientE(saved.model) })),
    fits: project.fits.map((fit) => ({
      ...fit,
      model: withCoefficientE(fit.model, Object.keys(fit.options?.problem ?? {})),
    })),
  };
}
