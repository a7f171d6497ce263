import { counted, CurvesmithError, type Warning } from "@curvesmith/core";
import * as v from "valibot";
import { predictorValues } from "../data/series.js";
import { field } from "../file/fields.js";
import type { SmoothSettings } from "../tools.js";
import type { StepBase, StepKind } from "./step.js";

/** A set with its y smoothed. The settings are the options of `smooth`. */
export interface SmoothStep extends StepBase, SmoothSettings {
  readonly kind: "smooth";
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
  members: smoothMembers,
  overlays: true,
  apply({ method, span: asked, degree, derivative, timeUnit }, series, tools) {
    const { y, inputs } = series;
    if (series.predictors.length > 1) throw new CurvesmithError("unsupported", "Smoothing takes one predictor.");
    const options = { x: predictorValues(series)[0], method, degree, timeUnit };
    const span = asked === "auto" ? tools.chooseSpan(y.values, options) : asked;
    const warnings = [...series.warnings];
    const onWarning = (warning: Warning) => void warnings.push(warning);
    const values = tools.smooth(y.values, { ...options, span, derivative, onWarning });
    const chosen = asked === "auto" ? `, where cross-validation chose a span of ${counted(span!, "row")}` : "";
    const how = `smoothed${method === undefined ? "" : ` by ${method}`}${chosen}`;
    const smoothed = { y: { ...y, values }, inputs: { rawY: y.values, ...inputs }, history: [...series.history, how] };
    if (!derivative) return { ...series, ...smoothed, warnings };
    // The errors of y say nothing of its derivative.
    const name = `derivative${derivative > 1 ? derivative : ""}`;
    const history = [...series.history, `of ${y.name}, ${how}`];
    return { ...series, y: { name, kind: "number", values }, inputs: {}, transform: undefined, history, warnings };
  },
};
