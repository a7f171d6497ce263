// In a global fit of several responses, each series is the joint column of its responses.
import { CurvesmithError, type Model } from "@curvesmith/core";
import { checkSeriesKeys } from "../request/options.js";
import { commonOrigins, mapSeries } from "../request/several-series.js";
import { readResponses, type ResponsesRequest, seriesOfColumns } from "../responses/request.js";
import { type CommonOptions, ownOptions, type ResponseSeries } from "../responses/types.js";
import type { GlobalResponses } from "./types.js";

/** The rows of each response of a series, in whichever form it gives them. */
export function responsesIn(series: GlobalResponses, model: Model): readonly ResponseSeries[] {
  if ("responses" in series) {
    checkSeriesKeys(series, ["name", "problem", "responses"]);
    if (Array.isArray(series.responses)) return series.responses;
    throw new CurvesmithError("bad-data", "responses must be a list with a series { name, x, y } for each.");
  }
  checkSeriesKeys(series, ["name", "problem", "x", "y", "exclude", ...ownOptions]);
  const names = model.responses!.map(({ dependent }) => dependent!);
  return seriesOfColumns(series.x, series.y, names, series).series.map((one) => ({ ...one, exclude: series.exclude }));
}

/** Checks the responses of each series. Their dates count from one origin. */
export function readEachResponses(
  series: readonly GlobalResponses[],
  names: readonly string[],
  model: Model,
  options: CommonOptions,
): ResponsesRequest[] {
  const each = mapSeries(names, (k) => responsesIn(series[k], model));
  const owners = each.flatMap((own, k) => own.map(() => names[k]));
  const origins = commonOrigins(each.flat(), owners, model.responses![0]);
  return mapSeries(names, (k) => {
    const { problem } = series[k];
    const own = problem ? { ...options, problem: { ...options.problem, ...problem } } : options;
    return readResponses(each[k], model, own, origins);
  });
}
