import {
  CurvesmithError,
  type Fit,
  type FitOptions,
  type ModelSpec,
  type Registry,
  type Values,
  type Warning,
  type XValues,
} from "@curvesmith/core";
import { anything, checkOptions } from "@curvesmith/fit/internal";
import { answersOf, type ProjectAnswers } from "./analysis.js";
import { checkProject } from "./check.js";
import { shown } from "./faults.js";
import { plotOf, type ProjectPlot } from "./figure.js";
import { withNewData, type ProjectTable } from "./new-data.js";
import { checkPlugins, missingPlugin } from "./plugins.js";
import { dataSetOf, exclusionOf, predictorOf, seriesOf, type ProjectSeries } from "./series.js";
import type { Project, ProjectFit, ProjectSmoothed } from "./types.js";

/** The calls that a project makes, bound to a registry. */
export interface ProjectTools {
  readonly registry: Registry;
  fit(x: XValues, y: Values, model: ModelSpec, options: FitOptions): Fit;
  smooth(
    y: Float64Array,
    options: {
      x: Float64Array;
      method?: string;
      span?: number | "auto";
      degree?: number;
      onWarning(warning: Warning): void;
    },
  ): Float64Array;
}

/** The options of `runProject`. */
export interface RunProjectOptions {
  /** New rows, for the data sets whose columns they have. Default: the project's own. */
  readonly data?: ProjectTable;
  /** The data set that `data` replaces, where the columns do not settle it. */
  readonly into?: string;
}

/** What `runProject` returns. A step that fails has an `error` in place of its result, and costs no other step. */
export interface ProjectRun {
  /** The data sets, then the smoothed sets. */
  readonly data: readonly {
    readonly name: string;
    readonly series?: ProjectSeries;
    readonly error?: CurvesmithError;
  }[];
  /** In the project's order. `data` names the set that was fitted. */
  readonly fits: readonly {
    readonly name: string;
    readonly data: string;
    readonly fit?: Fit;
    readonly error?: CurvesmithError;
  }[];
  /** `plotFit(figure.fits, figure.options)` draws the project's figure. */
  readonly figure: ProjectPlot;
  /** `undefined` if the project has none, or if its fit failed. */
  readonly analysis: { readonly answers?: ProjectAnswers; readonly error?: CurvesmithError } | undefined;
  /** What could not carry over to new data. */
  readonly warnings: readonly Warning[];
}

function attempt<Result>(step: () => Result): Result | { error: CurvesmithError } {
  try {
    return step();
  } catch (cause) {
    if (cause instanceof CurvesmithError) return { error: cause };
    const message = cause instanceof Error ? cause.message : String(cause);
    return { error: new CurvesmithError("failed", `This step failed unexpectedly: ${message}`, { cause }) };
  }
}

function seriesNamed(sets: ProjectRun["data"], name: string): ProjectSeries {
  const { series, error } = sets.find((set) => set.name === name)!;
  if (error) throw new CurvesmithError(error.code, `The set ${shown(name)} could not be smoothed. ${error.message}`);
  return series!;
}

function smoothed(tools: ProjectTools, source: ProjectSeries, settings: ProjectSmoothed): ProjectSeries {
  const { method, span, degree } = settings;
  if (method !== undefined && !tools.registry.smoother(method)) throw missingPlugin(tools.registry, "smoother", method);
  const warnings: Warning[] = [];
  const onWarning = (warning: Warning) => void warnings.push(warning);
  const values = tools.smooth(source.y.values, { x: source.x.values, method, span, degree, onWarning });
  return { ...source, y: { ...source.y, values }, rawY: source.rawY ?? source.y.values, warnings };
}

function fitted(tools: ProjectTools, project: Project, series: ProjectSeries, wanted: ProjectFit): Fit {
  const { x, y, rawY, weights, sigma } = series;
  const rule = project.rules.find(({ name }) => name === wanted.rule);
  checkPlugins(tools.registry, wanted.model);
  return tools.fit(predictorOf(x), y.values, wanted.model, {
    ...(rawY && { rawY }),
    ...(weights && { weights }),
    ...(sigma && { sigma }),
    ...(rule && { exclude: exclusionOf(rule, dataSetOf(project, wanted.data).name) }),
    ...wanted.options,
  });
}

/** Smooths and fits all that a project lists, with these tools. */
export function runProjectWith(tools: ProjectTools, saved: Project, options: RunProjectOptions): ProjectRun {
  checkOptions("runProject", options, { data: anything, into: anything });
  const checked = checkProject(saved);
  const { project, warnings } =
    options.data === undefined ? { project: checked, warnings: [] } : withNewData(checked, options.data, options.into);

  const data: ProjectRun["data"][number][] = project.data.map((set) => ({ name: set.name, series: seriesOf(set) }));
  for (const set of project.smoothed) {
    data.push({ name: set.name, ...attempt(() => ({ series: smoothed(tools, seriesNamed(data, set.source), set) })) });
  }
  const fits: ProjectRun["fits"] = project.fits.map((wanted) => ({
    name: wanted.name,
    data: wanted.data,
    ...attempt(() => ({ fit: fitted(tools, project, seriesNamed(data, wanted.data), wanted) })),
  }));
  const figure = plotOf(
    project,
    new Map(fits.map(({ name, fit }) => [name, fit])),
    new Map(data.map(({ name, series }) => [name, series])),
  );
  const analysed = fits.find(({ name }) => name === project.analysis?.fit)?.fit;
  const analysis = analysed && attempt(() => ({ answers: answersOf(analysed, project.analysis!) }));
  return { data, fits, figure, analysis, warnings };
}
