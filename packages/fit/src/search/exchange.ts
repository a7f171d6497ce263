// Moves between the minima of a sum, whose terms can hold the wrong features of the data: two share one feature while
// another has none, or two of different shapes have each other's. Drawing one term again seldom mends that, since the others
// have adapted to it. So a term is dropped, the others are refitted, and it is put where it would gain most if they all
// moved again. That gain is Rao's score statistic, and the steps are those of stepwise regression.
import { addMultiple, dot } from "@curvesmith/numerics";
import { clamp, holding } from "../problem/box.js";
import { weigh } from "../problem/evaluator.js";
import { isPeriodic, kindOf } from "../problem/roles.js";
import { withScratch } from "../problem/scratch.js";
import { sameMinimum } from "../solve/minimum.js";
import { VariableProjection } from "../solve/projection.js";
import { Solver } from "../solve/solver.js";
import { extendBasis, type Term, weakestTerms } from "./needed-terms.js";
import type { Proposals } from "./proposals.js";

// These are empirical, and were set on bench/textbook-sums.mjs.
/** How the other terms are refitted: while a sum is built, and when one term is dropped from it. */
const refits = { building: { relativeTolerance: 1e-2, maxIter: 3 }, dropping: { relativeTolerance: 1e-4, maxIter: 8 } };
/** A place is the best of some fresh draws, and then of rounds of perturbations. */
const trials = { fresh: 24, rounds: 2, perturbed: 6 };
/** How many of the weakest terms are dropped, and the places tried for each. Terms trade places in sums of up to `mostSwapped`. */
const moves = { dropped: 3, places: 3, mostSwapped: 6 };
/** Fringes are sought this many steps to each side. A step changes the term by this share of itself. */
const scan = { steps: 10, change: 0.7 };
/**
 * A new column counts as having at least this share of its sum of squares apart from the others. One with less gains only by a
 * long step, such as the splitting of a term, which is premature while terms are missing.
 */
const leastApart = { building: 0.3, dropping: 1e-4 };
/** The share of the sum of squares that placing a term again must gain, while a sum is built. */
const leastGain = 0.05;

/** Refits `start` without the `absent` terms. The result gives that point with a good place drawn for the first of them. */
function placer(
  projection: VariableProjection,
  proposals: Proposals,
  start: Float64Array,
  absent: readonly Term[],
  stage: keyof typeof refits,
): () => Float64Array | undefined {
  const { block, problem } = projection;
  const [{ amplitudes, shape }] = absent;
  const p = start.slice();
  for (const term of absent) for (const j of term.amplitudes) p[j] = 0;
  const basis: Float64Array[] = [];
  const residuals = withScratch(() => {
    const held = absent.flatMap((term) => [...term.amplitudes, ...term.shape]);
    const rest = new VariableProjection(holding(problem, held, p));
    new Solver(rest).descend(p, refits[stage]);
    rest.differentiate(p);
    for (const j of rest.order) extendBasis(basis, rest.block.columns[j]);
    projection.work += rest.work * (1 - held.length / p.length);
    return rest.block.value.slice();
  });
  for (const unit of basis) addMultiple(residuals, -dot(unit, residuals), unit);
  proposals.sampler.focus(residuals);

  const costOf = (trial: Float64Array) => {
    projection.work += residuals.length * trial.length;
    projection.evaluateBasis(trial);
    let gain = 0;
    for (const j of amplitudes) {
      const column = block.columns[j];
      weigh(block, column);
      const squares = dot(column, column);
      const apart = basis.reduce((left, unit) => left - dot(unit, column) ** 2, squares);
      gain += dot(column, residuals) ** 2 / (Math.max(apart, 0) + leastApart[stage] * squares);
    }
    return -gain;
  };
  return () => {
    let best = proposals.bestDraw(p, shape, trials.fresh, false, costOf);
    for (let round = 0; best && round < trials.rounds; round++) {
      const near = proposals.bestDraw(best, shape, trials.perturbed, true, costOf);
      if (near && costOf(near) < costOf(best)) best = near;
    }
    return best;
  };
}

/**
 * `start` with its terms placed one after another, each where those before it leave most unexplained. Then the weakest is
 * placed again for as long as that gains, since an early term may stand for several features that later got their own.
 */
export function builtStart(
  projection: VariableProjection,
  proposals: Proposals,
  start: Float64Array,
  terms: readonly Term[],
) {
  const placed = (p: Float64Array, absent: readonly Term[]) =>
    placer(projection, proposals, p, absent, "building")() ?? p;
  let best = terms.reduce((p, _, k) => placed(p, terms.slice(k)), start);
  for (let sse = projection.measure(best); sse < Infinity;) {
    const trial = placed(best, weakestTerms(projection, best, terms, 1));
    const cost = projection.measure(trial);
    if (!(cost < (1 - leastGain) * sse)) break;
    [best, sse] = [trial, cost];
  }
  return best;
}

/** Starts in which two terms have traded the values of their coefficients of like roles. */
export function swappedStarts(projection: VariableProjection, start: Float64Array, terms: readonly Term[]) {
  const { problem } = projection;
  const kind = (j: number) => kindOf(problem.functions, j);
  if (terms.length > moves.mostSwapped) return [];
  const sse = projection.measure(start.slice());
  return terms.flatMap((first, k) =>
    terms.slice(k + 1).flatMap((second) => {
      const p = start.slice();
      const unmatched = [...second.shape];
      for (const i of first.shape) {
        const at = unmatched.findIndex((j) => kind(j) === kind(i));
        if (at < 0) continue;
        const [j] = unmatched.splice(at, 1);
        [p[i], p[j]] = [p[j], p[i]];
      }
      // Terms of one shape trade to no effect.
      return Math.abs(projection.measure(clamp(problem, p)) - sse) > sameMinimum * sse ? [p] : [];
    }),
  );
}

/** Starts with the centre of a wave packet a few whole cycles away, where the sum of squares has other minima. */
function shiftedStarts(projection: VariableProjection, start: Float64Array, { amplitudes, shape }: Term) {
  const { problem, block } = projection;
  return shape.flatMap((j) => {
    if (kindOf(problem.functions, j) !== "centre") return [];
    projection.differentiate(start);
    const size = (k: number) => Math.sqrt(dot(block.columns[k], block.columns[k]));
    const step = (scan.change * Math.hypot(...amplitudes.map((k) => start[k] * size(k)))) / size(j);
    const line = Array.from({ length: 2 * scan.steps + 1 }, (_, k) =>
      clamp(problem, start.with(j, start[j] + (k - scan.steps) * step)),
    );
    const costs = line.map((p) => projection.measure(p));
    return line.filter((_, k) => k !== scan.steps && costs[k] < costs[k - 1] && costs[k] < costs[k + 1]);
  });
}

/** Starts in other arrangements of the terms of the minimum `start`. */
export function* exchangedStarts(
  projection: VariableProjection,
  proposals: Proposals,
  start: Float64Array,
  terms: readonly Term[],
): Generator<Float64Array | undefined> {
  yield* swappedStarts(projection, start, terms);
  for (const term of weakestTerms(projection, start, terms, moves.dropped)) {
    if (isPeriodic(projection.problem.functions)) yield* shiftedStarts(projection, start, term);
    const place = placer(projection, proposals, start, [term], "dropping");
    for (let k = 0; k < moves.places; k++) yield place();
  }
}
