import { CurvesmithError, describeValue, readColumn, type Values } from "@curvesmith/core";
import { compileExpression } from "@curvesmith/equations/internal";
import { columnLabel } from "@curvesmith/io";
import * as v from "valibot";
import type { StepBase, StepKind } from "./step.js";

/** A set with a function of y in place of y. */
export interface TransformStep extends StepBase {
  readonly kind: "transform";
  /** An expression in y, such as `"log(y)"`. */
  readonly y: string;
}

/**
 * Applies an expression in y, such as `"log(y)"`, to each value. Where y is missing or the result is not finite it gives
 * `NaN`, so a fit leaves that row out with a warning.
 */
export function transformY(y: Values, expression: string): Float64Array {
  if (typeof expression !== "string") {
    throw new CurvesmithError(
      "bad-option",
      `The transform must be text such as "log(y)", not ${describeValue(expression)}.`,
    );
  }
  const { values } = readColumn(y, "y");
  const results = compileExpression(expression, ["y"]).evaluate([values]);
  return results.map((result, i) => (Number.isFinite(result) && !Number.isNaN(values[i]) ? result : NaN));
}

const substituted = (expression: string, y: string) => expression.replace(/\by\b/g, () => y);

export const transformStep: StepKind<TransformStep> = {
  members: () => ({ y: v.string() }),
  apply: ({ y: expression }, series) => ({
    ...series,
    y: {
      name: substituted(expression, columnLabel(series.y)),
      kind: "number",
      values: transformY(series.y.values, expression),
    },
    transform: series.transform ? substituted(expression, `(${series.transform})`) : expression,
  }),
};
