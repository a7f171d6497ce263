import {
  type Columns,
  CurvesmithError,
  defineModel,
  type EquationSpec,
  type Expression,
  type Model,
  type ModelFunctions,
  type TermsSpec,
} from "@curvesmith/core";
import { canonicalPhases, commonPhases, type Joint, jointForms } from "./centring/joint.js";
import { checkSpec } from "./check-spec.js";
import { inPolarForm, sizeForm } from "./complex.js";
import { everyDerivation } from "./derivations.js";
import { checkConstants, modelOfTree, standardBuilder } from "./formula-model.js";
import { recall } from "./memo.js";
import { mirrorsOf } from "./mirrors.js";
import { modelOfSystem } from "./ode/model.js";
import { printSystem } from "./ode/system.js";
import { type Equation, readSpec } from "./read-spec.js";
import { responseIndex, stacked, stackedRoles } from "./responses.js";
import { rolesOf } from "./roles/roles.js";
import { inlineValues, sum } from "./syntax/expression.js";
import { printExpression } from "./syntax/print.js";

/** Enough for every equation of a large project, so that fitting one again compiles nothing. */
const keptModels = 128;
const models = /* @__PURE__ */ new Map<string, Model>();

type Spec = string | EquationSpec | TermsSpec;

/** The model of the equation's trees. With `responses`, their rows are stacked. `values` are those of the constants. */
function modelOf(spec: Spec, equation: Equation, responses?: readonly Model[], values?: readonly number[]): Model {
  const { trees, written, siblings = written, system, formulas, ...scope } = equation;
  const statements = system ? printSystem(system, scope.independent[0]) : [];
  const last = formulas.map((formula, k) => (responses ? `${responses[k].dependent} = ${formula}` : formula));
  const definition = {
    ...scope,
    apiVersion: 1 as const,
    name: typeof spec === "object" && "terms" in spec ? "terms" : "equation",
    spec,
    formula: [...statements, ...last.filter((_, k) => !responses || formulas[k] !== responses[k].dependent)].join("; "),
    ...(responses && { responses, independent: Object.freeze([...scope.independent, responseIndex]) }),
  };
  if (system) return modelOfSystem(system, trees, definition);
  const isJoint = typeof spec === "object" && "responses" in spec;
  if (!isJoint && trees[0] === written[0])
    return modelOfTree(trees[0], definition, standardBuilder(everyDerivation), (form) =>
      rolesOf(form.expression, scope, form.linear),
    );

  // Roles and phases are read from the trees as they were written.
  const constants = new Map(values?.map((value, k) => [scope.problem[k], value]));
  const all = siblings.map((tree) => inlineValues(tree, constants));
  const own = (list: readonly Expression[]) => written.map((tree) => list[siblings.indexOf(tree)]);
  const joined = (list: readonly Expression[]) => (responses ? stacked(list) : list[0]);
  const sizes = own(all).map(sizeForm);
  const phases = commonPhases(all, scope);
  const standardPhases = canonicalPhases(phases, scope);
  function forSearch({ linear = [], canonical }: ModelFunctions, forms: readonly Expression[]) {
    const parts = own(forms).map(sizeForm);
    const isSet = constants.size === scope.problem.length;
    return {
      roles: !isSet ? undefined : responses ? stackedRoles(parts, scope, linear) : rolesOf(parts[0], scope, linear),
      canonical: (p: Float64Array, x: Columns) => (canonical?.(p, x), standardPhases(p, x)),
    };
  }
  const joint: Joint = {
    written: all,
    scope,
    phases,
    treeOf: (list) => joined(own(list)),
    finish: (form, centred) => Object.assign(form, forSearch(form, centred)),
  };
  const builder = standardBuilder(everyDerivation, {
    centredForms: (_, whole) => jointForms(joint, whole, everyDerivation),
  });
  const model = modelOfTree(joined(trees), definition, builder, undefined, values);
  return defineModel({
    ...model,
    ...forSearch(model, all.map(inPolarForm)),
    // In real arithmetic, one part of the text is many parts of the tree.
    mirrors: mirrorsOf(
      sum(...new Map(sizes.map((tree) => [printExpression(tree), tree])).values()),
      scope,
      model.linear ?? [],
    ),
    withProblem: (next) => (checkConstants(scope.problem, next), modelOf(spec, equation, responses, [...next])),
  });
}

function modelOfResponses(spec: EquationSpec, names: readonly string[], equation: Equation): Model {
  const one = (dependent: string, k: number) => {
    const own = <Item>(list: readonly Item[]) => [list[k]];
    const { trees, written, formulas } = equation;
    const alone = {
      ...equation,
      dependent,
      siblings: written,
      trees: own(trees),
      written: own(written),
      formulas: own(formulas),
    };
    return modelOf(Object.freeze({ ...spec, dependent }), alone);
  };
  const { dependent } = spec;
  if (!names.length || new Set(names).size < names.length || (dependent !== undefined && !names.includes(dependent))) {
    const message = "responses must list one or more names, each once, and dependent can only be one of them.";
    throw new CurvesmithError("bad-equation", message);
  }
  return dependent === undefined ? modelOf(spec, equation, names.map(one)) : one(dependent, names.indexOf(dependent));
}

/**
 * The model for a typed equation, such as `"a*exp(-x/tau) + c"`, or for a list of linear terms. The text is parsed and
 * never run. Throws `bad-equation`, with a caret under the place, or `too-large`.
 */
export function equationModel(given: Spec): Model {
  const spec = checkSpec(given);
  return recall(models, typeof spec === "string" ? `=${spec}` : JSON.stringify(spec), keptModels, () => {
    const equation = readSpec(spec);
    for (const list of [equation.coefficients, equation.independent, equation.problem]) Object.freeze(list);
    return typeof spec === "object" && "equation" in spec && spec.responses
      ? modelOfResponses(spec, [spec.responses].flat(), equation)
      : modelOf(spec, equation);
  });
}
