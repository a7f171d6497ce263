// What the search adds for hard equations: long sums and changing waves that come with no guess, jumps, and breakpoints.
// Each step has its own file. The counts are empirical, and were set on bench/textbook-hard.mjs.
import { sortedRows } from "../problem/observations.js";
import { isPeriodic } from "../problem/roles.js";
import type { Parts } from "../problem/task.js";
import { backfit } from "./backfit.js";
import { refineBreakpoints } from "./breakpoints.js";
import { leastDfe, type LocalMinimum, type ResidualClass } from "./classify.js";
import { evolve, hasJump } from "./evolution.js";
import { findStart } from "./find-start.js";
import { needsEveryTerm } from "./needed-terms.js";
import { holdsStructure } from "./residual-structure.js";
import { decisiveRows, Search } from "./search.js";
import { termsOf } from "./structure.js";
import { growWindow, hasManyCycles } from "./windows.js";

/** A sum of this many terms is backfitted. */
const manyTerms = 5;
/** The windows that are grown in each round, for a wave that has no guess. */
const windowsPerRound = 4;
/** The descent between two passes of backfitting, and the share by which a pass must lower the cost. */
const betweenPasses = { relativeTolerance: 1e-3, maxIter: 4 };
const leastPassGain = 0.05;
/** Past this many nonlinear coefficients, a search beyond the guess takes seconds, and only fits the noise more closely. */
const longSum = 20;
/** A term is beyond doubt if dropping it would cost this many variances. */
const certainCost = 1000;

class EscalatingSearch extends Search {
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
    return needsEveryTerm(projection, p, (certainCost * sse) / rows) ? "significant" : found;
  }

  /** For a sum of many terms, passes of backfitting with a few steps of the solver between them, for as long as they gain. */
  protected override descendFromSample(start: Float64Array): LocalMinimum | undefined {
    const { projection, proposals, solver } = this;
    if (projection.linear.length < manyTerms || this.problem.functions.guess) return undefined;
    const terms = termsOf(projection, start).filter((term) => term.length < projection.free.length);
    if (terms.length < manyTerms) return undefined;
    let p = start;
    for (let before = Infinity, idle = 0; idle < 2 && projection.work < this.budget; before = solver.cost) {
      p = backfit(projection, proposals, p, terms);
      if (solver.descend(p, betweenPasses) === "not-finite") break;
      projection.measure(p);
      if (!holdsStructure(projection.block.value)) break;
      idle = solver.cost < (1 - leastPassGain) * before ? 0 : idle + 1;
    }
    return this.descend(p);
  }

  protected override afterRound(before: LocalMinimum | undefined): void {
    this.growWindows();
    if (this.best === before) this.crossJumps();
  }

  protected override afterGain(): void {
    this.crossJumps();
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
    if (best && this.ranges.length === 1 && this.classOfBest() === "pattern" && hasJump(projection, best.p))
      this.descend(evolve(projection, this.proposals, best.p));
  }
}

/** `findStart`, with every escalation. */
export const findStartEscalating: Parts["findStart"] = (problem, seed, ranges) => {
  const sorted = { ...problem, rows: sortedRows(problem.rows) };
  return refineBreakpoints(sorted, findStart(sorted, seed, ranges, EscalatingSearch));
};
