export type { Expression, FunctionName, Operand } from "@curvesmith/core";
export type { CoefficientMaps } from "./centring/centred.js";
export { type CompiledExpression, compileExpression, equationNames } from "./compile-expression.js";
export { equationModel } from "./equation-model.js";
export { type CentredFormula, type FormulaDefinition, formulaModel } from "./formula-model.js";
export { withCoefficientE } from "./read-spec.js";
export { type Limit, type RemovableSingularities, removableSingularities } from "./removable.js";
export { childrenOf, inlineValues, mapChildren, mentions, substitute, subtreesOf } from "./syntax/expression.js";
export { parseExpression } from "./syntax/parse.js";
