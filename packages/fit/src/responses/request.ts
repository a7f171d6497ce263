import {
  badOption,
  CurvesmithError,
  describeValue,
  didYouMean,
  type FitOptions,
  gather,
  isRecord,
  listed,
  mention,
  type Model,
  phrase,
  readColumn,
} from "@curvesmith/core";
import { allParts } from "../parts.js";
import { readConstraints } from "../request/coefficients.js";
import { checkOptionValues, checkSeriesKeys } from "../request/options.js";
import { type Prepared, prepareFit } from "../request/prepare.js";
import type { Origins } from "../request/sample.js";
import { commonOrigins, mapSeries } from "../request/several-series.js";
import { readTies } from "../request/ties.js";
import { type CommonOptions, ownOptions, type ResponseSeries } from "./types.js";

/** A checked call: the request of each response, and that of all their used rows in one column. */
export interface ResponsesRequest {
  readonly each: readonly Prepared[];
  readonly joint: Prepared;
}

/** These are about the rows or the curve of one response. */
const refused = ["sigmaX", "rawY", "yCovariance", "normalize", "constraintPoints"];

/** The columns of `{ name: column }` as series, each with its own part of the options, and the rest of the options. */
export function seriesOfColumns<Options extends object>(
  x: unknown,
  y: unknown,
  names: readonly string[],
  options: Options,
) {
  const common = { ...options } as Record<string, unknown>;
  const given = ownOptions.map((option) => [option, common[option]] as const);
  for (const option of ownOptions) delete common[option];
  if (!isRecord(y)) {
    throw new CurvesmithError("bad-data", `The model has the responses ${listed(names)}. Give y as { name: column }.`);
  }
  for (const [option, value] of [["y", y] as const, ...given]) {
    if (!isRecord(value)) continue;
    const stranger = Object.keys(value).find((key) => !names.includes(key));
    const absent = names.find((name) => !Object.hasOwn(value, name));
    if (stranger !== undefined)
      throw badOption(
        phrase`${mention.option(option)} names ${describeValue(stranger)}, which is not a response.${didYouMean(stranger, names)}`,
      );
    if (absent !== undefined)
      throw badOption(phrase`${mention.option(option)} has nothing for ${absent}. Give it for every response.`);
  }
  const series = names.map((name) => {
    const own = given.flatMap(([option, value]) =>
      value == null ? [] : [[option, isRecord(value) ? value[name] : value]],
    );
    return { name, x, y: y[name], ...Object.fromEntries(own) } as ResponseSeries;
  });
  return { series, common: common as Omit<Options, (typeof ownOptions)[number]> };
}

function prepareJoint(
  series: readonly ResponseSeries[],
  each: readonly Prepared[],
  model: Model,
  options: FitOptions,
  isGlobal: boolean,
) {
  const cleaned = each.map(({ context }) => context.sample.series);
  function stack(columnOf: (k: number) => Float64Array): Float64Array {
    const all = new Float64Array(cleaned.reduce((count, { rows }) => count + rows.y.length, 0));
    cleaned.reduce(
      (first, { indices, rows }, k) => (all.set(gather(columnOf(k), indices), first), first + rows.y.length),
      0,
    );
    return all;
  }
  const x = model.independent.map((name, j) => [
    name,
    stack((k) => cleaned[k].data.x[j] ?? new Float64Array(cleaned[k].data.y.length).fill(k)),
  ]);
  const y = stack((k) => readColumn(series[k].y, "y", false).values);
  const { exclude: _, timeUnit: __, ...common } = options;
  const own = ownOptions.map((option) => {
    const [has, lacks] = [true, false].map((is) => cleaned.findIndex(({ data }) => Boolean(data[option]) === is));
    if (has < 0 || lacks < 0) return [option, has < 0 ? undefined : stack((k) => cleaned[k].data[option]!)];
    throw badOption(
      phrase`${series[has].name} has ${mention.option(option)} and ${series[lacks].name} has not. Give it for every response, or for none.`,
    );
  });
  return prepareFit(Object.fromEntries(x), y, model, { ...common, ...Object.fromEntries(own) }, allParts, isGlobal);
}

/** Checks everything about a fit of several responses. An error in one of them names it. A global fit gives its origins of dates. */
export function readResponses(
  series: readonly ResponseSeries[],
  model: Model,
  options: CommonOptions,
  globalOrigins?: Origins,
): ResponsesRequest {
  const models = model?.responses;
  const names = models?.map(({ dependent }) => dependent!) ?? [];
  if (
    !models ||
    !Array.isArray(series) ||
    series.length !== names.length ||
    names.some((name, k) => series[k]?.name !== name)
  ) {
    const message =
      "fitResponses takes a model of several responses, and a series { name, x, y } for each, in their order.";
    throw new CurvesmithError("bad-data", message);
  }
  checkOptionValues(options);
  for (const [option, value] of Object.entries(options)) {
    if (!refused.includes(option) || value == null || value === false) continue;
    throw badOption(phrase`${mention.option(option)} does not apply to several responses. Leave it out.`);
  }
  readConstraints(model, options, readTies);
  mapSeries(names, (k) => checkSeriesKeys(series[k], ["name", "x", "y", "exclude", ...ownOptions]));
  const origins = globalOrigins ?? commonOrigins(series, names, models[0]);
  const each = mapSeries(names, (k) => {
    const { x, y, ...rest }: ResponseSeries = series[k];
    const own = ([...ownOptions, "exclude"] as const).map((option) => [option, rest[option] ?? options[option]]);
    return prepareFit(x, y, models[k], { ...options, ...Object.fromEntries(own) }, allParts, true, origins);
  });
  return { each, joint: prepareJoint(series, each, model, options, globalOrigins !== undefined) };
}
