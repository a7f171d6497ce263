import {
  CurvesmithError,
  deepestSum,
  describeValue,
  didYouMean,
  type EquationSpec,
  type Interpolant,
  isPlugin,
  isRecord,
  limits,
  mention,
  type Model,
  type ModelSpec,
  namesInSum,
  type Phrase,
  phrase,
  type Registry,
  type TermsSpec,
} from "@curvesmith/core";
import { equationModel, equationNames } from "@curvesmith/equations";
import { sumOf } from "@curvesmith/models-library/library";
import { admit } from "./admit.js";
import { describedModel, type FitType, withCarriedOptions } from "./fittype.js";
import { functionModel, type ModelFunction } from "./function-model.js";

/** Anything that names a model: a registered name, a sum of names, an equation, a spec, a plugin or a `fittype`. */
export type ModelLike = ModelSpec | Model | Interpolant | FitType;

/** Builds a model. `predictors` are the keys of x, where it has any. */
export type Resolver = (model: ModelLike | ModelFunction, predictors?: readonly string[]) => Model | Interpolant;

/** So many models are kept by their text before the cache is emptied. */
const mostCached = 256;

/** The names of a registry's models and interpolants. */
function knownNames({ plugins }: Registry): string[] {
  return plugins.flatMap((plugin) =>
    plugin.kind === "family" ? plugin.members : plugin.kind === "smoother" ? [] : plugin.name,
  );
}

function notRegistered(name: string, registry: Registry): string | Phrase {
  const shown = describeValue(name);
  if (registry.smoother(name)) return `${shown} is a smoother, not a model. Use it as the method of smooth.`;
  const family = registry.plugins.find((plugin) => plugin.name === name);
  if (family?.kind === "family") {
    return `${shown} is a family of models. Choose one of ${family.members[0]} to ${family.members.at(-1)}.`;
  }
  const known = knownNames(registry);
  const longer = name.length > 3 ? known.find((other) => other.includes(name.toLowerCase())) : undefined;
  const hint = didYouMean(longer ?? name, known);
  return phrase`There is no model named ${shown}.${hint} See ${mention.call("listModels")}, or write an equation such as "a*exp(-b*x) + c".`;
}

/** An equation that does not name its predictors takes them from the keys of x that it uses. */
function overPredictors(spec: string | EquationSpec | TermsSpec, keys: readonly string[] | undefined) {
  if (!keys || (keys.length === 1 && keys[0] === "x")) return spec;
  const full = typeof spec === "string" ? { equation: spec } : spec;
  const texts: unknown = "terms" in full ? full.terms : [full.equation];
  if (full.independent !== undefined || !Array.isArray(texts) || texts.length > limits.coefficients) return spec;
  const used = texts.flatMap((text) =>
    typeof text === "string" ? equationNames(text, keys.length > 1 ? [] : keys) : [],
  );
  const taken = [full.coefficients ?? [], full.problem ?? []].flat();
  const independent = keys.filter((key) => used.includes(key) && !taken.includes(key));
  return independent.length ? { ...full, independent } : spec;
}

/** Refuses a term of a sum that carries options, which would be lost. */
export function checkTerm<Term>(term: Term): Term {
  if (!Object.keys(withCarriedOptions(term, {})).length) return term;
  throw new CurvesmithError("bad-option", "A term of a sum cannot carry options. Give them to the fit of the sum.");
}

/** Turns whatever names a model into the model, by way of this registry. */
export function createResolver(registry: Registry): Resolver {
  const byText = new Map<string, Model | Interpolant>();

  function registered(name: string, predictors: number): Model | Interpolant | undefined {
    const model = registry.model(name, predictors);
    return model?.kind === "model" ? admit(model) : model;
  }

  function sum(terms: readonly (Model | Interpolant)[]): Model {
    const models = terms.filter((term) => term.kind === "model");
    if (models.length === terms.length) return sumOf(models);
    const { name } = terms.find((term) => term.kind !== "model")!;
    throw new CurvesmithError(
      "unsupported",
      `${name} has no coefficients, so it cannot be part of a sum. Leave it out.`,
    );
  }

  /** In `gauss1 + a*x` the name would pass for a constant. Not so in `power1*x + power2`, where such names are the style. */
  function checkNoModelInside(text: string, model: Model): Model {
    const terms = text.split(/[-+=]/).map((term) => term.trim());
    const isTerm = (name: string) => terms.includes(name);
    const named = model.coefficients.filter((name) => (/\d$/.test(name) || isTerm(name)) && registry.model(name));
    if (!named.length || !named.every(isTerm)) return model;
    throw new CurvesmithError(
      "bad-equation",
      `${named[0]} is a model's name, and an equation would take it for a coefficient. Add only names, as in ` +
        `"${named[0]}+poly1", write its formula out, or rename the coefficient.`,
    );
  }

  function fromText(text: string, keys: readonly string[] | undefined): Model | Interpolant {
    const parts = namesInSum(text);
    if (!parts) return checkNoModelInside(text, equationModel(overPredictors(text, keys)));
    const terms = parts.map((name) => registered(name, keys?.length ?? 1));
    if (terms.every((term) => term !== undefined)) return terms.length > 1 ? sum(terms) : terms[0];
    const unknown = parts[terms.indexOf(undefined)];
    if (parts.length === 1) throw new CurvesmithError("unknown-model", notRegistered(unknown, registry));
    const meantAsSum = terms.some(Boolean) && !parts.some((part) => part === "x" || keys?.includes(part));
    if (meantAsSum) throw new CurvesmithError("bad-equation", notRegistered(unknown, registry));
    return equationModel(overPredictors(text, keys));
  }

  function resolve(model: unknown, keys: readonly string[] | undefined, depth: number): Model | Interpolant {
    if (typeof model === "string") {
      // Plain text is its own key, whose hash the engine keeps.
      const key = keys || model.startsWith("[") ? JSON.stringify([keys, model]) : model;
      let found = byText.get(key);
      if (byText.size > mostCached) byText.clear();
      if (!found) byText.set(key, (found = fromText(model, keys)));
      return found;
    }
    if (typeof model === "function") return functionModel(model as ModelFunction<unknown>, keys);
    if (isPlugin(model)) {
      if (model.kind === "model") return admit(model);
      if (model.kind === "interpolant") return model;
      const advice = model.kind === "family" ? "Choose one of its members" : "Use it as the method of smooth";
      throw new CurvesmithError("unknown-model", `${model.name} is a ${model.kind}, not a model. ${advice}.`);
    }
    if (depth > deepestSum) {
      throw new CurvesmithError("too-large", `Sums can be nested ${deepestSum} deep. Write one flat sum.`);
    }
    if (isRecord(model)) {
      if (depth > 0) checkTerm(model);
      if ("spec" in model) return describedModel(model) ?? resolve(model.spec, keys, depth + 1);
      if (Array.isArray(model.sum) && model.sum.length > limits.coefficients) {
        const fault = `The sum has ${model.sum.length} terms, and the limit is ${limits.coefficients} coefficients.`;
        throw new CurvesmithError("too-large", `${fault} Add fewer terms.`);
      }
      if (Array.isArray(model.sum)) return sum(model.sum.map((term) => resolve(term, keys, depth + 1)));
      if (!("sum" in model || "apiVersion" in model)) {
        const built = equationModel(overPredictors(model as unknown as EquationSpec | TermsSpec, keys));
        // A list of the coefficients says that the name is meant as one.
        return typeof model.equation === "string" && !model.coefficients
          ? checkNoModelInside(model.equation, built)
          : built;
      }
    }
    throw new CurvesmithError(
      "unknown-model",
      `The model is ${describeValue(model)}. Give a name such as "poly2", an equation such as "a*exp(-b*x)", ` +
        "{ equation }, { terms }, { sum: [...] }, a function, or a plugin made by defineModel.",
    );
  }

  return (model, predictors) => resolve(model, predictors, 0);
}

/** The keys of x, if it is `{ name: column }`. */
export function keysOf(x: unknown): string[] | undefined {
  return isRecord(x) ? Object.keys(x) : undefined;
}
