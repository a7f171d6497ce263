export {
  type ColumnOrValue,
  type JobColumn,
  type JobData,
  type JobTable,
  type RowInput,
  rowInputs,
  type Tables,
} from "./data/data-set.js";
export { fileHeader, type FileRead, typicalFile } from "./data/files.js";
export { type JobInput, labelColumns, loadRows, readFiles, tableOfFiles } from "./data/load.js";
export { markedRows, withMarkedRows } from "./data/mask.js";
export { withNewData } from "./data/new-data.js";
export { dataOfFiles, dataOfTable, type OpenedData } from "./data/opened.js";
export { embedRows, type LoadedJob, seriesIn } from "./data/rows.js";
export { exclusionOf, type JobLimits, type JobRule, type JobX, type PickedRows } from "./data/rule.js";
export { type SampleChoice, sampleHeaders, unknownsFrom } from "./data/samples.js";
export { type Series, tableOf } from "./data/series.js";
export { placesOf, rowTerms } from "./data/terms.js";
export { inReplicates } from "./data/wide.js";
export { checkJob } from "./file/check.js";
export { loadProject, projectElement, projectText, saveProject } from "./file/project.js";
export {
  dataSetOf,
  emptyJob,
  hasResponses,
  type Job,
  type JobEquation,
  type JobFigure,
  type JobFit,
  pathsOf,
  questionsFor,
  stepsTo,
  withPaths,
} from "./job.js";
export { isMistake } from "./mistakes.js";
export { type Analysis, analyze, type AnalyzeOptions } from "./questions/analyze.js";
export type { DerivedAnswer, DerivedQuestion } from "./questions/derived.js";
export {
  type Answer,
  answerErrors,
  answerTable,
  type AnswerValues,
  ask,
  mergeAnswers,
  type Question,
} from "./questions/index.js";
export type { IntervalsAnswer, IntervalsQuestion } from "./questions/intervals.js";
export type { NewObservation } from "./questions/new-observation.js";
export { type QuestionBase, type Subject, subjectOf } from "./questions/question.js";
export type { SolveAnswer, SolveQuestion } from "./questions/solve.js";
export type { UnknownSample, UnknownsAnswer, UnknownsQuestion } from "./questions/unknowns.js";
export type { ValuesAnswer, ValuesQuestion } from "./questions/values.js";
export { chooseData, columnNames, possibleColumns } from "./request/columns.js";
export { jobOfRequest } from "./request/job.js";
export { type ModelTools, typedTexts } from "./request/models.js";
export type { JobRequest, SetRequest, TableOrigin, VariableRequest } from "./request/request.js";
export { modelOfSeries } from "./request/responses.js";
export { type ChosenSet, columnsToRead, setOfRequest } from "./request/set.js";
export { checkSizes, type WantedOutputs } from "./request/sizes.js";
export { peerLists, type RankingBasis, rankingBasisOf } from "./run/compare.js";
export { axesOf, withOwnStyles } from "./run/drawn.js";
export { drawnLabel, drawnValues, figureOf } from "./run/figure.js";
export type { Kept } from "./run/hand-over.js";
export { describeMethods } from "./run/methods.js";
export { jobFor, type JobPart, keyOf } from "./run/part.js";
export {
  bestOf,
  type ComparedFits,
  curvesIn,
  type FitResult,
  type GroupResult,
  type HandedOver,
  type JobPlot,
  type JobRun,
  type Outcome,
  rowUses,
  type SetResult,
  typicalOf,
} from "./run/results.js";
export { type JobProgress, runJob, type RunJobOptions, runJobSync, type RunOptions } from "./run/run.js";
export { ruleOn, setFor } from "./run/sets.js";
export { type FitSource, jobOfFit, readSource, sourceOf, sourceOfGroup } from "./source.js";
export type { ConstantsStep } from "./steps/constants.js";
export type { GroupStep } from "./steps/group.js";
export type { Step } from "./steps/index.js";
export type { SmoothStep } from "./steps/smooth.js";
export { seriesHeader, type StackStep, type WideSeries } from "./steps/stack.js";
export type { Group, Grouping, StepBase } from "./steps/step.js";
export { type TransformedRows, transformRows, transformY } from "./steps/transform-y.js";
export type { TransformStep } from "./steps/transform.js";
export { untransformY } from "./steps/untransform-y.js";
export type { JobStyle } from "./style.js";
export { coefficientTable, comparisonTable, goodnessTable, rankingTable } from "./tables/fits.js";
export { groupTable } from "./tables/groups.js";
export { peakTable } from "./tables/peaks.js";
export { leadTable, resultTables } from "./tables/results.js";
export { residualTable, rowUseOf, setTable } from "./tables/rows.js";
export { joinParts, type ResultCell, type ResultColumn, type ResultTable, type RowProblem } from "./tables/table.js";
export { statementsOf } from "./tables/units.js";
export type { BatchOptions, BatchResult, BatchSeries, SmoothSettings, Suggestion, Tools } from "./tools.js";
