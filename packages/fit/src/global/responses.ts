// In a global fit of several responses, each series is the joint column of its responses. Every response of every series may
// have a scatter of its own.
import { CurvesmithError, type Model } from "@curvesmith/core";
import { withOwnScatter } from "../noise/own-scatter.js";
import { checkSeriesKeys } from "../request/options.js";
import { isScatterUnstated } from "../request/prepare.js";
import { commonOrigins, mapSeries } from "../request/several-series.js";
import { scatterOf, type Solved, weighted, weightsBySize } from "../responses/fit-responses.js";
import { readResponses, type ResponsesRequest, seriesOfColumns } from "../responses/request.js";
import { type CommonOptions, ownOptions, type ResponseSeries } from "../responses/types.js";
import { estimateGlobal, estimateNear, type GlobalEstimate } from "./estimate.js";
import type { GlobalRequest } from "./request.js";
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

type SolvedTogether = GlobalEstimate & Pick<GlobalRequest, "prepared"> & { readonly solved: readonly Solved[] };

/** Solves a request. If it says nothing of the noise, responses whose scatter differs are each weighted by their own. */
export function estimateResponses(request: GlobalRequest, given: readonly ResponsesRequest[]): SolvedTogether {
  const count = given[0].each.length;
  function solve(all?: readonly number[], near?: GlobalEstimate): SolvedTogether {
    const weights = given.map((_, k) => all?.slice(k * count, (k + 1) * count));
    const requests = given.map((one, k) => (all ? weighted(one, weights[k]!) : one));
    const own = { ...request, prepared: requests.map(({ joint }) => joint) };
    const found = near ? estimateNear(own, near) : estimateGlobal(own);
    const solved = requests.map((one, k) => ({ ...one, found: found.estimates[k], weights: weights[k] }));
    return { ...found, prepared: own.prepared, solved };
  }
  if (!request.prepared.every(isScatterUnstated)) return solve();
  const start = solve(given.flatMap(weightsBySize));
  const plain = solve(undefined, start);
  const refit = (weights: readonly number[], last: SolvedTogether) => solve(weights, last === plain ? start : last);
  return withOwnScatter(plain, ({ solved }) => solved.flatMap(scatterOf), refit).result;
}
