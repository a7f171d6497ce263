import type {
  CurvesmithError,
  Fit,
  FitOptions,
  ModelSpec,
  PeakSettings,
  PredictorValues,
  Registry,
  RowOptions,
  TimeUnit,
  Values,
  Warning,
  XValues,
} from "@curvesmith/core";
import type {
  CommonOptions,
  ResponseSeries,
  ResponsesFit,
  CompareGroupsOptions,
  GlobalFit,
  GlobalOptions,
  GlobalData,
  GroupComparison,
} from "@curvesmith/fit";

/** One of the data sets of `fitMany`. Its weights and exclusion take the place of those in the options. */
export interface BatchSeries extends Omit<RowOptions, "timeUnit"> {
  readonly x: XValues;
  readonly y: Values;
  readonly name?: string;
  /** Its own values of an equation's constants. */
  readonly problem?: FitOptions["problem"];
}

/** How many fits are shared among threads, followed and stopped. */
export interface BatchOptions {
  /** How many threads to start. 0 works on the calling thread. Default: one for each core, or fewer for few series. */
  readonly workers?: number;
  /** Called as series are finished, at last with `done` equal to `total`. */
  readonly onProgress?: (progress: { readonly done: number; readonly total: number }) => void;
  /** Stops the work. The promise is then rejected with the code `aborted`. */
  readonly signal?: AbortSignal;
  /** Modules that export plugins, for the workers to import: paths, `file:` URLs or packages. Default: none. */
  readonly plugins?: readonly (string | URL)[];
}

/** What became of one series. */
export type BatchResult =
  { readonly fit: Fit; readonly error?: undefined } | { readonly fit?: undefined; readonly error: CurvesmithError };

/** One entry of a ranking. */
export interface Suggestion {
  /** The registered name. */
  readonly model: string;
  /** Its fit to all the rows, which `fit` repeats from that name and `fit.options`. */
  readonly fit: Fit;
}

/** The options of `smooth` that a job can hold, but for the smoother's own. */
export interface SmoothSettings {
  readonly method?: string;
  readonly span?: number | "auto";
  readonly derivative?: number;
  readonly timeUnit?: TimeUnit;
}

/** The calls that a job makes, bound to a registry. A toolbox has them all. */
export interface Tools {
  fittype(
    model: ModelSpec,
    options: { readonly independent?: readonly string[] },
  ): Readonly<Record<"coefficients" | "independent" | "problem", readonly string[]>> & {
    readonly kind: "model" | "interpolant";
    readonly ownOptions: object;
  };
  readonly registry: Registry;
  fit(x: XValues, y: Values, model: ModelSpec, options: FitOptions): Fit;
  fitPeaks(x: XValues, y: Values, options: PeakSettings & Omit<FitOptions, "shape">): Fit;
  fitGlobal(series: GlobalData, model: ModelSpec, options: GlobalOptions): GlobalFit;
  fitResponses(series: readonly ResponseSeries[], model: ModelSpec, options: CommonOptions): ResponsesFit;
  compareGroups(series: GlobalData, model: ModelSpec, options: CompareGroupsOptions): GroupComparison;
  fitMany(series: readonly BatchSeries[], model: ModelSpec, options: FitOptions & BatchOptions): Promise<BatchResult[]>;
  suggest(x: XValues, y: Values, options: FitOptions): Suggestion[];
  smooth(y: Values, options: SmoothSettings & { x: PredictorValues; onWarning(warning: Warning): void }): Float64Array;
  histogram(
    values: Values,
    options?: { bins?: number | Float64Array },
  ): Record<"x" | "y" | "edges", Float64Array> & { readonly outside: readonly number[] };
  chooseSpan(
    y: Values,
    options: Pick<SmoothSettings, "method" | "timeUnit"> & { x: PredictorValues; weights?: Values },
  ): number;
}
