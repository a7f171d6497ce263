import {
  checkOptions,
  CurvesmithError,
  type FitOptions,
  isRecord,
  type Model,
  type Registry,
  rule,
} from "@curvesmith/core";
import {
  cfit,
  compareGroups,
  type CompareGroupsOptions,
  fitGlobal,
  fitResponses,
  fitoptions,
  type FittedRows,
  type GlobalData,
  type GlobalOptions,
  type GlobalSeries,
  loadFit,
  loadGlobalFit,
  type ResponseSeries,
} from "@curvesmith/fit";
import type { BatchSeries } from "@curvesmith/jobs";
import { sumOf } from "@curvesmith/models-library/library";
import { bindSmoothing } from "@curvesmith/smoothers";
import { histogram } from "@curvesmith/stats";
import { type FitManyOptions, fitManyWith } from "./batch/index.js";
import { bindFitting, independent } from "./fitting.js";
import { withConstants } from "./models/constants.js";
import { listModelsOf, withCarriedOptions } from "./models/fittype.js";
import type { ModelFunction } from "./models/function-model.js";
import { checkTerm, createResolver, keysOf, type ModelLike } from "./models/resolve.js";
import { withResponses } from "./models/responses.js";
import { savedModelFinder } from "./models/saved.js";
import { fitPeaksWith } from "./peaks.js";
import { bindProjects, type Projects } from "./projects.js";
import { suggestWith } from "./suggest/index.js";
import type { Toolbox } from "./toolbox-type.js";

const constantsOf = (series: GlobalData, options: Partial<GlobalOptions>) => ({
  ...options?.problem,
  ...series?.[0]?.problem,
});

/** `fit`, `smooth`, `loadFit` and the rest, for the plugins of this registry and no others. */
export function createToolbox(registry: Registry): Toolbox {
  if (typeof registry?.model !== "function" || !Array.isArray(registry.plugins)) {
    throw new CurvesmithError(
      "bad-plugin",
      "createToolbox takes a registry, such as defaultRegistry.with(plugin) or createRegistry([plugin]).",
    );
  }
  const resolve = createResolver(registry);
  const parametric = (caller: string, model: ModelLike | ModelFunction, predictors?: readonly string[]): Model => {
    const found = resolve(model, predictors);
    if (found.kind === "model") return found;
    throw new CurvesmithError("unsupported", `${caller} needs a model with coefficients, and ${found.name} has none.`);
  };

  /** The model and the options of a fit of several series. */
  function forSeries<Options extends GlobalOptions | CompareGroupsOptions>(
    caller: string,
    series: GlobalData,
    model: ModelLike | ModelFunction,
    given: Options,
  ) {
    const options = withCarriedOptions(model, given);
    const first = series?.[0] as Partial<GlobalSeries & { responses: readonly ResponseSeries[] }> | undefined;
    const each = Array.isArray(first?.responses) ? first.responses : undefined;
    const names = each?.map((one) => one?.name) ?? keysOf(first?.y);
    const found = parametric(
      caller,
      names ? withResponses(model as ModelLike, names) : model,
      keysOf((each?.[0] ?? first)?.x),
    );
    return [withConstants(found, constantsOf(series, options)), options] as const;
  }

  const toolbox: Omit<Toolbox, keyof Projects> = {
    registry,
    ...bindFitting(resolve),
    ...bindSmoothing(registry),
    histogram,
    fitPeaks: (x, y, options) => fitPeaksWith(resolve, x, y, options),
    fitResponses(series, model, given) {
      const options = withCarriedOptions(model, given);
      const names = Array.isArray(series) ? series.map((one) => one?.name) : [];
      const found = parametric("fitResponses", withResponses(model, names), keysOf(series?.[0]?.x));
      return fitResponses(series, withConstants(found, options?.problem), options);
    },
    fitGlobal: (series, model, options) => fitGlobal(series, ...forSeries("fitGlobal", series, model, options)),
    compareGroups: (series, model, options) =>
      compareGroups(series, ...forSeries("compareGroups", series, model, options)),
    loadGlobalFit: (saved) => loadGlobalFit(saved, savedModelFinder(resolve)),
    loadFit: ((saved: unknown, given?: object) => {
      if (!isRecord(given) || !("model" in given))
        return loadFit(saved, savedModelFinder(resolve), given as FittedRows | undefined);
      const { model, ...rows } = given as unknown as FittedRows & { model: ModelLike };
      return loadFit(saved, (_, predictors) => resolve(model, predictors), Object.keys(rows).length ? rows : undefined);
    }) as Toolbox["loadFit"],
    fitoptions(model, overrides) {
      const options = withCarriedOptions(model, overrides) ?? {};
      return fitoptions(
        model === undefined ? model : withConstants(resolve(model), (options as FitOptions).problem),
        options,
      );
    },
    cfit(model, coefficients, options) {
      checkOptions("cfit", options, { independent, problem: rule.anything });
      const problem = withCarriedOptions(model, options)?.problem;
      return cfit(withConstants(parametric("cfit", model, options?.independent), problem), coefficients, { problem });
    },
    sumOf: (models) =>
      sumOf(Array.isArray(models) ? models.map((model) => parametric("sumOf", checkTerm(model))) : (models as [])),
    listModels: () => listModelsOf(registry),
    suggest: (x, y, options) => suggestWith(toolbox, x, y, options ?? {}),
    fitMany: ((series: BatchSeries[], model: ModelLike, options?: FitManyOptions) =>
      fitManyWith(registry, series, model, withCarriedOptions(model, options) ?? {})) as Toolbox["fitMany"],
  };
  return Object.freeze({ ...toolbox, ...bindProjects(toolbox) });
}
