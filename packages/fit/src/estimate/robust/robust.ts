import { CurvesmithError } from "@curvesmith/core";
import { robustLoss } from "@curvesmith/stats";
import type { Observer, Solution } from "../local/solution.js";
import type { Problem } from "../problem.js";
import { pickRows } from "../reduce.js";
import type { Rows } from "../types.js";
import { bisquare, type RobustEnding } from "./bisquare.js";
import { leastAbsolute } from "./least-absolute.js";
import { rowsLikeNeighbours } from "./neighbours.js";
import { RobustScale } from "./scale.js";

/** A robust solution. Its `sse` comes from the robust scale. */
export interface RobustSolution extends Solution {
  readonly robustWeights: Float64Array;
  /** The problem with those weights too, on which rival curves are compared without the outliers having a say. */
  readonly reweighted: Problem;
  readonly robustScale: number;
}

interface Attempt extends RobustEnding {
  readonly scale: RobustScale;
}

function isClearlyBetter(method: "bisquare" | "lar", rival: Attempt, holder: Attempt): boolean {
  const s = Math.min(rival.scale.s, holder.scale.s);
  let [held, gain] = [0, 0];
  holder.scale.residuals.forEach((r, i) => {
    const loss = robustLoss(method, r / s);
    held += loss;
    gain += loss - robustLoss(method, rival.scale.residuals[i] / s);
  });
  // A bisquare rival must gain a tenth of the loss, or as much as two rejected rows cost.
  return gain > (method === "lar" ? 1e-6 * held : Math.min(0.1 * held, 2 * robustLoss(method, Infinity)));
}

/**
 * Goes on from the least-squares solution to the robust one. Outliers can draw a nonlinear model into the wrong valley
 * altogether, so if there is a `search`, it is also run without the rows that look like them.
 */
export function solveRobust(
  method: "bisquare" | "lar",
  plain: Solution,
  search: ((rows: Rows) => Float64Array) | undefined,
  observer: Observer | undefined,
): RobustSolution {
  const { objective } = plain;
  const { problem } = objective;
  const { algorithm, iterations, funcCount } = plain.ending;
  const onRound: Observer | undefined =
    observer && ((p, sse, round) => observer(p, sse, iterations + round, funcCount + round));
  const attempt = (start: Float64Array): Attempt => {
    const scale = new RobustScale(objective, start);
    const ending =
      method === "lar" ? leastAbsolute(objective, start, onRound) : bisquare(problem, start, scale, onRound);
    scale.judge(ending.p);
    return { ...ending, scale };
  };

  let best = attempt(plain.p);
  const tryWithOnly = (kept: Uint32Array) => {
    if (!search || best.exitflag === -1 || kept.length === problem.rows.y.length || kept.length <= plain.p.length)
      return;
    try {
      const start = search(pickRows(problem.rows, kept));
      if (!(objective.residuals(start) < Infinity)) return;
      const rival = attempt(start);
      if (rival.exitflag === -1 || isClearlyBetter(method, rival, best)) best = rival;
    } catch (error) {
      // These rows alone may suit no curve. The fit on all of them stands.
      if (!(error instanceof CurvesmithError)) throw error;
    }
  };
  if (search) tryWithOnly(rowsLikeNeighbours(problem.rows));
  if (search) tryWithOnly(best.scale.inliers());

  const { p, rounds, exitflag, scale } = best;
  const name = method === "lar" ? "The least absolute residuals" : "The bisquare weights";
  const message =
    exitflag < 0
      ? "Stopped by onIteration."
      : `${name} ${exitflag > 0 ? "settled in" : "had not settled after"} ${rounds} rounds.`;
  const { sse, robustWeights, robustScale } = scale.statistics(method, p);
  const weights = robustWeights.map((weight, i) => weight * (problem.rows.weights?.[i] ?? 1));
  return {
    p,
    sse,
    ending: { exitflag, message, algorithm, iterations: iterations + rounds, funcCount: funcCount + rounds },
    objective,
    isCurrent: false,
    robustWeights,
    robustScale,
    reweighted: { ...problem, rows: { ...problem.rows, weights } },
  };
}
