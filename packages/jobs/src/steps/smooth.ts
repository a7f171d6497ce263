import { counted, CurvesmithError, type Warning } from "@curvesmith/core";
import * as v from "valibot";
import { predictorValues } from "../data/series.js";
import { field } from "../file/fields.js";
import type { SmoothSettings } from "../tools.js";
import type { StepBase, StepKind } from "./step.js";

/** A set with its y smoothed. The settings are the options of `smooth`. */
export interface SmoothStep extends StepBase, SmoothSettings {
  readonly kind: "smooth";
  /** Whether rows outside a fit's `domain` take part, as they do in projects of version 1. Default: `false`. */
  readonly ignoreDomain?: boolean;
}

/** The schema of `SmoothSettings`. */
export const smoothMembers = () => ({
  method: v.optional(field.name()),
  span: v.optional(v.union([field.number(), v.literal("auto")], 'a number or "auto"')),
  degree: v.optional(field.number()),
  derivative: v.optional(field.number()),
  timeUnit: v.optional(v.string()),
});

export const smoothStep: StepKind<SmoothStep> = {
  members: () => ({ ...smoothMembers(), ignoreDomain: field.flag() }),
  blends: true,
  describe({ method, span, degree, derivative }) {
    const settings = [
      method === undefined ? "the default method" : `the method ${method}`,
      span === "auto"
        ? "a span chosen by cross-validation"
        : span === undefined
          ? "its default span"
          : `a span of ${span}`,
      ...(degree === undefined ? [] : [`degree ${degree}`]),
    ].join(", ");
    return derivative
      ? `Each y was replaced by the derivative of order ${derivative} of the smoothed values (${settings}).`
      : `The values of y were smoothed (${settings}), and the scatter was judged from those before smoothing.`;
  },
  apply({ method, span: asked, degree, derivative, timeUnit, ignoreDomain }, series, { tools, excluded }) {
    const { y, inputs, rows } = series;
    if (series.predictors.length > 1) throw new CurvesmithError("unsupported", "Smoothing takes one predictor.");
    const marks = excluded?.({ ignoreDomain });
    const isExcluded = (row: number) => marks![rows?.[row] ?? row];
    const kept = marks ? y.values.map((value, row) => (isExcluded(row) ? NaN : value)) : y.values;
    const options = { x: predictorValues(series)[0], method, degree, timeUnit };
    const span = asked === "auto" ? tools.chooseSpan(kept, options) : asked;
    const warnings = [...series.warnings];
    const onWarning = (warning: Warning) => {
      // The excluded rows would be told as missing.
      if (!marks || warning.code !== "rows-dropped") warnings.push(warning);
    };
    const values = tools.smooth(kept, { ...options, span, derivative, onWarning });
    const chosen = asked === "auto" ? `, where cross-validation chose a span of ${counted(span!, "row")}` : "";
    const how = `smoothed${method === undefined ? "" : ` by ${method}`}${chosen}`;
    if (derivative) {
      const name = `derivative${derivative > 1 ? derivative : ""}`;
      const history = [...series.history, `of ${y.name}, ${how}`];
      // The errors of y say nothing of its derivative.
      return { ...series, y: { name, kind: "number", values }, inputs: {}, transform: undefined, history, warnings };
    }
    const smoothed = marks ? values.map((value, row) => (isExcluded(row) ? y.values[row] : value)) : values;
    const history = [...series.history, how];
    return { ...series, y: { ...y, values: smoothed }, inputs: { rawY: y.values, ...inputs }, history, warnings };
  },
};
