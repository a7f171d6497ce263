import type { EquationSpec, Model, TermsSpec } from "@curvesmith/core";
import { modelOfTree } from "./formula-model.js";
import { recall } from "./memo.js";
import { checkSpec, readSpec } from "./read-spec.js";
import { rolesOf } from "./roles/roles.js";

/** Enough for every equation of a large project, so that fitting one again compiles nothing. */
const keptModels = 128;
const models = /* @__PURE__ */ new Map<string, Model>();

/**
 * The model for a typed equation, such as `"a*exp(-x/tau) + c"`, or for a list of linear terms. The text is parsed and
 * never run. Throws `bad-equation`, with a caret under the place, or `too-large`.
 */
export function equationModel(given: string | EquationSpec | TermsSpec): Model {
  const spec = checkSpec(given);
  return recall(models, typeof spec === "string" ? `=${spec}` : JSON.stringify(spec), keptModels, () => {
    const { tree, ...equation } = readSpec(spec);
    for (const list of [equation.coefficients, equation.independent, equation.problem]) Object.freeze(list);
    const name = typeof spec === "object" && "terms" in spec ? "terms" : "equation";
    return modelOfTree(tree, { apiVersion: 1, name, spec, ...equation }, (form) =>
      rolesOf(form.expression, equation, form.linear),
    );
  });
}
