import type {
  DerivedValue,
  Fit,
  FitOptions,
  GoodnessOfFit,
  LevelOptions,
  ReportOptions,
  Saved,
  SavedFit,
  Values,
  Warning,
  XValues,
} from "@curvesmith/core";
import type { ResponseSeries, ResponsesFit, ResponsesOptions } from "../responses/types.js";

/** One data set of a global fit. Either every series has `sigma` or none has. */
export interface GlobalSeries extends Pick<
  FitOptions,
  "weights" | "trials" | "yCovariance" | "sigma" | "rawY" | "exclude"
> {
  readonly x: XValues;
  readonly y: Values;
  /** For the report and for messages. Default: `series 0`, `series 1` and so on. */
  readonly name?: string;
  /** This series' values of the equation's constants, such as its temperature. Default: those in the options. */
  readonly problem?: FitOptions["problem"];
}

/** One data set of a model of several responses: a column of y for each, or where their x differ, a series for each. */
export type GlobalResponses = Pick<GlobalSeries, "name" | "problem"> &
  (
    | ({ readonly x: XValues; readonly y: Readonly<Record<string, Values>> } & Pick<
        ResponsesOptions,
        "weights" | "sigma" | "trials" | "exclude"
      >)
    | { readonly responses: readonly ResponseSeries[] }
  );

/** The data sets of a global fit. */
export type GlobalData = readonly GlobalSeries[] | readonly GlobalResponses[];

/** The options of `fitGlobal`. Those that `fit` has too apply to every series. */
export interface GlobalOptions extends Pick<
  FitOptions,
  | "start"
  | "lower"
  | "upper"
  | "fixed"
  | "tie"
  | "search"
  | "problem"
  | "maxIter"
  | "timeUnit"
  | "noise"
  | "trials"
  | "minimax"
> {
  /** Weights as text, for each series that has none of its own. */
  readonly weights?: string;
  /** The coefficients that have one value for all series. */
  readonly shared: readonly string[];
}

/** The result of `fitGlobal`. */
export interface GlobalFit {
  /** The value of each shared coefficient. */
  readonly shared: Readonly<Record<string, number>>;
  /** Those of the shared coefficients. */
  readonly standardErrors: Readonly<Record<string, number>>;
  /** The name of each series. */
  readonly names: readonly string[];
  /** One for each series. Its intervals come from the joint covariance, and its `gof` from its own rows. */
  readonly fits: readonly Fit[];
  /** For a model of several responses, their fit in each series. `fits` then holds the `joint` of each. */
  readonly responses?: readonly ResponsesFit[];
  /** Over all rows together. */
  readonly gof: GoodnessOfFit;
  /** Empty when the fit can be trusted. One that concerns some of the series names them. */
  readonly warnings: readonly Warning[];
  /** Confidence intervals of the shared coefficients. */
  confint(level?: number): Record<string, [lower: number, upper: number]>;
  /** A function of the coefficients of any series, such as `ec50["B"]/ec50["A"]`. A shared one needs no series. */
  derived(expression: string, options?: LevelOptions): DerivedValue;
  /** The report that people read. */
  toString(options?: ReportOptions): string;
  /** Plain JSON, with numbers that are not finite as text. `loadGlobalFit` opens it, and `loadFit` each of `fits`. */
  toJSON(): Saved<Pick<GlobalFit, "shared" | "standardErrors" | "gof" | "warnings" | "names">> & {
    readonly format: "curvesmith-global-fit";
    readonly version: 1;
    readonly fits: readonly SavedFit[];
  };
}
