import type { FitSettings, ModelSpec } from "@curvesmith/core";

/** A place on the x axis: a number, or an ISO 8601 date where x holds dates. */
export type ProjectX = number | string;

/** The two ends of an interval. `null` leaves that end open. */
export type ProjectLimits<End = number> = readonly [min: End | null, max: End | null];

/** How a series is drawn. */
export interface ProjectStyle {
  readonly hidden?: boolean;
  /** As `#rrggbb`. */
  readonly color?: string;
  readonly line?: "solid" | "dashed" | "dotted" | "dashdot" | "none";
  readonly marker?: "circle" | "square" | "diamond" | "triangle" | "cross" | "plus" | "dot" | "none";
}

/** A column of numbers, or of dates in milliseconds since 1970 UTC. A missing value is `NaN`. */
export interface ProjectColumn {
  readonly name: string;
  readonly unit?: string;
  readonly kind: "number" | "date";
  readonly values: Float64Array;
}

/** Rows, and the names of the columns to fit. */
export interface ProjectData {
  readonly name: string;
  readonly columns: readonly ProjectColumn[];
  /** Default: 1, 2, 3... */
  readonly x?: string;
  readonly y: string;
  readonly weights?: string;
  readonly sigma?: string;
  readonly style?: ProjectStyle;
}

/** Another set with its y smoothed. It is computed whenever the project runs. */
export interface ProjectSmoothed {
  readonly name: string;
  /** A data set, or a smoothed set listed before this one. */
  readonly source: string;
  readonly method?: string;
  readonly span?: number | "auto";
  readonly degree?: number;
  readonly style?: ProjectStyle;
}

/** Rows that were picked in one data set, counted from 0. The sets smoothed from it have the same rows. */
export interface ProjectPickedRows {
  readonly data: string;
  readonly indices: readonly number[];
}

/** Rows to leave out: those outside `domain` or `range`, and those picked in the set that is fitted. */
export interface ProjectRule {
  readonly name: string;
  readonly picked?: readonly ProjectPickedRows[];
  readonly domain?: ProjectLimits<ProjectX>;
  readonly range?: ProjectLimits;
}

/** A model kept under a name, to be copied into fits. */
export interface ProjectEquation {
  readonly name: string;
  readonly model: ModelSpec;
}

/** A fit to make. */
export interface ProjectFit {
  readonly name: string;
  /** A data set or a smoothed set. */
  readonly data: string;
  readonly model: ModelSpec;
  /** The name of an exclusion rule. */
  readonly rule?: string;
  readonly options?: Omit<FitSettings, "exclude">;
  readonly style?: ProjectStyle;
}

/** Which prediction bounds to show. */
export interface ProjectBounds {
  readonly band?: "observation" | "functional" | "none";
  readonly simultaneous?: boolean;
  readonly level?: number;
}

/** How the figure is set up. Each setting is that of `plotFit`. */
export interface ProjectFigure extends ProjectBounds {
  readonly title?: string;
  readonly xLimits?: ProjectLimits<ProjectX>;
  readonly yLimits?: ProjectLimits;
  readonly logX?: boolean;
  readonly logY?: boolean;
  readonly legend?: boolean;
  readonly grid?: boolean;
  readonly residuals?: "plain" | "standardized" | "none";
  readonly residualStyle?: "points" | "line";
}

/** What to work out from one fit. */
export interface ProjectAnalysis extends ProjectBounds {
  readonly fit: string;
  /** The x of a table of values, in the words of `curvesmith eval --at`, such as `"2000:10:2050"`. */
  readonly at?: string;
  readonly derivative?: boolean;
  readonly secondDerivative?: boolean;
  /** Whether the table has the integral from its first x. */
  readonly integral?: boolean;
  /** Values of y for which to find x. */
  readonly solve?: readonly number[];
  /** Expressions in the coefficients. */
  readonly derived?: readonly string[];
}

/** Saved work: data, and all that is to be done with them. It holds no results and no code. */
export interface Project {
  readonly data: readonly ProjectData[];
  readonly smoothed: readonly ProjectSmoothed[];
  readonly rules: readonly ProjectRule[];
  readonly equations: readonly ProjectEquation[];
  readonly fits: readonly ProjectFit[];
  readonly figure: ProjectFigure;
  readonly analysis?: ProjectAnalysis;
}
