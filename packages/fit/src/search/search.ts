// Multistart search for the global minimum, on a few thousand sorted rows at most, with variable projection throughout.
// It descends from the model's guesses, and stops there if the residuals are noise. Otherwise it works in rounds: descents
// from fresh samples, then from the best curve with one term at a time drawn again. Gaps in x add a step
// (fringes.ts), and escalation.ts adds more. The counts and thresholds are empirical, and were set on random problems of
// every built-in family and of typed equations.
import { CurvesmithError, mention, phrase, type Range } from "@curvesmith/core";
import { isResolved, reducedRows, usualBins } from "../problem/binning.js";
import { freeIndices, holding } from "../problem/box.js";
import { sortedRows } from "../problem/observations.js";
import type { FitProblem } from "../problem/problem.js";
import { frequencyPower, kindOf } from "../problem/roles.js";
import { withScratch } from "../problem/scratch.js";
import { sameMinimum } from "../solve/minimum.js";
import { VariableProjection } from "../solve/projection.js";
import { roundingCost } from "../solve/rounding-cost.js";
import { Solver } from "../solve/solver.js";
import { classify, type LocalMinimum, type ResidualClass } from "./classify.js";
import { fringeStarts, hasLongGaps } from "./fringes.js";
import { guessContext } from "./guess-context.js";
import { pointOf, Proposals } from "./proposals.js";
import { termsOf } from "./structure.js";

/** Rounds without a gain after which the search ends. */
const patience: Record<ResidualClass, number> = { exact: 0, significant: 1, noise: 3, pattern: 7 };
/**
 * The more descents return to the best minimum, the fewer minima there are. With a pattern in the residuals, the search
 * runs to its limit at this few returns for each round without a gain, and ends early at this many.
 */
const repeatsPerRound = { multimodal: 1.5, smooth: 5 };
const mostIdleRounds = 40;
const mostGuesses = 40;
/** Each descent from fresh samples starts from the best of this many trials: large batches start lower, and small ones vary more. */
const batches = [12, 48, 24, 12, 4, 1];
/** A curve with a pole must be better by this many variances, since a pole can fit any one outlier. */
const poleCost = 25;
/** On many rows, a trial that is smooth enough makes most of its descent on this many bins. */
const coarseBins = 128;
/** The most work, as `VariableProjection.work` counts it. It grows as the root of the rows beyond `rows`. */
const workBudget = { base: 3e7, perCoefficient: 8e6, mostCoefficients: 30, rows: 500 };
/** The share by which a score must fall to be a new best, to be progress, and to be another minimum altogether. */
const leastGain = { best: sameMinimum, progress: 1e-4, distinct: 1e-3 };
/** How many draws fill the gaps in a guess, and in a start that will get no search. */
const fillDraws = { guess: 24, start: 200 };
/** With this many rows the test for noise misses little, so the search ends as soon as a curve passes it. */
export const decisiveRows = 200;
/** The descent from a trial, on the coarse bins and on the rows. One that is in the lead may take `leadingIter` more steps. */
const descent = {
  coarseTolerance: 1e-5,
  tolerance: 1e-7,
  baseIter: 20,
  iterEach: 2,
  afterCoarseIter: 2,
  leadingIter: 150,
};
/** A step costs n p² products. Without this limit, one descent in a hundred coefficients would outlast the budget. */
const mostProducts = 1.5e8;
/** With up to this many nonlinear coefficients, each is also drawn again alone. */
const mostSingles = 6;

/** One search of one problem. */
export class Search {
  protected best: LocalMinimum | undefined;
  private bestClass: ResidualClass | undefined;
  protected repeats = 0;
  /** The best minimum when `refineBest` last ran. */
  private refined: LocalMinimum | undefined;
  private knownProposals: Proposals | undefined;
  protected readonly projection: VariableProjection;
  protected readonly solver: Solver;
  private readonly coarse: VariableProjection | undefined;
  private coarseSolver: Solver | undefined;
  protected budget: number;
  /** The fixed values, with `NaN` for the rest. */
  protected readonly fixedOnly: Float64Array;

  constructor(
    protected readonly problem: FitProblem,
    private readonly seed: Float64Array,
    protected readonly ranges: readonly Range[],
  ) {
    this.projection = new VariableProjection(problem);
    this.solver = new Solver(this.projection);
    this.fixedOnly = seed.slice();
    for (const j of freeIndices(problem)) this.fixedOnly[j] = NaN;
    const rows = problem.rows.y.length;
    if (rows > 4 * coarseBins && ranges.length === 1)
      this.coarse = new VariableProjection({ ...problem, rows: reducedRows(problem.rows, coarseBins) });
    const { base, perCoefficient, mostCoefficients } = workBudget;
    this.budget =
      (base + perCoefficient * Math.min(this.projection.free.length, mostCoefficients)) *
      Math.max(1, Math.sqrt(rows / workBudget.rows));
  }

  /** The best minimum found. */
  run(): Float64Array {
    const best = this.explore();
    if (!best) throw undefinedEverywhere();
    return best;
  }

  /** Another way down from a fresh sample, or `undefined` for the usual one. */
  protected descendFromSample?(start: Float64Array): LocalMinimum | undefined;
  /** Further steps at the end of a round, which began with the best minimum `before`. */
  protected afterRound?(before: LocalMinimum | undefined): void;
  /** Further steps beside each new best minimum. */
  protected afterGain?(): void;

  private explore(): Float64Array | undefined {
    const { projection, seed } = this;
    const seeded = projection.free.filter((j) => !Number.isNaN(seed[j]));
    if (seeded.length > 0) this.followSeed(seeded);
    const isGuessed = this.followGuesses();
    this.refineBest();
    if (isGuessed) return this.best?.p;
    for (let idleRounds = 0, round = 0; projection.work < this.budget && !this.shouldStop(idleRounds); round++) {
      const before = this.best;
      const fresh = this.sampleAfresh(round);
      if (this.best && !this.isFinished()) this.resampleTerms(this.best);
      if (fresh && this.classOfBest() === "pattern" && this.isGain(fresh, this.best)) this.resampleTerms(fresh);
      this.afterRound?.(before);
      this.refineBest();
      if (this.isFinished()) break;
      idleRounds = this.isGain(before, this.best) ? 0 : idleRounds + 1;
    }
    return this.best?.p;
  }

  /** A point that keeps the seed, with the rest from the first guess or else the best of some draws. */
  complete(): Float64Array {
    // Linear coefficients are solved exactly, and a guess can be costly.
    const { coefficients, linear = [] } = this.problem.functions;
    const needsGuess = coefficients.some((name, j) => Number.isNaN(this.seed[j]) && !linear.includes(name));
    const [guess = {}] = needsGuess ? this.guesses() : [];
    const start =
      this.filled(pointOf(guess, this.seed, this.projection), fillDraws.start) ??
      this.filled(this.seed.slice(), fillDraws.start);
    if (!start) throw undefinedEverywhere();
    return start;
  }

  protected get proposals(): Proposals {
    return (this.knownProposals ??= new Proposals(this.projection));
  }

  private shouldStop(idleRounds: number): boolean {
    const bestClass = this.classOfBest();
    if (bestClass !== "pattern") return idleRounds >= patience[bestClass];
    if (this.repeats <= repeatsPerRound.multimodal * idleRounds) return idleRounds >= mostIdleRounds;
    return idleRounds >= (this.repeats >= repeatsPerRound.smooth * idleRounds ? patience.noise : patience.pattern);
  }

  private isFinished(): boolean {
    if (!this.best) return false;
    const isCertain = this.classOfBest() === "significant" && this.problem.rows.y.length >= decisiveRows;
    return isCertain || this.classOfBest() === "exact" || this.projection.work > this.budget;
  }

  private guesses() {
    const { functions, rows } = this.problem;
    return functions.guess?.(rows.x, rows.y, rows.weights, guessContext(this.problem)) ?? [];
  }

  /** The caller's partial start is held while the rest is searched. It goes first, so that it wins a tie. */
  private followSeed(seeded: readonly number[]): void {
    const { problem, seed, projection } = this;
    if (seeded.length === projection.free.length) this.descend(seed.slice());
    else {
      const SameSearch = this.constructor as typeof Search;
      this.descend(withScratch(() => new SameSearch(holding(problem, seeded, seed), seed, this.ranges).explore()));
    }
  }

  /** Returns true if a guess led to a fit that needs no more search. */
  private followGuesses(): boolean {
    // The seed may be the result on coarser bins.
    if (this.problem.rows.y.length > usualBins && this.classOfBest() === "significant") return true;
    let count = 0;
    for (const guess of this.guesses()) {
      const p = pointOf(guess, this.fixedOnly, this.projection);
      this.descend(this.projection.free.some((j) => Number.isNaN(p[j])) ? this.filled(p, fillDraws.guess) : p);
      if (this.classOfBest() === "significant" || this.classOfBest() === "exact") return true;
      if (++count === mostGuesses || this.projection.work > this.budget / 2) break;
    }
    return this.problem.functions.isGuessComplete === true && this.best !== undefined;
  }

  /** `p` with its linear coefficients solved, and its gaps filled by the best of `count` draws. */
  private filled(p: Float64Array, count: number): Float64Array | undefined {
    const gaps = this.projection.free.filter((j) => Number.isNaN(p[j]));
    if (gaps.length > 0) return this.proposals.bestDraw(p, gaps, count);
    return this.projection.measure(p) < Infinity ? p : undefined;
  }

  /** Descends from fresh trials, and returns the best minimum among them. */
  private sampleAfresh(round: number): LocalMinimum | undefined {
    const { proposals, projection } = this;
    const lacksRoles = projection.free.some((j) => !kindOf(this.problem.functions, j));
    const breadth = Math.min(projection.free.length || 1, 4) * (lacksRoles ? 3 : 0.5) * (round % 3 === 2 ? 3 : 1);
    proposals.sampler.focus();
    let found: LocalMinimum | undefined;
    for (const count of batches) {
      if (this.isFinished()) break;
      const trial = proposals.bestDraw(this.fixedOnly, projection.free, Math.ceil(count * breadth));
      const candidate = (trial && this.descendFromSample?.(trial)) ?? this.descend(trial);
      if (candidate && !this.isGain(candidate, this.best, leastGain.distinct)) this.repeats++;
      if (candidate && (!found || candidate.score < found.score)) found = candidate;
    }
    return found;
  }

  /** Visits the minima beside the best that no descent reaches: those beyond a jump of the curve, or a gap in x. */
  protected refineBest(): void {
    const { problem, projection } = this;
    if (this.ranges.length > 1 || projection.free.length === 0) return;
    while (this.best && this.isGain(this.refined, this.best, leastGain.best) && this.classOfBest() !== "exact") {
      this.refined = this.best;
      this.afterGain?.();
      const frequencies = projection.free.filter((j) => frequencyPower(problem.functions, j) !== 0);
      if (frequencies.length > 0 && hasLongGaps(problem.rows.x[0]))
        for (const j of frequencies)
          for (const p of fringeStarts(projection, this.proposals, this.best.p, j)) this.descend(p);
      if (projection.work > 2 * this.budget) return;
    }
  }

  /** Draws each term again, and some single coefficients, where the curve fits badly. Goes on for as long as that gains. */
  private resampleTerms(start: LocalMinimum): void {
    const { proposals, projection } = this;
    const { free } = projection;
    if (free.length < 2 && this.classOfBest() !== "pattern") return;
    let current = start;
    let focused: LocalMinimum | undefined;
    for (let before: LocalMinimum | undefined; this.isGain(before, current);) {
      before = current;
      const terms = termsOf(projection, current.p).filter((term) => term.length < free.length);
      const someOf = (share: number) => {
        proposals.sampler.nextTrial();
        return free.filter(() => proposals.sampler.uniform() < share);
      };
      const singles = free.length <= mostSingles ? free.map((j) => [j]) : [];
      const subsets = free.length > 2 ? [someOf(0.5), someOf(2 / free.length)] : [];
      // Kinks and jumps make many local minima side by side, which small perturbations cross and gradients do not.
      const perturbed = this.classOfBest() === "pattern" ? [free] : [];
      for (const indices of [...terms, ...singles, ...subsets, ...perturbed]) {
        if (this.isFinished()) return;
        if (indices.length === 0) continue;
        if (focused !== current) {
          projection.measure(current.p.slice());
          proposals.sampler.focus(projection.block.value);
          focused = current;
        }
        const count = proposals.sampler.uniform() < 0.3 ? 2 : 10 * Math.min(indices.length, 3);
        const candidate = this.descend(proposals.bestDraw(current.p, indices, count, indices === free), current.score);
        if (candidate && this.isGain(current, candidate)) current = candidate;
      }
    }
  }

  /** Follows a trial to its local minimum, or until it clearly cannot beat `incumbent`, and keeps it if it is the best. */
  protected descend(p: Float64Array | undefined, incumbent = this.best?.score ?? Infinity): LocalMinimum | undefined {
    const { solver, problem } = this;
    if (!p) return undefined;
    const affordable = Math.ceil(mostProducts / problem.rows.y.length / p.length ** 2);
    const maxIter = Math.min(affordable, descent.baseIter + descent.iterEach * this.projection.free.length);
    const isNear = this.best && this.descendOnBins(p, maxIter);
    const stop = solver.descend(p, {
      relativeTolerance: descent.tolerance,
      maxIter: isNear ? descent.afterCoarseIter : maxIter,
      incumbent,
    });
    if (stop === "not-finite") return undefined;
    if (stop === "maxIter" && solver.cost < incumbent)
      solver.descend(p, {
        relativeTolerance: descent.tolerance,
        maxIter: Math.min(affordable, descent.leadingIter),
        incumbent,
      });

    const sse = solver.cost;
    const hasPole = sse < incumbent && (problem.functions.poles?.(p, this.ranges).length ?? 0) > 0;
    const spare = Math.max(1, problem.rows.y.length - p.length);
    const score =
      (hasPole ? sse * (1 + poleCost / spare) : sse) + (sse < incumbent ? roundingCost(this.projection, p, sse) : 0);
    const candidate = { p, sse, score };
    if (this.isGain(this.best, candidate, leastGain.best) || this.isLowerAlias(candidate)) {
      if (this.isGain(this.best, candidate, leastGain.distinct)) this.repeats = 0;
      this.best = candidate;
      this.bestClass = undefined;
    }
    return candidate;
  }

  /** Moves `p` to a minimum on the coarse bins and returns true, unless they are too coarse for it at either end. */
  private descendOnBins(p: Float64Array, maxIter: number): boolean {
    const { coarse } = this;
    if (!coarse) return false;
    const trial = p.slice();
    const isSmooth = () => withScratch(() => isResolved(coarse.problem.functions, trial, coarse.problem.rows));
    if (!isSmooth()) return false;
    coarse.work = 0;
    (this.coarseSolver ??= new Solver(coarse)).descend(trial, { relativeTolerance: descent.coarseTolerance, maxIter });
    this.projection.work += coarse.work;
    if (!isSmooth()) return false;
    p.set(trial);
    return true;
  }

  protected isGain(old: LocalMinimum | undefined, next: LocalMinimum | undefined, share = leastGain.progress): boolean {
    if (!old || !next) return next !== undefined;
    return next.score < old.score * (1 - share) - (1e-15 * this.projection.magnitude) ** 2;
  }

  /** Evenly spaced x cannot tell a frequency from its aliases, and the lowest is the one that people mean. */
  private isLowerAlias(candidate: LocalMinimum): boolean {
    const { best, projection, problem } = this;
    if (!best || this.isGain(candidate, best, leastGain.best)) return false;
    let logFrequencyRatio = 0;
    for (const j of projection.free) {
      const power = frequencyPower(problem.functions, j);
      if (power !== 0) logFrequencyRatio += power * Math.log(Math.abs(candidate.p[j] / best.p[j]));
    }
    return logFrequencyRatio < -0.01;
  }

  protected classOfBest(): ResidualClass {
    return this.best ? (this.bestClass ??= this.classOf(this.best)) : "pattern";
  }

  protected classOf(minimum: LocalMinimum): ResidualClass {
    return classify(this.projection, minimum);
  }
}

function undefinedEverywhere(): CurvesmithError {
  return new CurvesmithError(
    "outside-domain",
    phrase`The model was infinite or undefined on some rows for every set of coefficients that was tried. Check that it is defined at each x (a logarithm, root or divisor may not be), or give ${mention.option("start")} values.`,
  );
}

/** The caller's start, with anything that it leaves out filled in, and no search beyond that. */
export function completeStart(problem: FitProblem, seed: Float64Array, ranges: readonly Range[]): Float64Array {
  if (!seed.some(Number.isNaN)) return seed;
  const rows = reducedRows(sortedRows(problem.rows), usualBins);
  return new Search({ ...problem, rows }, seed, ranges)
    .complete()
    .map((value, j) => (Number.isNaN(seed[j]) ? value : seed[j]));
}
