// The mathematics of a model, all from its expression. Each piece is built on its first call, so that a model which is
// only listed, or fitted once, pays for nothing that it does not use.
import type { CentredForm, Expression, Frame, Mirrors, ModelFunctions, Range } from "@curvesmith/core";
import { canonicalForm } from "./canonical.js";
import type { CentringRules } from "./centring/rewrite.js";
import { flatScope, type Scope } from "./compile/graph.js";
import { compileKernel, type Kernel } from "./compile/kernel.js";
import type { RemovableSingularities } from "./compile/singularities.js";
import type { IntegralTable } from "./integrals/integrator.js";
import { linearCoefficients } from "./linear.js";
import { lazily } from "./memo.js";
import { inlineValues } from "./syntax/expression.js";

/** The members of a model that follow from its expression. */
export type DerivedFunctions = ModelFunctions & Required<Pick<ModelFunctions, "expression" | "linear" | "canonical">>;

/** The change between the coefficients of a model and those of its centred form. */
export type CoefficientMaps = Pick<CentredForm, "toPublic" | "fromPublic" | "publicJacobian" | "periods">;

/** The centred form for a frame. `complete` adds the model's other members, and is told the origin if every term moved to it. */
export type CentredForms = (
  frame: Frame,
  complete: (form: DerivedFunctions & CoefficientMaps, at?: number) => CentredForm,
) => CentredForm | undefined;

/** The optional analyses of a formula. derivations.ts has their values. */
export interface Derivations extends CentringRules, IntegralTable {
  readonly centredForms?: (
    tree: Expression,
    scope: Scope,
    derivations: Derivations,
    origin: ((range: Range) => number) | undefined,
    keepFor: (frame: Frame) => Frame["keep"],
  ) => CentredForms;
  readonly closedFormIntegral?: (tree: Expression, scope: Scope, table: IntegralTable) => ModelFunctions["integral"];
  readonly poleFinder?: (tree: Expression, scope: Scope, kernel: Kernel) => NonNullable<ModelFunctions["poles"]>;
  readonly removableSingularities?: RemovableSingularities;
  readonly mirrorsOf?: (tree: Expression, scope: Scope, linear: readonly string[]) => Mirrors;
  readonly densityGuess?: (tree: Expression, scope: Scope, derivations: Derivations) => ModelFunctions["guess"];
}

/** A tree whose constants are still names, so that what is compiled from it serves all their values. */
export interface Template {
  readonly tree: Expression;
  readonly scope: Scope;
  readonly linear: readonly string[];
  readonly removable: RemovableSingularities | undefined;
}

/** For the `expression` of some functions: what it was made from, and how to add the constants to `p`. */
export const templates = /* @__PURE__ */ new WeakMap<
  Expression,
  { readonly template: Template; readonly extend: (p: Float64Array) => Float64Array }
>();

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
  derivations: Derivations,
): (constants?: readonly number[]) => DerivedFunctions {
  const { closedFormIntegral, poleFinder, removableSingularities } = derivations;
  const { independent, coefficients, constants: names = [] } = scope;
  const linear = linearCoefficients(tree, coefficients);
  const kernels = [{}, { names: coefficients }, { names: linear, zeroed: true }, { order: 1 }, { order: 2 }].map(
    (outputs) => compileKernel(tree, scope, outputs, removableSingularities),
  );
  const isCurve = independent.length === 1;
  const poles = poleFinder && lazily(() => poleFinder(tree, flatScope(scope), kernels[0]));
  const template = { tree, scope, linear, removable: removableSingularities };
  return (constants = []) => {
    const extend = withConstants(coefficients.length, constants);
    const [evaluate, evaluateWithJacobian, basis, ...derivatives] = kernels.map((kernel): Kernel =>
      names.length ? (x, p, out, columns) => kernel(x, extend(p), out, columns) : kernel,
    );
    const expression = names.length ? inlineValues(tree, new Map(names.map((name, k) => [name, constants[k]]))) : tree;
    templates.set(expression, { template, extend });
    return {
      coefficients,
      linear,
      expression,
      evaluate,
      evaluateWithJacobian,
      jacobian: (x, p, columns) => evaluateWithJacobian(x, p, new Float64Array(x[0].length), columns),
      basis,
      poles: poles && ((p, ranges) => poles(extend(p), ranges)),
      canonical: lazily(() => canonicalForm(expression, scope, linear)),
      derivative: isCurve ? (x, p, order, out) => derivatives[order - 1](x, p, out) : undefined,
      integral: isCurve ? closedFormIntegral?.(expression, scope, derivations) : undefined,
    };
  };
}
