// The part of a toolbox that most jobs need, for a page or a command that loads the rest on demand.
import { createRegistry, isRecord, type ModelSpec, namesInSum } from "@curvesmith/core";
import type { Job } from "@curvesmith/jobs";
import { libraryModels } from "@curvesmith/models-library/library";
import { bindFitting } from "./fitting.js";
import { createResolver } from "./models/resolve.js";

const registry = createRegistry(libraryModels);

/** `fit` and `fittype`, for equations and the library's families. */
export const basicTools = { registry, ...bindFitting(createResolver(registry)) };

/** Whether `basicTools` read this model as the standard toolbox does. */
export function isBasicModel(model: ModelSpec): boolean {
  if (typeof model === "string") return (namesInSum(model) ?? []).every((name) => registry.model(name));
  return !isRecord(model) || !Array.isArray(model.sum) || model.sum.every(isBasicModel);
}

/** Whether running this job calls nothing but `basicTools`. */
export function isBasicJob({ steps, fits }: Job): boolean {
  return !steps.length && fits.every(({ model, peaks }) => !peaks && model !== undefined && isBasicModel(model));
}
