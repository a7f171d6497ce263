// A saved fit holds the formula that it was computed in, so it gives its curve whatever the model's centred form has become.
import { CurvesmithError, type Model, type ModelFunctions } from "@curvesmith/core";
import { formulaModel, specialFunctions } from "@curvesmith/equations";
import type { CoefficientChange } from "../problem/change.js";

/** The curve of a formula in the model's names, or `undefined` if the text is none. It is parsed, and never run. */
export function functionsOfFormula(
  formula: string,
  model: Model,
  constants: Readonly<Record<string, number>> = {},
): ModelFunctions | undefined {
  const { name, coefficients, independent } = model;
  const problem = Object.keys(constants);
  try {
    const parsed = formulaModel({
      apiVersion: 1,
      name,
      formula,
      coefficients,
      independent,
      problem,
      functions: specialFunctions,
    });
    return problem.length ? parsed.withProblem!(Object.values(constants)) : parsed;
  } catch (error) {
    if (error instanceof CurvesmithError) return undefined;
    throw error;
  }
}

/** The change of coefficients to first order about the saved ones, which is all that their errors depend on. */
export function tangentChange(
  working: Float64Array,
  coefficients: Float64Array,
  jacobian: Float64Array,
): CoefficientChange {
  return {
    toPublic: (p, out) =>
      out.set(
        coefficients.map((value, i) =>
          p.reduce(
            (sum, own, k) => (own === working[k] ? sum : sum + jacobian[i * p.length + k] * (own - working[k])),
            value,
          ),
        ),
      ),
    fromPublic: (_, out) => void out.fill(NaN),
    publicJacobian: (_, out) => out.set(jacobian),
  };
}

/** A polynomial as the built-in models write it, from its highest power down. */
const polynomial = /(\w+\*)?x\^\d+(?: \+ \w+\*x(?:\^\d+)?)+ \+ \w+/g;

/**
 * Version 1 computed the built-in polynomials and ratios by Horner's rule. Where it fitted them uncentred far from the
 * origin, their rounding errors are part of the curve, and only the same order of operations gives them again.
 */
export function inHornerForm(formula: string): string {
  return formula.replace(polynomial, (text: string, leading: string | undefined) => {
    const names = text.split(" + ").map((term, k) => (k || leading ? term.split("*")[0] : "1"));
    return names.reduce((inner, name) => `(${inner}*x + ${name})`);
  });
}
