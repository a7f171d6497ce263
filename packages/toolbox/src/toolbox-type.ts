import type {
  CoefficientValues,
  Curve,
  Fit,
  FitOptions,
  FitOptionsOf,
  Model,
  NamesOf,
  OptionsFor,
  PredictorValues,
  Registry,
  SavedCurve,
  Values,
  XValues,
} from "@curvesmith/core";
import type {
  CommonOptions,
  CompareGroupsOptions,
  FittedRows,
  GlobalFit,
  GlobalOptions,
  GlobalData,
  GroupComparison,
  ResponseRows,
  ResponseSeries,
  ResponsesFit,
  ResponsesOptions,
  SavedResponses,
} from "@curvesmith/fit";
import type { BatchOptions, BatchResult, BatchSeries, Suggestion } from "@curvesmith/jobs";
import type { Smoothing } from "@curvesmith/smoothers";
import type { histogram } from "@curvesmith/stats";
import type { FitManyOptions } from "./batch/index.js";
import type { FitType, ListedModel } from "./models/fittype.js";
import type { ModelFunction, NamesRead } from "./models/function-model.js";
import type { ModelLike } from "./models/resolve.js";
import type { PeakOptions } from "./peaks.js";
import type { Points } from "./points.js";
import type { Projects } from "./projects.js";
import type { SuggestOptions } from "./suggest/index.js";

/** Says which predictors a model has, where there are no data to tell. */
export interface PredictorOptions {
  /** Their names. Two make `poly23` a surface. Default: x, or what the equation's spec says. */
  readonly independent?: readonly string[];
}

/** `Own` for a plugin that is given by its name, whose options no type tells. */
type ByName<Given, Own> = [Given] extends [string] ? Own : unknown;

/** Options of any name. `object` admits a value of an interface's type, which has no index signature. */
type AnyOptions = object | Readonly<Record<string, unknown>>;

/**
 * The functions that look names up, bound to one registry. Each is described where the toolbox exports it. `Own` is the
 * type of the options that its plugins declare, beyond those of the built-in ones.
 */
export interface Toolbox<Own = AnyOptions> extends Smoothing<Own>, Projects {
  /** Counts values in bins, as a step of a job does. */
  readonly histogram: typeof histogram;
  readonly registry: Registry;
  fit<Call extends ModelFunction>(
    this: void,
    x: PredictorValues,
    y: Values,
    model: Call,
    options?: FitOptionsOf<NamesRead<Call>>,
  ): Fit<NamesRead<Call>>;
  fit<Key extends string, Call extends ModelFunction<Record<Key, number>>>(
    this: void,
    x: Readonly<Record<Key, PredictorValues>>,
    y: Values,
    model: Call,
    options?: FitOptionsOf<NamesRead<Call>>,
  ): Fit<NamesRead<Call>>;
  fit<Call extends ModelFunction>(
    this: void,
    points: Points,
    model: Call,
    options?: FitOptionsOf<NamesRead<Call>>,
  ): Fit<NamesRead<Call>>;
  fit<Given extends ModelLike>(
    this: void,
    points: Points,
    model: Given,
    options?: OptionsFor<Given> & ByName<Given, Own>,
  ): Fit<NamesOf<Given>>;
  fit<Given extends ModelLike>(
    this: void,
    x: XValues,
    y: Values,
    model: Given,
    options?: OptionsFor<Given> & ByName<Given, Own>,
  ): Fit<NamesOf<Given>>;
  fit<Name extends string>(
    this: void,
    x: XValues,
    y: Readonly<Record<Name, Values>>,
    model: ModelLike,
    options?: ResponsesOptions<NoInfer<Name>>,
  ): ResponsesFit<Name>;
  fitPeaks(this: void, x: XValues, y: Values, options?: PeakOptions): Fit;
  fitResponses(this: void, series: readonly ResponseSeries[], model: ModelLike, options?: CommonOptions): ResponsesFit;
  compareGroups(this: void, series: GlobalData, model: ModelLike, options: CompareGroupsOptions): GroupComparison;
  loadGlobalFit(this: void, saved: unknown): GlobalFit;
  fitGlobal(this: void, series: GlobalData, model: ModelLike | ModelFunction, options: GlobalOptions): GlobalFit;
  loadFit(this: void, saved: SavedCurve): Curve;
  loadFit(this: void, saved: SavedResponses, rows?: ResponseRows): ResponsesFit;
  loadFit(
    this: void,
    saved: unknown,
    rows?: FittedRows | (Partial<FittedRows> & { readonly model: ModelLike | ModelFunction }),
  ): Fit;
  fittype(
    this: void,
    model: ModelLike | ModelFunction,
    options?: PredictorOptions & { readonly options?: FitOptions & Own },
  ): FitType;
  fitoptions(this: void, model?: ModelLike, overrides?: FitOptions & Own): FitOptions;
  cfit(
    this: void,
    model: ModelLike | ModelFunction,
    coefficients: CoefficientValues | ArrayLike<number>,
    options?: PredictorOptions & { readonly problem?: CoefficientValues },
  ): Curve & { toJSON(): SavedCurve };
  sumOf(this: void, models: readonly ModelLike[]): Model;
  listModels(this: void): ListedModel[];
  suggest(this: void, x: XValues, y: Values, options?: SuggestOptions): Suggestion[];
  fitMany<Name extends string>(
    this: void,
    series: readonly (Omit<BatchSeries, "y" | "weights" | "sigma" | "trials"> &
      Pick<ResponsesOptions<Name>, "weights" | "sigma" | "trials"> & { readonly y: Readonly<Record<Name, Values>> })[],
    model: ModelLike,
    options?: ResponsesOptions<Name> & BatchOptions,
  ): Promise<({ readonly fit: ResponsesFit; readonly error?: undefined } | Exclude<BatchResult, { fit: Fit }>)[]>;
  fitMany(
    this: void,
    series: readonly BatchSeries[],
    model: ModelLike | ModelFunction,
    options?: FitManyOptions & Own,
  ): Promise<BatchResult[]>;
}
