import { CurvesmithError } from "@curvesmith/core";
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
  /** The square of the robust scale. */
  readonly variance: number;
}

interface Attempt extends RobustEnding {
  readonly scale: RobustScale;
}

function isClearlyBetter(method: "bisquare" | "lar", rival: Attempt, holder: Attempt): boolean {
  const cutoff = 4.685 * Math.min(rival.scale.s, holder.scale.s);
  const loss = method === "lar" ? Math.abs : (r: number) => 1 - Math.max(0, 1 - (r / cutoff) ** 2) ** 3;
  const total = ({ scale }: Attempt) => scale.residuals.reduce((sum, r) => sum + loss(r), 0);
  const held = total(holder);
  // In the bisquare loss each rejected row counts 1.
  return total(rival) < held - (method === "lar" ? 1e-6 * held : Math.min(0.1 * held, 2));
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
  const { sse, robustWeights } = scale.statistics(method, p);
  const weights = robustWeights.map((weight, i) => weight * (problem.rows.weights?.[i] ?? 1));
  return {
    p,
    sse,
    ending: { exitflag, message, algorithm, iterations: iterations + rounds, funcCount: funcCount + rounds },
    objective,
    isCurrent: false,
    robustWeights,
    variance: scale.s ** 2,
    reweighted: { ...problem, rows: { ...problem.rows, weights } },
  };
}
