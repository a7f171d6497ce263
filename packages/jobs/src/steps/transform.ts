import { columnLabel } from "@curvesmith/io";
import * as v from "valibot";
import type { StepBase, StepKind } from "./step.js";
import { transformRows, transformY } from "./transform-y.js";

/** A set with a function of y in place of y. Its sigma or weights are carried through that. */
export interface TransformStep extends StepBase {
  readonly kind: "transform";
  /** An expression in y, such as `"log(y)"`. */
  readonly y: string;
}

const substituted = (expression: string, y: string) => expression.replace(/\by\b/g, () => y);

export const transformStep: StepKind<TransformStep> = {
  members: () => ({ y: v.string() }),
  describe: ({ y }) => `Each y was replaced by ${y}, and any σ or weight was carried through that to first order.`,
  apply({ y: expression }, series) {
    const { sigma, weights, rawY } = series.inputs;
    const { y: values, ...errors } = transformRows(series.y.values, expression, {
      sigma,
      weights: weights as Float64Array,
    });
    return {
      ...series,
      y: { name: substituted(expression, columnLabel(series.y)), kind: "number", values },
      inputs: { ...series.inputs, ...errors, ...(typeof rawY === "object" && { rawY: transformY(rawY, expression) }) },
      transform: series.transform ? substituted(expression, `(${series.transform})`) : expression,
    };
  },
};
