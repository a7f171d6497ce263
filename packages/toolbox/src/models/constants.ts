import { type Interpolant, isRecord, type Model } from "@curvesmith/core";
import { equationModel, equationNames } from "@curvesmith/equations";

/** An equation that does not list its constants takes them from the option `problem`. Any other model is unchanged. */
export function withConstants<Plugin extends Model | Interpolant>(model: Plugin, problem: unknown): Plugin | Model {
  if (!isRecord(problem) || model.kind !== "model" || model.spec === undefined) return model;
  const spec = typeof model.spec === "string" ? { equation: model.spec } : model.spec;
  if (!("equation" in spec) || "problem" in spec || "coefficients" in spec) return model;
  const names = Object.keys(problem);
  const isFree = (name: string) =>
    model.coefficients.includes(name) || (name === "e" && equationNames(spec.equation, names).includes(name));
  const fits = names.length > 0 && names.every(isFree);
  return fits ? equationModel({ ...spec, problem: names }) : model;
}
