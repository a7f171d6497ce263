// What the search adds for hard equations: sums, changing waves that come with no guess, jumps, and breakpoints.
// Each step has its own file. The counts are empirical, and were set on bench/textbook-hard.mjs and textbook-sums.mjs.
import type { RoleName } from "@curvesmith/core";
import { sortedRows } from "../problem/observations.js";
import { isPeriodic, kindOf } from "../problem/roles.js";
import type { Parts } from "../problem/task.js";
import { refineBreakpoints } from "./breakpoints.js";
import { leastDfe, type LocalMinimum, type ResidualClass } from "./classify.js";
import { evolve, hasJump } from "./evolution.js";
import { builtStart, exchangedStarts, swappedStarts } from "./exchange.js";
import { findStart } from "./find-start.js";
import { costOfDropping, separableTerms, shapedTerms } from "./needed-terms.js";
import { holdsStructure, kurtosis } from "./residual-structure.js";
import { decisiveRows, Search } from "./search.js";
import { growWindow, hasManyCycles } from "./windows.js";

/** A sum of this many terms is built one at a time. */
const manyTerms = 5;
/** The windows that are grown in each round, for a wave that has no guess. */
const windowsPerRound = 4;
/** Past this many nonlinear coefficients, a search beyond the guess takes seconds, and only fits the noise more closely. */
const longSum = 20;
/** Where every linear coefficient's t statistic has this square, a wrong arrangement of terms would show in the residuals. */
const certainTSquared = 3000;
/** The further work, as a multiple of the first and in all, for a best minimum that at most so many descents have reached again. */
const extension = { factor: 3, mostWork: 2.5e8, mostRepeats: 2, mostKurtosis: 4.5 };
/** A term is beyond doubt if dropping it would cost this many variances. */
const certainCost = 1000;

class EscalatingSearch extends Search {
  private isExtended = false;

  /** A guessed sum that leaves only noise is finished if it is long or needs every term, even with some term's shape undetermined. */
  protected override classOf(minimum: LocalMinimum): ResidualClass {
    const [found, { p, sse, score }] = [super.classOf(minimum), minimum];
    const { projection, problem } = this;
    const rows = problem.rows.y.length;
    const isGuessedSum = problem.functions.guess && projection.linear.length > 1;
    if (!isGuessedSum || score > sse) return found;
    const isLong = projection.free.length > longSum;
    // Too few rows are left to tell a pattern from noise, or to gain by a search.
    if (isLong && (found === "noise" || rows < p.length + leastDfe.noise)) return "significant";
    if (found !== "noise" || rows < decisiveRows) return found;
    const terms = separableTerms(projection, p);
    // One shape of several coefficients, such as a denominator, may have better minima however much it is needed.
    if (terms.length === 1 && projection.free.length > 1) return found;
    const costOf = costOfDropping(projection, p);
    return terms.every((term) => costOf(term) > (certainCost * sse) / rows) ? "significant" : found;
  }

  /** A sum of many terms is built one term at a time, since a sample seldom has more than a few in place. */
  protected override descendFromSample(start: Float64Array): LocalMinimum | undefined {
    const { projection, proposals } = this;
    if (projection.linear.length < manyTerms || this.problem.functions.guess) return undefined;
    const terms = shapedTerms(projection, start);
    if (terms.length < manyTerms) return undefined;
    const built = this.descend(builtStart(projection, proposals, start, terms));
    this.refineBest();
    return built;
  }

  protected override afterRound(before: LocalMinimum | undefined): void {
    this.growWindows();
    if (this.best === before) this.crossJumps();
    this.extendBudget();
  }

  protected override afterGain(): void {
    this.crossJumps();
    this.exchangeTerms();
  }

  private hasRole(...kinds: RoleName[]): boolean {
    return this.projection.free.some((j) => kinds.includes(kindOf(this.problem.functions, j)!));
  }

  /** Gives a search more work, once, if it has spent its own on a pattern without coming back to its best minimum. */
  private extendBudget(): void {
    const { problem, projection } = this;
    if (!this.best || this.isExtended || projection.work < this.budget || problem.functions.guess) return;
    if (this.classOfBest() !== "pattern" || this.repeats > extension.mostRepeats) return;
    // Only these have a minimum for each feature of the data, or for each cycle.
    if (!this.hasRole("centre", "frequency", "period")) return;
    projection.measure(this.best.p.slice());
    const residuals = projection.block.value;
    // Outliers also make a pattern, which no search takes away.
    if (!holdsStructure(residuals) && kurtosis(residuals) > extension.mostKurtosis) return;
    this.isExtended = true;
    this.budget += Math.min(extension.factor * this.budget, extension.mostWork);
  }

  /** Tries other arrangements of the terms, unless all are beyond doubt, and returns at the first that gains. */
  private exchangeTerms(): void {
    const { best, projection } = this;
    const { functions } = this.problem;
    if (!best || projection.linear.length < 2 || projection.free.length < 2) return;
    const found = this.classOfBest();
    if (found === "significant" && !(best.tSquared! < certainTSquared)) return;
    const hasCentres = this.hasRole("centre");
    if (functions.guess && !hasCentres) return;
    const terms = shapedTerms(projection, best.p);
    // The guess of a family of like terms has exchanged them already.
    const roles = new Set(terms.map(({ shape }) => shape.map((j) => kindOf(functions, j)).join()));
    if (terms.length < 2 || (functions.guess && (roles.size === 1 || projection.free.length > longSum))) return;
    const starts =
      hasCentres || found === "pattern"
        ? exchangedStarts(projection, this.proposals, best.p, terms)
        : swappedStarts(projection, best.p, terms);
    for (const p of starts) {
      this.descend(p);
      if (this.isGain(best, this.best) || projection.work > 2 * this.budget) return;
    }
  }

  private growWindows(): void {
    const { problem, projection } = this;
    if (problem.functions.guess || this.ranges.length > 1 || !isPeriodic(problem.functions)) return;
    for (let k = 0; k < windowsPerRound && projection.work < this.budget; k++) {
      if (this.classOfBest() === "significant" || this.classOfBest() === "exact") return;
      if (this.best && projection.measure(this.best.p.slice()) && !hasManyCycles(projection.block.value)) return;
      this.descend(growWindow(projection, this.proposals.sampler, this.fixedOnly, this.best?.sse ?? Infinity));
    }
  }

  private crossJumps(): void {
    const { best, projection } = this;
    if (!best || this.ranges.length > 1 || projection.free.length > longSum) return;
    if (this.classOfBest() === "pattern" && hasJump(projection, best.p))
      this.descend(evolve(projection, this.proposals, best.p));
  }
}

/** `findStart`, with every escalation. */
export const findStartEscalating: Parts["findStart"] = (problem, seed, ranges) => {
  const sorted = { ...problem, rows: sortedRows(problem.rows) };
  return refineBreakpoints(sorted, findStart(sorted, seed, ranges, EscalatingSearch));
};
