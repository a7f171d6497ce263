import {
  type CentredForm,
  CurvesmithError,
  defineModel,
  type EquationSpec,
  type Model,
  type TermsSpec,
} from "@curvesmith/core";
import { centredForm } from "./centring/centred.js";
import { modelFunctions } from "./functions.js";
import { checkSpec, type Equation, readSpec } from "./read-spec.js";
import { recall } from "./recent.js";
import { number, substitute } from "./syntax/expression.js";

type Spec = string | EquationSpec | TermsSpec;

const models = /* @__PURE__ */ new Map<string, Model>();

function buildModel(spec: Spec, equation: Equation, values?: readonly number[]): Model {
  const { independent, dependent, problem, warnings } = equation;
  const constants = new Map(problem.map((name, k) => [name, number(values?.[k] ?? NaN)]));
  const tree = substitute(equation.tree, constants);
  const bound = new Map<string, Model>();
  const forms = new Map<string, CentredForm | undefined>();
  return defineModel({
    ...modelFunctions(tree, equation, equation.formula),
    apiVersion: 1,
    preservesInput: true,
    name: typeof spec === "object" && "terms" in spec ? "terms" : "equation",
    spec,
    independent,
    dependent,
    problem,
    warnings,
    centred: (frame) => recall(forms, JSON.stringify(frame), 2, () => centredForm(tree, equation, frame)),
    withProblem(given) {
      if (given.length !== problem.length || !given.every(Number.isFinite)) {
        throw new CurvesmithError(
          "bad-option",
          `Give a finite number for each problem constant: ${problem.join(", ")}.`,
        );
      }
      return recall(bound, given.join(), 4, () => buildModel(spec, equation, [...given]));
    },
  });
}

/**
 * The model for a typed equation, such as `"a*exp(-x/tau) + c"`, or for a list of linear terms. The text is parsed and
 * never run. Throws `bad-equation`, with a caret under the place, or `too-large`.
 */
export function equationModel(spec: string | EquationSpec | TermsSpec): Model {
  const checked = checkSpec(spec);
  const key = typeof checked === "string" ? `=${checked}` : JSON.stringify(checked);
  return recall(models, key, 128, () => {
    const equation = readSpec(checked);
    for (const list of [equation.coefficients, equation.independent, equation.problem]) Object.freeze(list);
    return buildModel(checked, equation);
  });
}
