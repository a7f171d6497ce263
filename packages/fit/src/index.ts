export { cfit } from "./cfit.js";
export { fit } from "./fit.js";
export { fitoptions } from "./fitoptions.js";
export {
  compareGroups,
  type CompareGroupsOptions,
  type GroupComparison,
  type GroupRatio,
} from "./global/compare-groups.js";
export { namesSeries } from "./global/derived.js";
export { fitGlobal } from "./global/fit-global.js";
export { loadGlobalFit } from "./global/load.js";
export type { GlobalData, GlobalFit, GlobalOptions, GlobalResponses, GlobalSeries } from "./global/types.js";
export { comparisonKey, rankingDeviance } from "./inference/common-rows.js";
export { compareFits, type Comparison, type ComparisonRow, type FTest } from "./inference/compare.js";
export { fitResponses } from "./responses/fit-responses.js";
export type {
  CommonOptions,
  ResponseSeries,
  ResponsesFit,
  ResponsesOptions,
  SavedResponses,
} from "./responses/types.js";
export { leanFit, type LeanOptions } from "./lean-fit.js";
export { linearFit, type LinearFit, type LinearOptions } from "./linear-fit.js";
export { type CurveSamples, sampleCurve, type SampleOptions } from "./result/sample-curve.js";
export type {
  ConfintOptions,
  Curve,
  Fit,
  FitOptions,
  GoodnessOfFit,
  Interpolant,
  Model,
  Prediction,
  PredintOptions,
  SavedFit,
  Values,
  Warning,
  XValues,
} from "@curvesmith/core";
export { rowInputsOf } from "./request/noise-options.js";
export { checkSeriesKeys, fitRules } from "./request/options.js";
export { digitsOfFit, type DigitsOptions, type FitDigits } from "./result/digits.js";
export { digitsOfValue, formatBounds, formatDigits, formatNumber, valueLines } from "./result/format.js";
export { type Points, readColumns } from "./result/points.js";
export type { LeanFit } from "./result/record.js";
export { type FittedRows, loadFit, type ModelFinder, type ResponseRows } from "./saved/load.js";
export { type FitCall, fitFromWorker, solveInWorker, type WorkerEstimate } from "./worker.js";
export { alternativeText, modelDisplay } from "./result/report.js";
export { linearised, type LinearisedFit } from "./result/linearised.js";
