import { compileExpression } from "@curvesmith/equations";
import type { ExpressionCompiler } from "@curvesmith/fit/internal";

/** What lets a fit's `derived` take text. */
export const compile: ExpressionCompiler = compileExpression;
