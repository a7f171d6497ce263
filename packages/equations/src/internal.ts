// What the other packages share with this one. It is outside the public interface, and may change in any release.
export { type CompiledExpression, compileExpression, equationNames } from "./compile-expression.js";
export type { Expression, FunctionName, Operand } from "./syntax/expression.js";
export { parseExpression } from "./syntax/parse.js";
export { withCoefficientE } from "./read-spec.js";
export { type Limit, removableSingularities } from "./removable.js";
