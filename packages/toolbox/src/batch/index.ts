import {
  checkKnownOptions,
  checkOptions,
  declaredRules,
  createRegistry,
  CurvesmithError,
  errorOf,
  type Fit,
  type FitOptions,
  inOwnSpelling,
  isPlugin,
  type ModelSpec,
  type Plugin,
  type Problem,
  type Registry,
  rule,
  type Rule,
  toError,
  snapshot,
} from "@curvesmith/core";
import { fit, fitFromWorker, fitoptions, fitRules } from "@curvesmith/fit";
import type { BatchOptions, BatchResult, BatchSeries } from "@curvesmith/jobs";
import { withConstants } from "../models/constants.js";
import { describedModel } from "../models/fittype.js";
import type { ModelFunction } from "../models/function-model.js";
import { defaultRegistry } from "../models/registry.js";
import { createResolver, keysOf, type ModelLike } from "../models/resolve.js";
import { abortedError, callFor, modelFor, readSeries } from "./series.js";
import { type Deliver, type FitManyOptions, mostWorkers } from "./types.js";

export type { FitManyOptions };

/** How long fits on the calling thread may keep other events waiting. */
const sliceMilliseconds = 20;

/** The checks of the options that share work among threads. */
export const batchRules = (): Record<keyof BatchOptions, Rule> => ({
  workers: rule.numberThat(
    (n) => Number.isInteger(n) && n >= 0 && n <= mostWorkers,
    `a whole number from 0 to ${mostWorkers}`,
  ),
  onProgress: rule.callback,
  signal: rule.that((value) => value instanceof AbortSignal, "an AbortSignal"),
  plugins: rule.that(Array.isArray, "a list of paths or packages"),
});

const failed = (problem: Problem): BatchResult => ({ error: errorOf(problem) });

/** The plain JSON that names a model to a worker which has only these plugins, if there is any. */
function portableSpec(model: ModelLike | ModelFunction, available: readonly Plugin[]): ModelSpec | undefined {
  if (typeof model === "string") return model;
  if (typeof model === "function") return undefined;
  if (isPlugin(model)) {
    const owns = (plugin: Plugin) =>
      plugin === model ||
      (plugin.kind === "family" &&
        model.kind === "model" &&
        plugin.model(model.name, model.independent.length)?.evaluate === model.evaluate);
    return available.some(owns) ? model.name : undefined;
  }
  if ("spec" in model)
    return portableSpec(model.name === undefined ? model.spec : (describedModel(model) ?? model.spec), available);
  if (!("sum" in model)) return model;
  const sum = model.sum.map((term) => portableSpec(term, available));
  return sum.every((term) => term !== undefined) ? { sum } : undefined;
}

/** Whether each registered name in a spec means one of these plugins, and so the same to a worker. */
function isNamedWithin(spec: ModelSpec, registry: Registry, available: readonly Plugin[]): boolean {
  if (typeof spec !== "string")
    return !("sum" in spec) || spec.sum.every((term) => isNamedWithin(term, registry, available));
  const others = createRegistry(registry.plugins.filter((plugin) => !available.includes(plugin)));
  return spec.split("+").every((name) => !others.model(name.trim()));
}

/** Building a fit from what a worker sent is left until it is wanted, so that the calling thread keeps up with many. */
function lazyResult(build: () => Fit): BatchResult {
  let fit: Fit | undefined;
  return {
    get fit() {
      return (fit ??= build());
    },
  };
}

/** Calls `step` for each index, and lets other events through between slices of the work. */
async function inSlices(count: number, step: (index: number) => void, report: () => void, signal?: AbortSignal) {
  for (let index = 0; index < count;) {
    await new Promise((resume) => setTimeout(resume));
    if (signal?.aborted) throw abortedError(signal);
    const end = performance.now() + sliceMilliseconds;
    do step(index++);
    while (index < count && performance.now() < end);
    report();
  }
}

/** Fits one model to each series, on worker threads where it can. */
export async function fitManyWith(
  host: Registry,
  given: readonly BatchSeries[],
  model: ModelLike | ModelFunction,
  asked: FitManyOptions,
): Promise<BatchResult[]> {
  const settings = inOwnSpelling(asked);
  if (!Array.isArray(given)) throw new CurvesmithError("bad-data", "fitMany takes a list of series, each { x, y }.");
  const rules = { ...batchRules(), ...fitRules };
  checkKnownOptions("fitMany", settings, rules);
  const { workers, onProgress, signal, plugins: specifiers, ...rest } = settings;
  // The caller may change its arrays while the work goes on.
  const options: FitOptions = snapshot(rest);
  const results = new Array<BatchResult>(given.length);
  const series: BatchSeries[] = [];
  const places: number[] = [];
  Array.from(given, readSeries).forEach((one, place) => {
    if ("code" in one) results[place] = failed(one);
    else places[series.push(one) - 1] = place;
  });

  const threads = await import("#threads");
  const { urls, plugins } = specifiers?.length ? await threads.importPlugins(specifiers) : { urls: [], plugins: [] };
  const registry = host.with(plugins.filter((plugin) => !host.plugins.includes(plugin)));
  const resolve = createResolver(registry);
  // A wrong model or option is the caller's mistake, not that of each series.
  const predictors = series.map(({ x }) => keysOf(x)).find((keys) => keys?.length);
  const own = series.find((one) => one.problem)?.problem;
  const problem = own ? { ...options.problem, ...own } : options.problem;
  const named = series.find(({ y }) => keysOf(y));
  const plugin = resolve(modelFor(model, named?.y), predictors);
  checkOptions("fitMany", settings, { ...rules, ...(plugin.kind === "interpolant" && declaredRules(plugin)) });
  fitoptions(withConstants(plugin, problem), { ...options, problem });
  if (signal?.aborted) throw abortedError(signal);

  let done = given.length - series.length;
  const report = () => onProgress?.({ done, total: given.length });
  const settle = (index: number, result: BatchResult) => {
    results[places[index]] = result;
    done++;
  };
  const call = (index: number) => callFor(resolve, series[index], model, options);
  const deliver: Deliver = (index, outcome) =>
    settle(
      index,
      typeof outcome === "function" ? lazyResult(() => fitFromWorker(call(index), outcome())) : failed(outcome),
    );
  const fitHere = (index: number) => {
    try {
      settle(index, { fit: fit(...call(index)) });
    } catch (error) {
      settle(index, { error: toError(error) });
    }
  };

  // Only JSON reaches a worker, so a callback, or a plugin that no worker can import, keeps the work here.
  // So do several responses, since a worker sends back one estimate.
  const available = [...defaultRegistry.plugins, ...plugins];
  const spec = portableSpec(model, available);
  const travels = spec !== undefined && !named && !options.onIteration && isNamedWithin(spec, registry, available);
  if (travels && workers !== 0 && series.length) {
    const task = { model: spec, options, series, plugins: urls, workers, signal, deliver, report };
    if (await threads.runOnThreads(task)) return results;
  }
  await inSlices(series.length, fitHere, report, signal);
  if (given.length && !series.length) report();
  return results;
}
