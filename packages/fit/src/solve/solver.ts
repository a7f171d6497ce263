// Local least squares within bounds, in two stages. `descend` takes steps that lower the sum of squares. That sum stops
// showing progress at about 8 digits, so `polish` goes on with Gauss-Newton steps, judged by whether they keep shrinking.
import { copy, scratch } from "../problem/scratch.js";
import type { SolverSettings } from "../problem/solver-settings.js";
import { Acceleration } from "./acceleration.js";
import type { Objective } from "./objective.js";
import { type StepControl, stepControl } from "./step-control.js";
import { Subproblem } from "./subproblem.js";

/** A step is accepted above this ratio of actual to predicted reduction, as in MINPACK. */
const leastGainRatio = 1e-4;
// The rest are empirical.
/** A descent is dominated when its predicted reduction is under this share of its distance above the incumbent. */
const dominatedShare = 0.01;
/** A descent has stalled after so many steps in a row, each gaining under this share of the tolerance for each step taken. */
const stall = { steps: 3, share: 1e-2 };
/** Where no step helps, a greater cosine between the residuals and a column is a failure. It depends on the last trial. */
const steepCosine = { undefinedTrial: 1e-3, finiteTrial: 0.5 };
const mostStepTrials = 200;
/** A step that stops short of a bound by this share of its length has reached it. */
const boundRounding = 1e-14;
/** Polishing is accelerated while steps shrink by this factor or more, from those that were under this many standard errors. */
const steady = { contraction: 0.3, standardErrors: 0.5 };

/**
 * Why a stage ended, where no option did: the predicted reduction is negligible (`converged`), actual reductions are
 * (`stalled`), no step helps though the gradient is large (`no-descent`), or the incumbent cannot be beaten (`dominated`).
 */
export type StopReason =
  | "converged"
  | "stalled"
  | "no-descent"
  | "dominated"
  | "tolX"
  | "tolFun"
  | "maxIter"
  | "maxFunEvals"
  | "stopped"
  | "not-finite";

/** When to end a descent. */
export interface StopCriteria {
  /** It has converged when the predicted reduction is under this share of the cost. */
  readonly relativeTolerance: number;
  readonly maxIter: number;
  /** A cost reached from another start. Give up when this descent will clearly end above it. */
  readonly incumbent?: number;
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
  /** The length of a Gauss-Newton step over that of the one before: the last of a descent, or the worst since. `NaN` before any. */
  private contraction = NaN;
  private readonly subproblem: Subproblem;
  private readonly control: StepControl;
  private readonly acceleration: Acceleration;
  /** The Gauss-Newton step at the point reached. */
  private readonly direction: Float64Array;
  private readonly step: Float64Array;
  private readonly trial: Float64Array;

  constructor(
    private readonly objective: Objective,
    private readonly settings: SolverSettings = {},
  ) {
    const count = objective.problem.lower.length;
    this.subproblem = new Subproblem(objective.problem, objective.free);
    this.control = stepControl(settings.algorithm, count);
    this.acceleration = new Acceleration(this.subproblem);
    this.direction = scratch(count);
    this.step = scratch(count);
    this.trial = scratch(count);
  }

  /** Takes steps from `p` that lower the cost. */
  descend(p: Float64Array, { relativeTolerance, maxIter, incumbent = Infinity }: StopCriteria): StopReason {
    const { subproblem, objective } = this;
    this.control.reset();
    this.contraction = NaN;
    this.trials++;
    this.cost = objective.measure(p);
    if (this.cost === Infinity) return "not-finite";
    this.isCurrent = true;
    subproblem.load(objective.linearise(p), p);
    this.acceleration.forget();
    if (this.trials === 1 && this.observer?.(p) === false) return "stopped";

    for (let taken = 0, negligibleSteps = 0; ; taken++) {
      if (subproblem.predictedReduction <= relativeTolerance * this.cost + this.roundingError()) return "converged";
      if (taken > 1 && subproblem.predictedReduction < dominatedShare * (this.cost - incumbent)) return "dominated";
      if (taken >= maxIter) return "maxIter";
      const before = this.cost;
      const failure = this.findStep(p);
      if (failure) return failure;
      const relativeStep = this.settings.tolX ? this.relativeStep(p) : Infinity;
      if (!this.accept(p)) return "stopped";
      if (relativeStep < (this.settings.tolX ?? 0)) return "tolX";
      if (before - this.cost < (this.settings.tolFun ?? -Infinity) * before) return "tolFun";
      // The threshold grows with the count of steps, to end a drift along a flat valley.
      negligibleSteps =
        before - this.cost <= stall.share * (taken + 1) * relativeTolerance * before ? negligibleSteps + 1 : 0;
      if (negligibleSteps === stall.steps) return "stalled";
    }
  }

  /** Takes a descent that has converged or stalled to the last digits. Returns false if the observer stopped it. */
  polish(p: Float64Array, maxIter: number): boolean {
    const { subproblem, objective, acceleration, direction, step, trial } = this;
    copy(subproblem.newton, direction);
    let stepNorm = Math.sqrt(subproblem.predictedReduction);
    for (let taken = 0, failures = 0, stepLength = 1; taken < maxIter && failures < 3 && this.hasTrialsLeft();) {
      for (let j = 0; j < p.length; j++) step[j] = stepLength * direction[j];
      const isSteady = stepLength === 1 && failures === 0 && this.contraction < steady.contraction;
      const error = stepNorm * (this.contraction || 1) * (isSteady ? acceleration.correct(step) : 1);
      this.project(p, 1);
      const length = Math.sqrt(this.cost);
      if (stepNorm === 0 || (error <= fullPrecision * length && this.isNegligible(p, stepNorm))) {
        copy(trial, p);
        return true;
      }
      if (stepNorm <= fullPrecision * length) return true;

      const cost = this.measureTrial();
      if (!(cost <= this.mostCost())) {
        stepLength /= 4;
        failures++;
        continue;
      }
      subproblem.load(objective.linearise(trial), trial);
      const nextStepNorm = Math.sqrt(subproblem.predictedReduction);
      const isShrinking = nextStepNorm < stepNorm;
      if (!isShrinking && stepNorm <= 1e-14 * objective.magnitude) return true;
      const secant = nextStepNorm < 0.1 * stepNorm ? 1 : this.secantStepLength(direction);
      // A short enough step always shrinks the next, unless rounding is all that is left.
      stepLength = isShrinking ? secant : Math.min(1, secant, stepLength / 2);
      failures = isShrinking ? 0 : failures + 1;
      if (!isShrinking) continue;
      this.contraction = Math.max(this.contraction || 0, nextStepNorm / stepNorm);
      for (let j = 0; j < p.length; j++) step[j] = trial[j] - p[j];
      acceleration.record(step, direction);
      stepNorm = nextStepNorm;
      copy(subproblem.newton, direction);
      this.cost = cost;
      taken++;
      if (!this.moveTo(p)) return false;
    }
    return true;
  }

  /** Shortens the step until the sum of squares falls, and leaves that point in `trial`. */
  private findStep(p: Float64Array): StopReason | undefined {
    const { subproblem, control } = this;
    control.moveTo(subproblem, p);
    let wasUndefined = false;
    for (let attempt = 0; attempt < mostStepTrials; attempt++) {
      if (!this.hasTrialsLeft()) return "maxFunEvals";
      control.propose(subproblem, this.step);
      const meetsBound = this.keepWithinBounds(p);
      const predicted = subproblem.reductionOf(this.step);
      const rounding = this.roundingError();
      if (Math.abs(predicted) <= rounding && !meetsBound) break;
      const cost = predicted > -rounding ? this.measureTrial() : Infinity;
      const ratio = predicted > rounding ? (this.cost - cost) / predicted : cost <= this.cost + rounding ? 0.5 : -1;
      control.update(ratio);
      if (ratio > leastGainRatio) {
        this.cost = cost;
        return undefined;
      }
      wasUndefined = cost === Infinity;
    }
    // A kink or a fold is a true minimum, though the slope is not zero there. A steep slope is not.
    const isSteep =
      subproblem.gradientNorm >
      (wasUndefined ? steepCosine.undefinedTrial : steepCosine.finiteTrial) * Math.sqrt(this.cost) +
        1e-9 * this.objective.magnitude;
    return isSteep ? "no-descent" : "stalled";
  }

  /** Sets `trial` to the better of the step cut short at the first bound and the step projected onto the box. */
  private keepWithinBounds(p: Float64Array): boolean {
    const { step, trial } = this;
    const { lower, upper } = this.objective.problem;
    let share = 1;
    for (let j = 0; j < p.length; j++) {
      const room = (step[j] > 0 ? upper[j] : lower[j]) - p[j];
      if (room !== 0 && Math.abs(step[j]) * share > Math.abs(room)) share = room / step[j];
    }
    const meetsBound = share < 1;
    if (meetsBound && this.reductionAt(p, 1) > this.reductionAt(p, share)) share = 1;
    this.project(p, share);
    for (let j = 0; j < p.length; j++) step[j] = trial[j] - p[j];
    return meetsBound;
  }

  private reductionAt(p: Float64Array, share: number): number {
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
      const beyond = p[j] + move * (1 + boundRounding);
      this.trial[j] = beyond <= lower[j] ? lower[j] : beyond >= upper[j] ? upper[j] : p[j] + move;
    }
  }

  private accept(p: Float64Array): boolean {
    const { subproblem, objective, acceleration, direction } = this;
    const before = subproblem.predictedReduction;
    copy(subproblem.newton, direction);
    subproblem.load(objective.linearise(this.trial), this.trial);
    this.contraction = Math.min(1, Math.sqrt(subproblem.predictedReduction / before));
    // Over a longer step the change of the Jacobian outweighs the effect of the residuals.
    const isShort = before * objective.problem.rows.y.length < steady.standardErrors ** 2 * this.cost;
    if (isShort) acceleration.record(this.step, direction);
    else acceleration.forget();
    return this.moveTo(p);
  }

  private moveTo(p: Float64Array): boolean {
    copy(this.trial, p);
    this.isCurrent = true;
    this.iterations++;
    return this.observer?.(p) !== false;
  }

  /** No stage accepts a trial that costs more than this. */
  private mostCost(): number {
    return this.cost * (1 + 1e-9) + 1e3 * this.roundingError();
  }

  private measureTrial(): number {
    this.trials++;
    this.isCurrent = false;
    const cost = this.objective.screen?.(this.trial) ?? 0;
    return cost > this.mostCost() ? cost : this.objective.measure(this.trial);
  }

  /**
   * With large residuals Gauss-Newton over- or undershoots by a steady factor, which the change in its step reveals:
   * Barzilai and Borwein, IMA J. Numer. Anal. 8 (1988).
   */
  private secantStepLength(lastDirection: Float64Array): number {
    const { subproblem, step } = this;
    const curvature = subproblem.product(step, lastDirection) - subproblem.product(step, subproblem.newton);
    const stepLength = subproblem.product(step, step) / curvature;
    return stepLength > 0 ? Math.min(stepLength, 100) : 1;
  }

  /** Whether the step is too small to change the sum of squares or the Jacobian, so that it needs no trial. */
  private isNegligible(p: Float64Array, stepNorm: number): boolean {
    for (let j = 0; j < p.length; j++) if (Math.abs(this.step[j]) > 1e-8 * Math.abs(p[j])) return false;
    return stepNorm <= 1e-7 * Math.sqrt(this.cost);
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
