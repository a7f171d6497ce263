export { blamingCall } from "./blame.js";
export { defineModel, defineModelFamily, defineUnguardedModel, trueExpression } from "./define-model.js";
export { createProblem, CurvesmithError, errorOf, problemOf, toError } from "./errors.js";
export { mention, phrase } from "./problems/phrase.js";
export type { Concerns, ErrorCode, Mention, Phrase, Problem, Warning, WarningCode } from "./problems/problem.js";
export { type Terms, wordPhrase, wordProblem } from "./problems/terms.js";
export { counted, listed, percent, quoted, splitList } from "./problems/words.js";
export { badOption, checkKnownOptions, checkOptions, checkValue, rule, type Rule } from "./check-options.js";
export {
  declaredOptions,
  declaredRules,
  declaredValues,
  type GivenOptions,
  type OptionDeclaration,
  type OptionDeclarations,
  type OptionValue,
  type OptionValues,
} from "./declared-options.js";
export {
  defineInterpolant,
  type Interpolant,
  type InterpolantDefinition,
  type InterpolantResult,
  type Knots,
} from "./interpolant.js";
export { groupBy } from "./group-by.js";
export { mergeTies } from "./merge-ties.js";
export { jsonArray, jsonColumns, nonFiniteAsText } from "./json-array.js";
export type { Expression, FunctionName, Operand, SpecialName } from "./expression.js";
export { checkFitCount, leastNormal, limits } from "./limits.js";
export type {
  ScatteredForm,
  ScatteredFunctions,
  ScatteredMethod,
  ScatteredResult,
  Sites,
  Tables,
} from "./scattered.js";
export type { Side } from "./curve.js";
export type {
  CentredForm,
  CoefficientValues,
  EquationSpec,
  Frame,
  GuessContext,
  GuessRows,
  Mirrors,
  Model,
  ModelDefinition,
  ModelFamily,
  ModelFamilyDefinition,
  ModelFunctions,
  ModelSpec,
  Range,
  Refined,
  SumSpec,
  TermsSpec,
} from "./model.js";
export type { Pieces } from "./piecewise/pieces.js";
export type { PiecewiseForm } from "./piecewise/piecewise-polynomial.js";
export { createRegistry, isPlugin, pluginsIn, type Plugin, type Registry } from "./registry.js";
export type { CustomRole, Draw, Role, RoleName } from "./roles.js";
export {
  defineSmoother,
  isSpan,
  type Smoother,
  type SmootherDefinition,
  smootherRules,
  type SmoothingTask,
} from "./smoother.js";
export type { Curve, Normalization, Predictor, ValueAt, WorkingFormula } from "./curve.js";
export type {
  Columns,
  ExclusionRule,
  PredictorValues,
  TimeScale,
  TimeUnit,
  Values,
  XLimit,
  XPoint,
  XPoints,
  XValues,
} from "./data.js";
export type { Diagnostics, ResidualTest } from "./diagnostics.js";
export type {
  ConfintOptions,
  DerivedValue,
  Fit,
  FitComponent,
  FitData,
  FitOutput,
  LevelOptions,
  Prediction,
  PredintOptions,
  ReportOptions,
  Solution,
  SolveOptions,
} from "./fit.js";
export type { FitSummary, GoodnessOfFit } from "./fit-summary.js";
export {
  type FitOptions,
  type FitOptionsOf,
  type FitSettings,
  type NamesOf,
  type OptionsFor,
  type InterpolantOptions,
  type SplineShape,
  type Noise,
  type Iteration,
  type RobustMethod,
  inOwnSpelling,
  robustMethod,
  type RowOptions,
} from "./options.js";
export type { Saved, SavedCurve, SavedFit } from "./saved-fit.js";
export { countOfDate, dateOfCount } from "./series/time.js";
export { excludeData } from "./series/exclusion.js";
export {
  createPiecewise,
  loadPiecewise,
  type PiecewisePolynomial,
  type SavedPieces,
} from "./piecewise/piecewise-polynomial.js";
export { allFinite } from "./series/all-finite.js";
export { ascends } from "./series/ascends.js";
export { type Allocator, checkColumn, type Column, readColumn, readNumbers } from "./series/column.js";
export { defined, describeValue, isList, isRecord } from "./series/describe.js";
export { gather } from "./series/gather.js";
export { mapList } from "./series/lists.js";
export { checkLength, namePredictors } from "./series/predictors.js";
export { cleanSeries, leanCleanSeries, readSeries, type Series } from "./series/series.js";
export {
  checkTimeUnit,
  describeTimeScale,
  formatDate,
  millisecondsIn,
  mistakenCount,
  parseTypedDate,
  timeOfCount,
} from "./series/time.js";
export { snapshot } from "./snapshot.js";
export { deepestSum, namesInSum } from "./sums.js";
export { didYouMean } from "./spelling.js";
export type { ModelComponent, PeakMeasures, PeakSettings } from "./peaks.js";
