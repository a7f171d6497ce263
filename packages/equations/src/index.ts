export { equationModel } from "./equation-model.js";
export { type CompiledExpression, compileExpression } from "./compile-expression.js";
export { type Limit, removableSingularities } from "./removable.js";
export type { Expression, FunctionName, Operand } from "./syntax/expression.js";
export { parseExpression } from "./syntax/parse.js";
