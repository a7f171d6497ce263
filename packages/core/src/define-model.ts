import { blaming } from "./blame.js";
import { CurvesmithError } from "./errors.js";
import { guardModel } from "./guard.js";
import { limits } from "./limits.js";
import type { Model, ModelDefinition, ModelFamily, ModelFamilyDefinition, ModelFunctions } from "./model.js";
import { badPlugin, sealPlugin } from "./plugin.js";
import type { RoleName } from "./roles.js";
import { didYouMean } from "./spelling.js";

const roleNames: readonly RoleName[] = [
  "rate",
  "centre",
  "width",
  "scale",
  "frequency",
  "period",
  "phase",
  "exponent",
  "fraction",
  "level",
];

const definedAs = Symbol.for("curvesmith.definedAs");

/** The `expression` of some functions, unless it came with a copy of a model whose `evaluate` was then replaced. */
export function trueExpression(functions: ModelFunctions): ModelFunctions["expression"] {
  const { expression, evaluate, [definedAs]: source } = functions as ModelFunctions & { [definedAs]?: Model };
  return source && source.expression === expression && source.evaluate !== evaluate ? undefined : expression;
}

function checkCoefficients({ name, coefficients, linear, lower, upper, roles }: Model): void {
  if (!Array.isArray(coefficients) || !coefficients.length || coefficients.some((item) => typeof item !== "string")) {
    throw badPlugin(name, "needs coefficients: a list of one or more names");
  }
  if (coefficients.length > limits.coefficients) {
    throw new CurvesmithError(
      "too-large",
      `The model has ${coefficients.length} coefficients, and the limit is ${limits.coefficients}. Use a simpler one.`,
    );
  }
  if (new Set(coefficients).size < coefficients.length) throw badPlugin(name, "lists a coefficient twice");
  const mentioned = [...(linear ?? []), ...Object.keys({ ...lower, ...upper, ...roles })];
  const stranger = mentioned.find((item) => !coefficients.includes(item));
  if (stranger !== undefined) throw badPlugin(name, `mentions "${stranger}", which is not among its coefficients`);
}

function checkRoles({ name, roles = {} }: Model): void {
  for (const [coefficient, role] of Object.entries(roles)) {
    const kind = typeof role === "string" ? role : role.kind;
    if (roleNames.includes(kind)) continue;
    const hint = didYouMean(String(kind), roleNames);
    throw badPlugin(name, `gives ${coefficient} the unknown role "${kind}".${hint} The roles: ${roleNames.join(", ")}`);
  }
}

function checkedModel<Name extends string>(definition: ModelDefinition<Name>, guard?: typeof guardModel): Model<Name> {
  const stale = definition?.expression && !trueExpression(definition) && { expression: undefined };
  const model = sealPlugin(definition, { kind: "model", independent: definition?.independent ?? ["x"], ...stale });
  if (typeof model.evaluate !== "function") throw badPlugin(model.name, "needs an evaluate function");
  checkCoefficients(model);
  checkRoles(model);
  // The host's own: typed equations and sums, compiled formulas, and the wrapper of a caller's function.
  const isHosts = model.spec || (model.preservesInput && (model.expression || model.needs));
  const named = isHosts ? model : blaming(model.name, model);
  const guarded = guard && !model.preservesInput ? (guard(named) as Model<Name>) : named;
  return guarded.expression ? Object.freeze({ ...guarded, [definedAs]: guarded }) : guarded;
}

/** Checks a model and makes it a plugin, which can be registered or passed to `fit` as it is. */
export function defineModel<const Name extends string>(definition: ModelDefinition<Name>): Model<Name> {
  return checkedModel(definition, guardModel);
}

/** `defineModel` for a model that preserves its input, whatever it declares. A bundle then lacks the code that copies inputs. */
export function defineUnguardedModel<const Name extends string>(definition: ModelDefinition<Name>): Model<Name> {
  return checkedModel({ ...definition, preservesInput: true });
}

/** Checks a family of models, such as gauss1 to gauss8, and makes it one plugin. */
export function defineModelFamily(definition: ModelFamilyDefinition): ModelFamily {
  const family = sealPlugin(definition, { kind: "family" });
  if (typeof family.model !== "function" || !Array.isArray(family.members)) {
    throw badPlugin(family.name, "needs a list of members and a model function");
  }
  return blaming(family.name, family);
}
