import { diagnose } from "@curvesmith/stats";
import { deriveValue, quantityOf } from "../inference/derived.js";
import { refittedIntervals } from "../inference/intervals.js";
import { solveCurve } from "../inference/solve.js";
import { numericalCalculus } from "./numerical-calculus.js";
import type { ExpressionCompiler } from "./record.js";
import { modelReport } from "./report.js";

/** The extras of an ordinary fit. */
export function allExtras(compile: ExpressionCompiler | undefined) {
  return {
    diagnose,
    solveCurve,
    deriveValue,
    quantityOf,
    refittedIntervals,
    numericalCalculus,
    modelReport,
    compile,
  };
}

/** What `leanFit` leaves out. A fit is handed these, and does not import them, so that a bundler can drop them. */
export type Extras = Readonly<ReturnType<typeof allExtras>>;
