import { dot } from "@curvesmith/numerics";
import { type SeriesScatter, withOwnScatter } from "../noise/own-scatter.js";
import { isScatterUnstated, withCommonWeight } from "../request/prepare.js";
import {
  scatterOf as scatterOfResponses,
  type Solved as SolvedResponses,
  weighted,
  weightsBySize,
} from "../responses/fit-responses.js";
import type { ResponsesRequest } from "../responses/request.js";
import { unscaledVariances } from "../result/uncertainty.js";
import { estimateGlobal, estimateNear, type GlobalEstimate } from "./estimate.js";
import type { GlobalRequest } from "./request.js";

type Solved = GlobalEstimate & Pick<GlobalRequest, "prepared">;

function scatterOf({ prepared, estimates }: Solved): SeriesScatter[] {
  return estimates.map((estimate, k) => {
    const { x, y, weights } = prepared[k].task.rows;
    const weight = weights?.[0] ?? 1;
    const leverage = weight * unscaledVariances({ estimate }, x).reduce((sum, value) => sum + value, 0);
    return { sse: estimate.sse / weight, dfe: y.length - leverage, squares: dot(y, y) };
  });
}

/** Solves a request. If it says nothing of the noise, series whose scatter differs are each weighted by their own. */
export function estimateWithScatter(request: GlobalRequest): Solved {
  const plain = { ...estimateGlobal(request), prepared: request.prepared };
  if (!request.prepared.every(isScatterUnstated)) return plain;
  const { result, weights } = withOwnScatter<Solved>(plain, scatterOf, (each, last) => {
    const prepared = request.prepared.map((one, k) => withCommonWeight(one, each[k]));
    return { ...estimateNear({ ...request, prepared }, last), prepared };
  });
  if (!weights) return plain;
  return { ...result, estimates: result.estimates.map((one, k) => ({ ...one, ownDeviation: weights[k] ** -0.5 })) };
}

type SolvedTogether = Solved & { readonly solved: readonly SolvedResponses[] };

/** The same for several responses, where each response of each series may have a scatter of its own. */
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
  return withOwnScatter(plain, ({ solved }) => solved.flatMap(scatterOfResponses), refit).result;
}
