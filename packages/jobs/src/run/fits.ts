import {
  badOption,
  type ExclusionRule,
  type FitOptions,
  mention,
  type ModelSpec,
  phrase,
  quoted,
} from "@curvesmith/core";
import type { GlobalOptions } from "@curvesmith/fit";
import { type Series, xFor } from "../data/series.js";
import type { JobFit } from "../job.js";
import type { Grouping } from "../steps/step.js";
import type { BatchResult, BatchSeries, Tools } from "../tools.js";
import type { FitResult } from "./results.js";
import { commonMistake } from "./sets.js";

/** Fits that do not depend on each other, which a runner may share among threads. */
export interface Batch {
  readonly series: readonly BatchSeries[];
  readonly model: ModelSpec;
  readonly options: FitOptions;
}

/** A fit's result before any question is put to it. */
export type Fitted = Omit<FitResult, "name" | "data" | "answers" | "groups"> & {
  readonly groups?: readonly Omit<NonNullable<FitResult["groups"]>[number], "answers">[];
};

/** Fits one series: its model, or without one all that are registered. */
export function fitSeries(tools: Tools, { model, shared, data }: JobFit, series: Series, given: FitOptions): Fitted {
  if (shared) throw badOption(phrase`${mention.option("shared")} needs groups, and the set ${quoted(data)} has none.`);
  const [x, y, options] = [xFor(model, series), series.y.values, { ...series.inputs, ...given } as FitOptions];
  if (model !== undefined) return { fit: tools.fit(x, y, model, options) };
  const suggestions = tools.suggest(x, y, options);
  return { fit: suggestions[0].fit, suggestions };
}

/** A rule for the whole data set, as one for each group of its rows. */
function groupExclusion(rule: ExclusionRule | undefined): (rows: Uint32Array) => ExclusionRule | undefined {
  if (!rule?.indices) return () => rule;
  const picked = new Set(Array.from(rule.indices));
  return (rows) => ({ ...rule, indices: [...rows.keys()].filter((i) => picked.has(rows[i])) });
}

/** Fits each group: apart, as a batch that it yields, or with `shared` as one global fit. */
export function* fitGroups(
  tools: Tools,
  { model, shared }: JobFit,
  { by, groups }: Grouping,
  { exclude, ...options }: FitOptions,
): Generator<Batch, Fitted, readonly BatchResult[]> {
  if (model === undefined) throw badOption(phrase`A fit of groups needs ${mention.option("model")}.`);
  const excludeIn = groupExclusion(exclude as ExclusionRule | undefined);
  const series = groups.flatMap(({ rows, series: own }) => {
    if (!own) return [];
    return {
      x: xFor(model, own),
      y: own.y.values,
      ...own.inputs,
      ...(exclude && { exclude: excludeIn(rows) }),
    };
  }) as BatchSeries[];
  const labels = groups.flatMap((group) => (group.series ? group.label : []));
  const global =
    shared &&
    tools.fitGlobal(
      series.map((one, k) => ({ ...one, name: labels[k] })),
      model,
      { ...options, shared } as GlobalOptions,
    );
  const outcomes = global ? global.fits.map((fit) => ({ fit })) : yield { series, model, options };
  const mistake = commonMistake(outcomes as BatchResult[]);
  if (mistake) throw mistake;
  let next = 0;
  return { by, global, groups: groups.map((group) => (group.series ? { ...group, ...outcomes[next++] } : group)) };
}
