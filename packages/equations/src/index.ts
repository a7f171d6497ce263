export type { Expression } from "@curvesmith/core";

export { valueKernel } from "./compile/kernel.js";
export { type Operation, operations } from "./compile/operations.js";
export { type CompiledExpression, compileExpression } from "./compile-expression.js";
export { definedNames, equationNames, responseNames } from "./syntax/names.js";
export {
  exponentialCentring,
  exponentialIntegrals,
  integralTable,
  mendedValues,
  peakIntegrals,
  poleScan,
  polynomialCentring,
  powerIntegrals,
  waveCentring,
  waveIntegrals,
} from "./derivations.js";
export { equationModel } from "./equation-model.js";
export {
  arithmeticModel,
  type CentredFormula,
  type FormulaDefinition,
  formulaModel,
  leanFormulaModel,
} from "./formula-model.js";
export type { CoefficientMaps, Derivations } from "./functions.js";
export { type SolvedFormula, solvedFormula } from "./ode/read-formula.js";
export { withCoefficientE } from "./read-spec.js";
export { childrenOf, inlineValues, mapChildren, mentions, substitute, subtreesOf } from "./syntax/expression.js";
export { rolesOf } from "./roles/roles.js";
export { erfcxFunction, voigtFunction } from "./special/error.js";
export { specialFunctions } from "./special/functions.js";
export type { SpecialFunction } from "./special/special-function.js";
export { isCondition, switchesOf } from "./syntax/conditions.js";
export { parseArithmetic } from "./syntax/formula.js";
export { parseExpression } from "./syntax/equation.js";
export { parseStatements, type Statement } from "./syntax/statements.js";
export { type KnownUnits, unitsOf } from "./units.js";
export { printExpression } from "./syntax/print.js";
export { vectorGram } from "./vector/gram.js";
export type { Reweigher } from "./vector/strips.js";
export { expressionKernels, formulaKernels, type ModelKernels } from "./vector/model-kernels.js";
