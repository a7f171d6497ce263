import { type ConstantsStep, constantsStep } from "./constants.js";
import { type GroupStep, groupStep } from "./group.js";
import { type HistogramStep, histogramStep } from "./histogram.js";
import { type SmoothStep, smoothStep } from "./smooth.js";
import { type StackStep, stackStep } from "./stack.js";
import type { StepKind } from "./step.js";
import { type TransformStep, transformStep } from "./transform.js";

// A new kind of step is a file beside this one, named in the two lists below.

/** Makes a new set from another. */
export type Step = SmoothStep | TransformStep | GroupStep | HistogramStep | StackStep | ConstantsStep;

/** Each kind of step, by its name in a job. */
export const stepKinds: Readonly<Record<Step["kind"], StepKind<Step>>> = {
  smooth: smoothStep,
  transform: transformStep,
  group: groupStep,
  histogram: histogramStep,
  stack: stackStep,
  constants: constantsStep,
};
