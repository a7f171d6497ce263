// Each term of a sum can guess only for data that hold it alone. So each is shown what the others leave, all are refined
// together, and that is repeated: backfitting (Hastie and Tibshirani, 1990). A baseline goes first, fitted to one edge of
// the data by asymmetric weights (Eilers and Boelens, 2005), so that it passes under peaks or over dips.
import type { CoefficientValues, GuessContext, GuessRows, ModelFunctions, Refined } from "@curvesmith/core";
import { type Part, renamedEntries, shareOf } from "../sum/parts.js";
import { asGuess, clearlyBelow, linearOnly, ranked, residualsOf } from "./starts.js";

/** The weight of a row on the far side of a baseline. */
const farSideWeight = 0.01;
/** Rounds of reweighting a baseline, rounds of guessing each part again, and orders of the parts. Empirical. */
const most = { reweightings: 6, rounds: 4, orders: 4 };

/** Whether the term is a feature at some place, such as a peak or a step, and so no baseline. */
function isFeature({ functions: { roles = {} } }: Part): boolean {
  return Object.values(roles).includes("centre");
}

function isLinear({ functions }: Part): boolean {
  return functions.linear?.length === functions.coefficients.length;
}

/** The part's guess of this rank, with its linear coefficients fitted. It is undefined if it leaves another out. */
function fitAlone({ functions }: Part, rows: GuessRows, rank: number, context: GuessContext): Refined {
  const guesses = (functions.guess?.(rows.x, rows.y, rows.weights, context) ?? [])[Symbol.iterator]();
  let guess: CoefficientValues = {};
  for (let k = 0; k <= rank; k++) guess = guesses.next().value ?? guess;
  const start = functions.coefficients.map((name) =>
    functions.linear?.includes(name) ? 0 : Object.hasOwn(guess, name) ? guess[name] : NaN,
  );
  return context.refine(functions, rows, start, linearOnly);
}

class Backfitting {
  constructor(
    private readonly sum: ModelFunctions,
    private readonly parts: readonly Part[],
    private readonly rows: GuessRows,
    private readonly context: GuessContext,
  ) {}

  /** y less these parts. */
  private leftBy(parts: readonly Part[], p: Float64Array): Float64Array {
    return parts.reduce((y, part) => residualsOf(part.functions, shareOf(part, p), { ...this.rows, y }), this.rows.y);
  }

  /** Fits the part to what the `others` leave, and writes it into `p`. Says whether that could be done. */
  private refit(part: Part, others: readonly Part[], p: Float64Array, rank = 0, weights = this.rows.weights): boolean {
    const fitted = fitAlone(part, { x: this.rows.x, y: this.leftBy(others, p), weights }, rank, this.context);
    if (fitted.sse < Infinity) p.set(fitted.p, part.from);
    return fitted.sse < Infinity;
  }

  private descend(p: Float64Array): Refined {
    return this.context.refine(this.sum, this.rows, p);
  }

  /** Moves the baseline in `p` to the lower edge of the data if `side` is 1, and to the upper if it is -1. */
  private clip(baseline: readonly Part[], p: Float64Array, side: number): void {
    for (let round = 0; round < most.reweightings; round++) {
      const weights = this.leftBy(baseline, p).map(
        (left, i) => (side * left > 0 ? farSideWeight : 1) * (this.rows.weights?.[i] ?? 1),
      );
      baseline.forEach((part, k) => this.refit(part, baseline.toSpliced(k, 1), p, 0, weights));
    }
  }

  /**
   * Fits the parts one after another, features from their guess of this `rank`. With a `side`, the parts that come
   * before the first feature are a baseline on that side of the data.
   */
  inTurn(order: readonly Part[], rank: number, side = 0): Refined {
    const p = new Float64Array(this.parts[this.parts.length - 1].to);
    for (const [k, part] of order.entries()) {
      if (side !== 0 && k === order.findIndex(isFeature)) this.clip(order.slice(0, k), p, side);
      if (!this.refit(part, order.slice(0, k), p, isFeature(part) ? rank : 0)) return { p, sse: Infinity };
    }
    return this.descend(p);
  }

  /** Guesses each part again from what the others leave, for as long as that helps. */
  improve(start: Refined): Refined {
    let best = start;
    for (let round = 0, before = Infinity; round < most.rounds && clearlyBelow(best.sse, before); round++) {
      before = best.sse;
      this.parts.forEach((part, k) => {
        const p = best.p.slice();
        if (isLinear(part) || !this.refit(part, this.parts.toSpliced(k, 1), p, isFeature(part) ? 1 : 0)) return;
        best = ranked([best, this.descend(p)])[0];
      });
    }
    return best;
  }
}

/** Starts for a sum of any models. */
export function* guessSum(
  sum: ModelFunctions,
  parts: readonly Part[],
  rows: GuessRows,
  context: GuessContext,
): Generator<CoefficientValues> {
  const backfitting = new Backfitting(sum, parts, rows, context);
  const baseline = parts.filter((part) => !isFeature(part)).sort((a, b) => Number(isLinear(b)) - Number(isLinear(a)));
  const order = [...baseline, ...parts.filter(isFeature)];
  const rotations = order.slice(0, most.orders).map((_, k) => [...order.slice(k), ...order.slice(0, k)]);
  const sides = baseline.length > 0 && baseline.length < parts.length ? [1, -1] : [];
  // The attempts of one stage are ranked before any is offered.
  const stages = [
    () => rotations.map((rotation) => backfitting.inTurn(rotation, 1)),
    () => sides.map((side) => backfitting.inTurn(order, 0, side)),
    () => (order.some(isFeature) ? rotations.map((rotation) => backfitting.inTurn(rotation, 0)) : []),
  ];

  const reached: number[] = [];
  const isNew = ({ sse }: Refined) => reached.every((other) => clearlyBelow(sse, other) || clearlyBelow(other, sse));
  for (const stage of stages) {
    for (const trial of ranked(stage())) {
      if (!isNew(trial)) continue;
      yield asGuess(sum, trial.p);
      reached.push(trial.sse);
      const improved = backfitting.improve(trial);
      if (isNew(improved)) yield asGuess(sum, improved.p);
      reached.push(improved.sse);
    }
  }
  if (reached.length > 0) return;

  // Some term has no whole guess. The others give theirs, and the host draws the rest.
  const partial = parts.flatMap((part) => {
    const [guess] = part.functions.guess?.(rows.x, rows.y, rows.weights, context) ?? [];
    return renamedEntries(part, guess);
  });
  if (partial.length > 0) yield Object.fromEntries(partial);
}
