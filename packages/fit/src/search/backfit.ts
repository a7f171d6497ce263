// Backfitting (Buja, Hastie and Tibshirani, Ann. Statist. 17, 1989), for sums of many terms. There a descent costs as much
// as hundreds of trials, so each term in turn is placed by trials alone, where the others leave most unexplained.
import type { VariableProjection } from "../solve/projection.js";
import type { Proposals } from "./proposals.js";

/** The trials for a term: fresh draws, and then rounds of perturbations of the best. Empirical. */
const trials = { fresh: 16, rounds: 2, perturbed: 4 };

/** `start` after one pass over its terms. */
export function backfit(
  projection: VariableProjection,
  proposals: Proposals,
  start: Float64Array,
  terms: readonly (readonly number[])[],
): Float64Array {
  let p: Float64Array = start.slice();
  let sse = projection.measure(p);
  proposals.sampler.focus(projection.block.value);
  for (const term of terms) {
    let trial = proposals.bestDraw(p, term, trials.fresh);
    if (!trial || !(projection.measure(trial) < sse)) continue;
    for (let round = 0; round <= trials.rounds && trial; round++) {
      const cost = projection.measure(trial);
      if (cost < sse) {
        [p, sse] = [trial, cost];
        proposals.sampler.focus(projection.block.value);
      }
      if (round < trials.rounds) trial = proposals.bestDraw(p, term, trials.perturbed, true);
    }
  }
  return p;
}
