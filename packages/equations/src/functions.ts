// The mathematics of a model, all from its expression. Each piece is built on its first call, so that a model which is
// only listed, or fitted once, pays for nothing that it does not use.
import type { Expression, ModelFunctions } from "@curvesmith/core";
import { canonicalForm } from "./canonical.js";
import type { Scope } from "./compile/graph.js";
import { derivativeKernel, gradientKernel, type Kernel, valueKernel } from "./compile/kernel.js";
import { closedFormIntegral } from "./integral.js";
import { linearCoefficients } from "./linear.js";
import { lazily } from "./memo.js";
import { poleFinder } from "./poles.js";
import { inlineValues } from "./syntax/expression.js";

/** The members of a model that follow from its expression. */
export type DerivedFunctions = ModelFunctions & Required<Pick<ModelFunctions, "expression" | "linear" | "canonical">>;

/** Gives `p` followed by the constants, in an array that the next call overwrites. */
export function withConstants(count: number, constants: readonly number[]): (p: Float64Array) => Float64Array {
  if (!constants.length) return (p) => p;
  const values = new Float64Array(count + constants.length);
  values.set(constants, count);
  return (p) => (values.set(p), values);
}

/**
 * The functions of a tree, for any values of the scope's constants. All values share one set of compiled kernels, so a
 * centred form costs no compilation when the data move.
 */
export function deriveFunctions(
  tree: Expression,
  scope: Scope,
  linear: readonly string[] = linearCoefficients(tree, scope.coefficients),
): (constants?: readonly number[]) => DerivedFunctions {
  const { independent, coefficients, constants: names = [] } = scope;
  const kernels = [
    valueKernel(tree, scope),
    gradientKernel(tree, scope, coefficients),
    gradientKernel(tree, scope, linear, true),
    derivativeKernel(tree, scope, 1),
    derivativeKernel(tree, scope, 2),
  ];
  const isCurve = independent.length === 1;
  const poles = lazily(() => poleFinder(tree, { independent, coefficients: [...coefficients, ...names] }));
  return (constants = []) => {
    const extend = withConstants(coefficients.length, constants);
    const [evaluate, evaluateWithJacobian, basis, ...derivatives] = kernels.map((kernel): Kernel =>
      names.length ? (x, p, out, columns) => kernel(x, extend(p), out, columns) : kernel,
    );
    const expression = names.length ? inlineValues(tree, new Map(names.map((name, k) => [name, constants[k]]))) : tree;
    return {
      coefficients,
      linear,
      expression,
      evaluate,
      evaluateWithJacobian,
      jacobian: (x, p, columns) => evaluateWithJacobian(x, p, new Float64Array(x[0].length), columns),
      basis,
      poles: (p, ranges) => poles(extend(p), ranges),
      canonical: lazily(() => canonicalForm(expression, scope, linear)),
      derivative: isCurve ? (x, p, order, out) => derivatives[order - 1](x, p, out) : undefined,
      integral: isCurve ? closedFormIntegral(expression, scope) : undefined,
    };
  };
}
