import { compareFits } from "@curvesmith/fit";
import { attempt } from "../attempt.js";
import type { ComparedFits, FitResult } from "./results.js";

const compared = (results: readonly FitResult[]) =>
  attempt(() => ({ comparison: compareFits(results.map(({ fit }) => fit!)) })).comparison;

/** Each set of two or more fits that can be ranked together. `compareFits` is the judge of that. */
export function compareResults(results: readonly FitResult[]): ComparedFits[] {
  const sets: FitResult[][] = [];
  for (const result of results.filter(({ fit }) => fit)) {
    const peers = sets.find(([first]) => first.data === result.data && compared([first, result]));
    if (peers) peers.push(result);
    else sets.push([result]);
  }
  return sets.flatMap((peers) => {
    const comparison = peers.length > 1 && compared(peers);
    return comparison ? { data: peers[0].data, results: peers, comparison } : [];
  });
}
