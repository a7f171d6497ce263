// Which fits can be ranked together. Each is in a worker of its own, so `compareFits` scores them one at a time, and
// robust ones at a scale common to them: the least of their own.
import { robustMethod } from "@curvesmith/core";
import type { JobFit } from "@curvesmith/jobs";
import { computed } from "@preact/signals";
import { query } from "../work/pool.js";
import { Tracked } from "../work/tracked.js";
import { fitParts, summaries } from "./results.js";
import { project } from "./store.js";

const summaryOf = ({ name }: JobFit) => summaries.get(name)?.value;

/** The lists of fits that have the same set and rule, use as many rows, and minimise the same thing. */
export const peerLists = computed(() => {
  const lists = new Map<string, JobFit[]>();
  for (const fit of project.value.fits.filter((one) => summaryOf(one)?.fit)) {
    const { goodness } = summaryOf(fit)!;
    const { noise = "constant", weights, yCovariance, minimax = false } = fit.options ?? {};
    const objective = [robustMethod(fit.options), minimax, noise, weights, yCovariance];
    const key = JSON.stringify([fit.data, fit.rule, goodness.numobs, objective]);
    lists.set(key, [...(lists.get(key) ?? []), fit]);
  }
  return [...lists.values()];
});

const scaleOf = (fit: JobFit) =>
  (summaries.get(fit.name)?.status === "done" && summaryOf(fit)!.fit!.robustScale) || Infinity;

/** The AICc of each robust fit whose own scale is not the least. */
const rescored = new Tracked(() =>
  peerLists.value.flatMap((peers) => {
    const robustScale = Math.min(...peers.map(scaleOf));
    return peers
      .filter((fit) => robustScale < scaleOf(fit) && scaleOf(fit) < Infinity)
      .map(({ name }) => [name, query(fitParts.value.get(name)!, "aicc", { robustScale })] as const);
  }),
);

/** The AICc of a fit, or `NaN` while it is not known. */
export function aiccOf(fit: JobFit): number {
  const state = rescored.get(fit.name);
  return (state ? state.value : summaryOf(fit)?.goodness.aicc) ?? NaN;
}
