// Sums of like terms are found by matching pursuit: add the term that best matches the residuals, refine all the terms
// together, and repeat. A greedy choice can be wrong, so terms are then exchanged, as in stepwise regression: add one too
// many and drop the least useful, or drop each in turn and add the best.
import type { GuessContext, GuessRows, ModelFunctions, Refined } from "@curvesmith/core";
import { clearlyBelow, ranked, residualsOf } from "./starts.js";

/** How many candidates for a new term are tried: few while the sum is built, and more when terms are exchanged. */
export type Breadth = "narrow" | "wide";

/** The kind of term that a sum is made of. */
export interface Dictionary {
  /** The count of coefficients in one term. */
  readonly size: number;
  /** The sum of this many terms. It is not asked for a sum of nothing. */
  model(count: number): ModelFunctions;
  /**
   * Starts with one term more than `p`, and about how much the best new term would take off the sum of squares if the
   * others stayed as they are.
   */
  extend(p: Float64Array, residuals: Float64Array, breadth: Breadth): { starts: number[][]; gain: number };
}

/** The solver's limits at each stage. While terms are missing, a rough minimum will do. Empirical. */
const limits = {
  linear: { maxIter: 0 },
  narrow: { maxIter: 3, tolerance: 3e-3 },
  wide: { maxIter: 6, tolerance: 3e-3 },
  leader: { maxIter: 10, tolerance: 3e-3 },
  whole: {},
};
/** How many of the least useful terms are tried for removal: from a sum with one too many, and from the final sum. */
const removals = { exchange: 3, final: 4 };

class Pursuit {
  private readonly models: ModelFunctions[] = [];

  constructor(
    private readonly dictionary: Dictionary,
    private readonly rows: GuessRows,
    private readonly context: GuessContext,
  ) {}

  private modelFor({ length }: ArrayLike<number>): ModelFunctions {
    const count = length / this.dictionary.size;
    return (this.models[count] ??= this.dictionary.model(count));
  }

  refine(start: ArrayLike<number>, stage: keyof typeof limits): Refined {
    if (!start.length) return { p: new Float64Array(0), sse: Number.MAX_VALUE };
    return this.context.refine(this.modelFor(start), this.rows, start, limits[stage]);
  }

  /** Gives each start a few steps, and the best of them some more. */
  private bestOf(starts: readonly ArrayLike<number>[], breadth: Breadth): Refined | undefined {
    const [leader] = ranked(starts.map((start) => this.refine(start, starts.length > 1 ? breadth : "linear")));
    return leader && this.refine(leader.p, "leader");
  }

  /** The best sum with one more term, unless no term promises to gain `least`. */
  grow({ p }: Refined, breadth: Breadth, least = -1): Refined | undefined {
    const residuals = p.length ? residualsOf(this.modelFor(p), p, this.rows) : this.rows.y;
    const { starts, gain } = this.dictionary.extend(p, residuals, breadth);
    return gain > least ? this.bestOf(starts, breadth) : undefined;
  }

  /** The `most` best sums with one term fewer. */
  withoutEach({ p }: Refined, most: number): Float64Array[] {
    const { size } = this.dictionary;
    const starts = Array.from({ length: p.length / size }, (_, k) => [...p].toSpliced(k * size, size));
    return ranked(starts.map((start) => this.refine(start, "linear")))
      .slice(0, most)
      .map((trial) => trial.p);
  }

  /** Exchanges terms for as long as the residuals hold something that noise would not, and that helps. */
  improve(start: Refined): Refined {
    const rows = this.rows.y.length;
    let best = this.refine(start.p, "whole");
    for (let round = 0; round < best.p.length; round++) {
      // The best of n chance bumps in noise gains about 2 log(n) times its variance.
      const larger = this.grow(best, "wide", (2 * Math.log(rows) * best.sse) / rows);
      const exchanged = larger && this.bestOf(this.withoutEach(larger, removals.exchange), "wide");
      if (!exchanged || !clearlyBelow(exchanged.sse, best.sse)) break;
      best = this.refine(exchanged.p, "whole");
    }
    return best;
  }
}

/** Ever better coefficients for a sum of `count` terms. */
export function* pursue(dictionary: Dictionary, rows: GuessRows, count: number, context: GuessContext) {
  const pursuit = new Pursuit(dictionary, rows, context);
  let best: Refined | undefined = pursuit.refine([], "linear");
  for (let k = 0; k < count && best; k++) best = pursuit.grow(best, "narrow");
  if (!best) return;
  best = pursuit.improve(best);
  yield best.p;

  for (const smaller of pursuit.withoutEach(best, removals.final)) {
    const regrown = pursuit.grow(pursuit.refine(smaller, "wide"), "wide");
    if (!regrown || !clearlyBelow(regrown.sse, best.sse)) continue;
    best = pursuit.improve(regrown);
    yield best.p;
  }
}
