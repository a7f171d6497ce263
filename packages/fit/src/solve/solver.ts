// Local least squares within bounds, in two stages. `descend` takes steps that lower the sum of squares. That sum stops
// showing progress at about 8 digits, so `polish` goes on with Gauss-Newton steps, judged by whether they keep shrinking.
import { scratch } from "../problem/scratch.js";
import type { SolverSettings } from "../problem/solver-settings.js";
import type { Objective } from "./objective.js";
import { type StepControl, stepControl } from "./step-control.js";
import { Subproblem } from "./subproblem.js";

/** Why a stage ended. */
export type StopReason =
  "settled" | "stalled" | "stuck" | "outrun" | "tolX" | "tolFun" | "maxIter" | "maxFunEvals" | "stopped" | "not-finite";

/** When to end a descent. */
export interface StopCriteria {
  /** It has settled when the predictedReduction fall is under this share of the sum of squares. */
  readonly share: number;
  readonly maxIter: number;
  /** A sum of squares reached elsewhere. Give up when this descent will clearly end above it. */
  readonly rival?: number;
}

/** What is left of the step after polishing, against the length of the residuals. */
const fullPrecision = 1e-12;

/** One solver serves any number of starts on its objective. It moves `p` in place. */
export class Solver {
  cost = Infinity;
  iterations = 0;
  trials = 0;
  /** Whether the objective was last measured at the point reached. */
  isCurrent = false;
  /** Called at the first start and after each step. False stops the solve. */
  observer: ((p: Float64Array) => boolean) | undefined;
  /** The length of a Gauss-Newton step over that of the one before: the last of a descent, or the worst since. */
  private contraction = 1;
  private readonly subproblem: Subproblem;
  private readonly control: StepControl;
  private readonly step: Float64Array;
  private readonly trial: Float64Array;

  constructor(
    private readonly objective: Objective,
    private readonly settings: SolverSettings = {},
  ) {
    const count = objective.problem.lower.length;
    this.subproblem = new Subproblem(objective.problem, objective.free);
    this.control = stepControl(settings.algorithm, count);
    this.step = scratch(count);
    this.trial = scratch(count);
  }

  /** Walks downhill from `p`. */
  descend(p: Float64Array, { share, maxIter, rival = Infinity }: StopCriteria): StopReason {
    const { subproblem, objective } = this;
    this.control.reset();
    this.contraction = 1;
    this.trials++;
    this.cost = objective.measure(p);
    if (this.cost === Infinity) return "not-finite";
    this.isCurrent = true;
    subproblem.load(objective.linearise(p), p);
    if (this.trials === 1 && this.observer?.(p) === false) return "stopped";

    for (let taken = 0, idle = 0; ; taken++) {
      if (subproblem.predictedReduction <= share * this.cost + this.roundingError()) return "settled";
      if (taken > 1 && subproblem.predictedReduction < 0.01 * (this.cost - rival)) return "outrun";
      if (taken >= maxIter) return "maxIter";
      const before = this.cost;
      const failure = this.findStep(p);
      if (failure) return failure;
      const relativeStep = this.settings.tolX ? this.relativeStep(p) : Infinity;
      if (!this.accept(p)) return "stopped";
      if (relativeStep < (this.settings.tolX ?? 0)) return "tolX";
      if (before - this.cost < (this.settings.tolFun ?? -Infinity) * before) return "tolFun";
      // Along an endless valley the linearised model keeps promising what no step delivers, so patience wears thin.
      idle = before - this.cost <= 1e-2 * (taken + 1) * share * before ? idle + 1 : 0;
      if (idle === 3) return "stalled";
    }
  }

  /** Takes a descent that has settled or stalled to the last digits. Returns false if the observer stopped it. */
  polish(p: Float64Array, maxIter: number): boolean {
    const { subproblem, objective, step, trial } = this;
    const direction = subproblem.newton.slice();
    let reach = Math.sqrt(subproblem.predictedReduction);
    for (let taken = 0, failures = 0, stretch = 1; taken < maxIter && failures < 3 && this.hasTrialsLeft();) {
      for (let j = 0; j < p.length; j++) step[j] = stretch * direction[j];
      this.project(p, 1);
      const length = Math.sqrt(this.cost);
      if (reach === 0 || (reach * this.contraction <= fullPrecision * length && this.isNegligible(p, reach))) {
        p.set(trial);
        return true;
      }
      if (reach <= fullPrecision * length) return true;

      const cost = this.measureTrial();
      if (!(cost <= this.cost * (1 + 1e-9) + 1e3 * this.roundingError())) {
        stretch /= 4;
        failures++;
        continue;
      }
      subproblem.load(objective.linearise(trial), trial);
      const nextReach = Math.sqrt(subproblem.predictedReduction);
      const isShrinking = nextReach < reach;
      if (!isShrinking && reach <= 1e-14 * objective.magnitude) return true;
      const secant = nextReach < 0.1 * reach ? 1 : this.secantStretch(direction);
      // A short enough step always shrinks the next, unless rounding is all that is left.
      stretch = isShrinking ? secant : Math.min(1, secant, stretch / 2);
      failures = isShrinking ? 0 : failures + 1;
      if (!isShrinking) continue;
      this.contraction = Math.max(this.contraction, nextReach / reach);
      reach = nextReach;
      direction.set(subproblem.newton);
      this.cost = cost;
      taken++;
      if (!this.moveTo(p)) return false;
    }
    return true;
  }

  /** Shortens the step until the sum of squares falls, and leaves that point in `trial`. */
  private findStep(p: Float64Array): StopReason | undefined {
    const { subproblem, control } = this;
    control.arrive(subproblem, p);
    let isWalled = false;
    for (let attempt = 0; attempt < 200; attempt++) {
      if (!this.hasTrialsLeft()) return "maxFunEvals";
      control.propose(subproblem, this.step);
      const meetsBound = this.keepWithinBounds(p);
      const predicted = subproblem.reductionOf(this.step);
      const rounding = this.roundingError();
      if (Math.abs(predicted) <= rounding && !meetsBound) break;
      const cost = predicted > -rounding ? this.measureTrial() : Infinity;
      const ratio = predicted > rounding ? (this.cost - cost) / predicted : cost <= this.cost + rounding ? 0.5 : -1;
      control.judge(ratio);
      if (ratio > 1e-4) {
        this.cost = cost;
        return undefined;
      }
      isWalled = cost === Infinity;
    }
    // A kink or a fold is a true minimum, though the slope is not zero there. A steep slope is not.
    const isSteep =
      subproblem.gradientNorm > (isWalled ? 1e-3 : 0.5) * Math.sqrt(this.cost) + 1e-9 * this.objective.magnitude;
    return isSteep ? "stuck" : "stalled";
  }

  /** Sets `trial` to the better of the step cut short at the first bound and the step pressed against all of them. */
  private keepWithinBounds(p: Float64Array): boolean {
    const { step, trial } = this;
    const { lower, upper } = this.objective.problem;
    let share = 1;
    for (let j = 0; j < p.length; j++) {
      const room = (step[j] > 0 ? upper[j] : lower[j]) - p[j];
      if (room !== 0 && Math.abs(step[j]) * share > Math.abs(room)) share = room / step[j];
    }
    if (share < 1) {
      const cutShort = this.fallAt(p, share);
      if (this.fallAt(p, 1) > cutShort) share = 1;
      this.project(p, share);
      for (let j = 0; j < p.length; j++) step[j] = trial[j] - p[j];
      return true;
    }
    this.project(p, 1);
    for (let j = 0; j < p.length; j++) step[j] = trial[j] - p[j];
    return false;
  }

  private fallAt(p: Float64Array, share: number): number {
    const { trial } = this;
    this.project(p, share);
    for (let j = 0; j < p.length; j++) trial[j] -= p[j];
    return this.subproblem.reductionOf(trial);
  }

  /** Sets `trial` to a share of the step from `p`, kept within the bounds, and on one that it reaches but for rounding. */
  private project(p: Float64Array, share: number): void {
    const { lower, upper } = this.objective.problem;
    for (let j = 0; j < p.length; j++) {
      const move = share * this.step[j];
      const beyond = p[j] + move * (1 + 1e-14);
      this.trial[j] = beyond <= lower[j] ? lower[j] : beyond >= upper[j] ? upper[j] : p[j] + move;
    }
  }

  private accept(p: Float64Array): boolean {
    const before = this.subproblem.predictedReduction;
    this.subproblem.load(this.objective.linearise(this.trial), this.trial);
    this.contraction = Math.min(1, Math.sqrt(this.subproblem.predictedReduction / before));
    return this.moveTo(p);
  }

  private moveTo(p: Float64Array): boolean {
    p.set(this.trial);
    this.isCurrent = true;
    this.iterations++;
    return this.observer?.(p) !== false;
  }

  private measureTrial(): number {
    this.trials++;
    this.isCurrent = false;
    return this.objective.measure(this.trial);
  }

  /**
   * With large residuals Gauss-Newton over- or undershoots by a steady factor, which the change in its step reveals:
   * Barzilai and Borwein, IMA J. Numer. Anal. 8 (1988).
   */
  private secantStretch(lastDirection: Float64Array): number {
    const { subproblem, step } = this;
    const curvature = subproblem.product(step, lastDirection) - subproblem.product(step, subproblem.newton);
    const stretch = subproblem.product(step, step) / curvature;
    return stretch > 0 ? Math.min(stretch, 100) : 1;
  }

  /** Whether the step is too small to change the sum of squares or the Jacobian, so that it needs no trial. */
  private isNegligible(p: Float64Array, reach: number): boolean {
    for (let j = 0; j < p.length; j++) if (Math.abs(this.step[j]) > 1e-8 * Math.abs(p[j])) return false;
    return reach <= 1e-7 * Math.sqrt(this.cost);
  }

  private relativeStep(p: Float64Array): number {
    const { subproblem } = this;
    return subproblem.lengthOf(this.step, subproblem.norms) / subproblem.lengthOf(p, subproblem.norms);
  }

  private hasTrialsLeft(): boolean {
    return this.trials < (this.settings.maxFunEvals ?? Infinity);
  }

  /** How much rounding alone can change the sum of squares. */
  private roundingError(): number {
    const error = Number.EPSILON * this.objective.magnitude;
    return error * (Math.sqrt(this.cost) + 4 * error) + Number.EPSILON * this.cost;
  }
}
