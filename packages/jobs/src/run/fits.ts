import {
  badOption,
  CurvesmithError,
  type ExclusionRule,
  type FitOptions,
  mention,
  type ModelSpec,
  phrase,
  quoted,
} from "@curvesmith/core";
import type { GlobalData, GlobalOptions, ResponseSeries, ResponsesFit } from "@curvesmith/fit";
import { attempt } from "../attempt.js";
import { ruleOnRows } from "../data/rule.js";
import { type Series, xFor } from "../data/series.js";
import { hasResponses, type JobFit } from "../job.js";
import { subgroups } from "../steps/group.js";
import { seriesHeader } from "../steps/stack.js";
import type { Group, Grouping } from "../steps/step.js";
import type { BatchResult, BatchSeries, Tools } from "../tools.js";
import type { FitResult, GroupResult } from "./results.js";

/** Fits that do not depend on each other, which a runner may share among threads. */
export interface Batch {
  readonly series: readonly BatchSeries[];
  readonly model: ModelSpec;
  readonly options: FitOptions;
}

/** A fit's result before any question is put to it. */
export type Fitted = Omit<FitResult, "name" | "data" | "answers" | "groups"> & {
  readonly groups?: readonly FittedGroup[];
};

/** The same for one group. */
export type FittedGroup = Omit<GroupResult, "answers" | "parts"> & { readonly parts?: readonly FittedGroup[] };

/** Fits one series: its model or its peaks, or else the best that `suggest` finds. */
export function fitSeries(
  tools: Tools,
  { model, peaks, shared, compare, data }: JobFit,
  series: Series,
  given: FitOptions,
): Fitted {
  if (shared ?? compare)
    throw badOption(
      phrase`${mention.option(compare ? "compare" : "shared")} needs groups, and the set ${quoted(data)} has none.`,
    );
  const [x, y, options] = [
    xFor(model, series),
    series.y.values,
    {
      ...series.inputs,
      ...given,
      ...(series.constants && { problem: { ...given.problem, ...series.constants } }),
    } as FitOptions,
  ];
  if (peaks && model !== undefined) throw badOption("A fit has either peaks or a model. Leave one out.");
  if (peaks)
    return { fit: tools.fitPeaks(x, y, { ...(options as Omit<FitOptions, "shape">), ...peaks }), isOfPeaks: true };
  if (model !== undefined) return { fit: tools.fit(x, y, model, options) };
  const suggestions = tools.suggest(x, y, options);
  return { fit: suggestions[0].fit, suggestions };
}

/** The groups that have rows, as the library takes series. */
function seriesOfGroups(model: ModelSpec, groups: readonly Group[], excludeIn: ReturnType<typeof ruleOnRows>) {
  return groups.flatMap(({ label, rows, series: own }) => {
    if (!own) return [];
    const exclude = excludeIn(rows);
    return {
      name: label,
      x: xFor(model, own),
      y: own.y.values,
      ...own.inputs,
      ...(own.constants && { problem: own.constants }),
      ...(exclude && { exclude }),
    };
  }) as BatchSeries[];
}

/** Whether each group holds all the responses, as series of a stack. Otherwise the groups are the responses. */
export function isBatchOfResponses({ origin }: Series, { by }: Grouping): boolean {
  return origin !== undefined && !by.some(({ name }) => name === seriesHeader);
}

/** The rows of each response within one group. */
function responsesIn(group: Group, model: ModelSpec): Group[] {
  const parts = subgroups(group.series!, seriesHeader);
  return (model as { readonly responses: readonly string[] }).responses.map((name) => {
    const part = parts.find(({ label }) => label === name);
    if (part) return part;
    throw new CurvesmithError("too-few-points", `The response ${name} has no values in ${quoted(group.label)}.`);
  });
}

/** Fits each group on the calling thread, and yields how many are done. */
function* fitInTurn(groups: readonly Group[], fitOne: (group: Group) => Partial<FittedGroup>) {
  const fitted: FittedGroup[] = [];
  for (const group of groups) {
    fitted.push(group.series ? { ...group, ...attempt(() => fitOne(group)) } : group);
    yield fitted.length;
  }
  return fitted;
}

/**
 * Fits these groups: apart, or with `shared` or `compare` together. It yields a batch for the runner to fit, or else how
 * many groups it has fitted itself.
 */
export function* fitGroups(
  tools: Tools,
  wanted: JobFit,
  groups: readonly Group[],
  { exclude, ...options }: FitOptions,
  grouping: Grouping,
): Generator<Batch | number, Required<Pick<Fitted, "groups">> & Fitted, readonly BatchResult[]> {
  const { model, shared, compare } = wanted;
  const excludeIn = ruleOnRows(exclude as ExclusionRule | undefined);
  if (wanted.peaks) {
    if (shared ?? compare)
      throw badOption("Peaks are fitted to each group apart. To share coefficients, name a model.");
    const fitOne = ({ series: own, rows }: Group) => ({
      fit: fitSeries(tools, wanted, own!, { ...options, exclude: excludeIn(rows) }).fit,
    });
    return { isOfPeaks: true, groups: yield* fitInTurn(groups, fitOne) };
  }
  if (model === undefined) throw badOption(phrase`A fit of groups needs ${mention.option("model")}.`);
  const joint = { ...options, shared } as GlobalOptions;
  function fitJointly(series: GlobalData) {
    const compared = compare && tools.compareGroups(series, model!, { ...joint, test: compare });
    return { compared, global: compared?.separate ?? (shared && tools.fitGlobal(series, model!, joint)) };
  }
  let next = 0;
  if (hasResponses(wanted)) {
    const seriesOf = (parts: readonly Group[]) => {
      const all = seriesOfGroups(model, parts, excludeIn);
      const responses = all.map((one) => {
        const { problem: _, ...rows } = one;
        return rows as ResponseSeries;
      });
      return { responses, problem: all[0]?.problem };
    };
    const fitTogether = (parts: readonly Group[]) => {
      const { responses, problem } = seriesOf(parts);
      return tools.fitResponses(responses, model, {
        ...options,
        ...(problem && { problem: { ...options.problem, ...problem } }),
      });
    };
    const withFits = (parts: readonly Group[], { responses }: ResponsesFit) =>
      parts.map((part) => ({ ...part, fit: responses[part.label] }));
    if (!groups.every(({ series: own }) => !own || isBatchOfResponses(own, grouping))) {
      if (grouping.by.length > 1 && grouping.by.some(({ name }) => name === seriesHeader)) {
        const others = grouping.by.flatMap(({ name }) => (name === seriesHeader ? [] : quoted(name)));
        throw badOption(
          `The responses are fitted together, so each group must hold them all. Group by ${others.join(" and ")} without ${quoted(seriesHeader)}.`,
        );
      }
      if (shared ?? compare) {
        throw badOption(
          phrase`${mention.option(compare ? "compare" : "shared")} needs groups that each hold all the responses. The responses themselves share every coefficient.`,
        );
      }
      const responses = fitTogether(groups);
      return { responses, groups: withFits(groups, responses) };
    }
    const together =
      (shared ?? compare) &&
      fitJointly(
        groups.flatMap((group) => (group.series ? { name: group.label, ...seriesOf(responsesIn(group, model)) } : [])),
      );
    const fitOne = (group: Group) => {
      const parts = responsesIn(group, model);
      const responses = together?.global?.responses![next++] ?? fitTogether(parts);
      return { responses, parts: withFits(parts, responses), fit: responses.joint };
    };
    return { ...together, groups: yield* fitInTurn(groups, fitOne) };
  }
  const series = seriesOfGroups(model, groups, excludeIn);
  const { global, compared } = fitJointly(series);
  const outcomes = global ? global.fits.map((fit) => ({ fit })) : series.length ? yield { series, model, options } : [];
  return {
    global,
    compared,
    groups: groups.map((group) => (group.series ? { ...group, ...outcomes[next++] } : group)),
  };
}
