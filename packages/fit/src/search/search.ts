// The search for the global minimum on a few thousand sorted rows at most. Linear coefficients are always solved exactly.
// It follows the model's guesses downhill, and stops there if the residuals are noise. Otherwise it works in rounds: a
// sweep of fresh trials, then a repair of the best curve one term at a time. The counts and thresholds are empirical.
import { CurvesmithError, type Range } from "@curvesmith/core";
import { dot, invertUpper } from "@curvesmith/numerics";
import { isResolved, reducedRows, usualBins } from "../problem/binning.js";
import { freeIndices, holding } from "../problem/box.js";
import { sortedRows } from "../problem/observations.js";
import type { FitProblem } from "../problem/problem.js";
import { isPeriodic, kindOf } from "../problem/roles.js";
import { scratch, withScratch } from "../problem/scratch.js";
import { VariableProjection } from "../solve/projection.js";
import { Solver } from "../solve/solver.js";
import { guessContext } from "./guess-context.js";
import { pointOf, Proposals } from "./proposals.js";
import { termsOf } from "./structure.js";
import { looksLikeNoise } from "./white-noise.js";

/** A local minimum. */
interface Candidate {
  readonly p: Float64Array;
  readonly sse: number;
  /** The sum of squares, raised for a curve with a pole among the data or one that rests on rounding errors. */
  readonly score: number;
}

/** How far a candidate can be believed: its residuals show a pattern, are noise, or are noise with every term needed. */
type Verdict = "pattern" | "noise" | "convincing" | "exact";

/** Rounds without a gain after which the search ends. */
const patience: Record<Verdict, number> = { exact: 0, convincing: 1, noise: 3, pattern: 7 };
/**
 * How many of a sweep's descents come to the best curve again tells how many valleys there are. A curve that leaves a
 * pattern is doubted until the work is spent if they are this few, and believed early if they are this many.
 */
const repeatsPerRound = { rugged: 1.5, smooth: 5 };
const mostQuietRounds = 40;
const mostGuesses = 40;
/** Each descent of a sweep starts from the best of this many trials: large batches aim well, and small ones differ. */
const batches = [48, 24, 12, 12, 4, 1];
/** A pole must lower the sum of squares by this many variances to be believed, since it can chase any one stray row. */
const poleCost = 25;
/** On many rows, a trial that is smooth enough makes most of its descent on this many bins. */
const coarseBins = 128;

export class Search {
  private best: Candidate | undefined;
  private verdict: Verdict | undefined;
  private repeats = 0;
  private knownProposals: Proposals | undefined;
  private readonly projection: VariableProjection;
  private readonly solver: Solver;
  private readonly coarse: VariableProjection | undefined;
  private coarseSolver: Solver | undefined;
  private readonly budget: number;
  /** The fixed values, with `NaN` for the rest. */
  private readonly blank: Float64Array;

  constructor(
    private readonly problem: FitProblem,
    private readonly seed: Float64Array,
    private readonly ranges: readonly Range[],
  ) {
    this.projection = new VariableProjection(problem);
    this.solver = new Solver(this.projection);
    this.blank = seed.slice();
    for (const j of freeIndices(problem)) this.blank[j] = NaN;
    const rows = problem.rows.y.length;
    if (rows > 4 * coarseBins && ranges.length === 1)
      this.coarse = new VariableProjection({ ...problem, rows: reducedRows(problem.rows, coarseBins) });
    this.budget = (3e7 + 8e6 * Math.min(this.projection.free.length, 30)) * Math.max(1, Math.sqrt(rows / 500));
  }

  /** The best minimum found. */
  run(): Float64Array {
    const best = this.explore();
    if (!best) throw undefinedEverywhere();
    return best;
  }

  private explore(): Float64Array | undefined {
    const { projection, seed } = this;
    const seeded = projection.free.filter((j) => !Number.isNaN(seed[j]));
    if (seeded.length > 0) this.followSeed(seeded);
    if (this.followGuesses()) return this.best?.p;
    for (let quiet = 0, round = 0; projection.work < this.budget && !this.isSettled(quiet); round++) {
      const before = this.best;
      const fresh = this.sweep(round);
      if (this.isFinished()) break;
      if (this.best) this.repair(this.best);
      if (fresh && this.judge() === "pattern" && this.isGain(fresh, this.best)) this.repair(fresh);
      quiet = this.isGain(before, this.best) ? 0 : quiet + 1;
    }
    return this.best?.p;
  }

  /** A point that keeps the seed, with the rest from the first guess or else the best of some draws. */
  complete(): Float64Array {
    const [guess = {}] = this.guesses();
    const start = this.filled(pointOf(guess, this.seed, this.projection), 200) ?? this.filled(this.seed.slice(), 200);
    if (!start) throw undefinedEverywhere();
    return start;
  }

  private get proposals(): Proposals {
    return (this.knownProposals ??= new Proposals(this.projection));
  }

  private isSettled(quietRounds: number): boolean {
    const verdict = this.judge();
    if (verdict !== "pattern") return quietRounds >= patience[verdict];
    if (this.repeats <= repeatsPerRound.rugged * quietRounds) return quietRounds >= mostQuietRounds;
    return quietRounds >= (this.repeats >= repeatsPerRound.smooth * quietRounds ? patience.noise : patience.pattern);
  }

  /** On thousands of rows the test for noise misses little, and trials cost much. */
  private isFinished(): boolean {
    if (!this.best) return false;
    const isCertain = this.judge() === "convincing" && this.problem.rows.y.length > 2 * usualBins;
    return isCertain || this.judge() === "exact" || this.projection.work > this.budget;
  }

  private guesses() {
    const { functions, rows } = this.problem;
    return functions.guess?.(rows.x, rows.y, rows.weights, guessContext(this.problem.evaluator)) ?? [];
  }

  /** The caller's partial start is held while the rest is searched. It goes first, so it keeps its terms in a tie. */
  private followSeed(seeded: readonly number[]): void {
    const { problem, seed, projection } = this;
    if (seeded.length === projection.free.length) this.descend(seed.slice());
    else this.descend(withScratch(() => new Search(holding(problem, seeded, seed), seed, this.ranges).explore()));
  }

  /** Returns true if a guess led to a fit that needs no more search. */
  private followGuesses(): boolean {
    let count = 0;
    for (const guess of this.guesses()) {
      this.descend(this.filled(pointOf(guess, this.blank, this.projection), 24));
      if (this.judge() === "convincing" || this.judge() === "exact") return true;
      if (++count === mostGuesses || this.projection.work > this.budget / 2) break;
    }
    return false;
  }

  /** `p` with its linear coefficients solved, and its gaps filled by the best of `count` draws. */
  private filled(p: Float64Array, count: number): Float64Array | undefined {
    const gaps = this.projection.free.filter((j) => Number.isNaN(p[j]));
    if (gaps.length > 0) return this.proposals.bestDraw(p, gaps, count);
    return this.projection.measure(p) < Infinity ? p : undefined;
  }

  /** Descends from fresh trials, and returns the best minimum among them. */
  private sweep(round: number): Candidate | undefined {
    const { proposals, projection } = this;
    const isBlind = projection.free.some((j) => !kindOf(this.problem.functions, j));
    const breadth = Math.min(projection.free.length || 1, 4) * (isBlind ? 3 : 0.5) * (round % 3 === 2 ? 3 : 1);
    proposals.sampler.focus();
    let found: Candidate | undefined;
    for (const count of batches) {
      if (this.isFinished()) break;
      const candidate = this.descend(proposals.bestDraw(this.blank, projection.free, Math.ceil(count * breadth)));
      if (candidate && !this.isGain(candidate, this.best, 1e-3)) this.repeats++;
      if (candidate && (!found || candidate.score < found.score)) found = candidate;
    }
    return found;
  }

  /** Draws each term again, and some single coefficients, where the curve fits badly. Goes on for as long as that gains. */
  private repair(start: Candidate): void {
    const { proposals, projection } = this;
    const { free } = projection;
    if (free.length < 2 && this.judge() !== "pattern") return;
    let current = start;
    let focused: Candidate | undefined;
    for (let before: Candidate | undefined; this.isGain(before, current);) {
      before = current;
      const terms = termsOf(projection, current.p).filter((term) => term.length < free.length);
      const someOf = (share: number) => {
        proposals.sampler.nextTrial();
        return free.filter(() => proposals.sampler.uniform() < share);
      };
      const singles = free.length <= 6 ? free.map((j) => [j]) : [];
      const subsets = free.length > 2 ? [someOf(0.5), someOf(2 / free.length)] : [];
      // Kinks and jumps make many small valleys side by side, where slopes are no guide but a nudge is.
      const nudged = this.judge() === "pattern" ? [free] : [];
      for (const indices of [...terms, ...singles, ...subsets, ...nudged]) {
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

  /** Follows a trial to its local minimum, or until it clearly cannot beat `rival`, and keeps it if it is the best. */
  private descend(p: Float64Array | undefined, rival = this.best?.score ?? Infinity): Candidate | undefined {
    const { solver, problem } = this;
    if (!p) return undefined;
    const maxIter = 20 + 2 * this.projection.free.length;
    const isNear = this.best && this.descendOnBins(p, maxIter);
    const stop = solver.descend(p, { share: 1e-7, maxIter: isNear ? 2 : maxIter, rival });
    if (stop === "not-finite") return undefined;
    if (stop === "maxIter" && solver.cost < rival) solver.descend(p, { share: 1e-7, maxIter: 150, rival });

    const sse = solver.cost;
    const hasPole = sse < rival && (problem.functions.poles?.(p, this.ranges).length ?? 0) > 0;
    const spare = Math.max(1, problem.rows.y.length - p.length);
    const score = (hasPole ? sse * (1 + poleCost / spare) : sse) + (sse < rival ? this.roundingCost(p, sse) : 0);
    const candidate = { p, sse, score };
    if (this.isGain(this.best, candidate, 1e-6) || this.isLowerAlias(candidate)) {
      if (this.isGain(this.best, candidate, 1e-3)) this.repeats = 0;
      this.best = candidate;
      this.verdict = undefined;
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
    (this.coarseSolver ??= new Solver(coarse)).descend(trial, { share: 1e-5, maxIter });
    this.projection.work += coarse.work;
    if (!isSmooth()) return false;
    p.set(trial);
    return true;
  }

  /**
   * Terms that all but cancel can fit the data with their rounding errors. The model, evaluated whole, then disagrees, or
   * it is a staircase in some coefficient, as 1 - exp(-k*x) is for tiny k: steep by its derivative, but flat when nudged.
   */
  private roundingCost(p: Float64Array, sse: number): number {
    const { projection } = this;
    const { block, free, linear, magnitude, fullFactor } = projection;
    const gap = Math.abs(projection.measureWhole(p) - sse);
    const fingerprint = dot(block.value, this.problem.rows.y);
    const isStaircase = (j: number, k: number) =>
      Math.abs(p[j]) * fullFactor.norms[linear.length + k] > 0.01 * magnitude &&
      projection.measureWhole(p.with(j, p[j] * (1 + 1e-8))) > 0 &&
      dot(block.value, this.problem.rows.y) === fingerprint;
    const isSound = gap <= 1e-5 * sse + (1e-9 * magnitude) ** 2 && !free.some(isStaircase);
    return isSound ? 0 : sse + (gap >= 0 ? gap : Infinity);
  }

  private isGain(old: Candidate | undefined, next: Candidate | undefined, share = 1e-4): boolean {
    if (!old || !next) return next !== undefined;
    return next.score < old.score * (1 - share) - (1e-15 * this.projection.magnitude) ** 2;
  }

  /** Evenly spaced x cannot tell a frequency from its aliases, and the lowest is the one that people mean. */
  private isLowerAlias(candidate: Candidate): boolean {
    const { best, projection, problem } = this;
    if (!best || this.isGain(candidate, best, 1e-6)) return false;
    let pitch = 0;
    for (const j of projection.free) {
      const kind = kindOf(problem.functions, j);
      const power = kind === "frequency" ? 1 : kind === "period" ? -1 : 0;
      if (power !== 0) pitch += power * Math.log(Math.abs(candidate.p[j] / best.p[j]));
    }
    return pitch < -0.01;
  }

  private judge(): Verdict {
    return this.best ? (this.verdict ??= this.examine(this.best)) : "pattern";
  }

  private examine({ p, sse, score }: Candidate): Verdict {
    const { projection, problem } = this;
    const { functions, rows } = problem;
    if (sse <= (1e-13 * projection.magnitude) ** 2 && score === sse) return "exact";
    const count = projection.linear.length + projection.free.length;
    // Few rows hide any pattern.
    if (rows.y.length < count + 15) return "pattern";
    const rFactor = projection.linearise(p);
    if (rFactor.usesQr) projection.measure(p.slice());
    if (!looksLikeNoise(projection.block.value, sse, isPeriodic(functions) ? rows.x[0] : undefined)) return "pattern";
    if (rows.y.length < count + 30 || score > sse) return "noise";

    // A term that is spent on noise, or on half of another term's job, has a linear coefficient near its own error.
    const inverse = scratch(count * count);
    invertUpper(rFactor.upper, count, inverse, rFactor.stride);
    const variance = sse / (rows.y.length - count);
    const isNeeded = (j: number, i: number) => {
      let inflation = 0;
      for (let k = i; k < count; k++) inflation += inverse[i * count + k] ** 2;
      return (p[j] * rFactor.norms[i]) ** 2 > 30 * variance * inflation;
    };
    return rFactor.leastPivot > 1e-6 && projection.linear.every(isNeeded) ? "convincing" : "noise";
  }
}

function undefinedEverywhere(): CurvesmithError {
  return new CurvesmithError(
    "outside-domain",
    "The model was infinite or undefined on some rows for every set of coefficients that was tried. Check that it is defined at each x (a logarithm, root or divisor may not be), or give start values.",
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
