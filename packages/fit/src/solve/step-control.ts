import { clear, scratch } from "../problem/scratch.js";
import type { SolverSettings } from "../problem/solver-settings.js";
import type { Subproblem } from "./subproblem.js";

// The usual limits on the ratio of actual to predicted reduction (Nocedal and Wright, Numerical Optimization, algorithm
// 4.1). The factors by which the radius and the damping then change are empirical.
export const poorRatio = 0.25;
export const goodRatio = 0.75;
const initialDamping = 1e-3;
/** What is left of a coefficient's past scale after each step. */
const scaleDecay = 0.5;

/** What tells the three algorithms apart: how far to trust the linearised model. */
export interface StepControl {
  /** Starts afresh, for a new descent. */
  reset(): void;
  /** Called once at each new point. */
  moveTo(subproblem: Subproblem, p: Float64Array): void;
  /** Writes the next step to try. */
  propose(subproblem: Subproblem, step: Float64Array): void;
  /** Takes the ratio of the actual to the predicted reduction for that step; it is negative if the trial failed. */
  update(ratio: number): void;
}

class TrustRegion implements StepControl {
  private radius = NaN;
  private damping = 0;
  private length = 0;
  private readonly scales: Float64Array;

  constructor(count: number) {
    this.scales = scratch(count);
  }

  reset(): void {
    this.radius = NaN;
    this.damping = 0;
    clear(this.scales);
  }

  moveTo(subproblem: Subproblem, p: Float64Array): void {
    const { scales } = this;
    // Moré's scaling, the greatest column norm so far, keeps a coefficient from diverging as its column vanishes. The
    // decay lets it recover from a poor start.
    for (let j = 0; j < scales.length; j++) scales[j] = Math.max(subproblem.norms[j], scaleDecay * scales[j]);
    const newtonNorm = Math.sqrt(subproblem.predictedReduction);
    if (Number.isNaN(this.radius)) this.radius = subproblem.lengthOf(p, scales) || newtonNorm;
    this.radius = Math.max(this.radius, 1e-6 * newtonNorm);
  }

  propose(subproblem: Subproblem, step: Float64Array): void {
    this.damping = subproblem.trustRegionStep(this.radius, this.scales, this.damping, step);
    this.length = subproblem.lengthOf(step, this.scales);
  }

  update(ratio: number): void {
    if (ratio < poorRatio) this.radius = (ratio > 0 ? 0.5 : 0.25) * Math.min(this.length, this.radius);
    else if (ratio > goodRatio) this.radius = Math.max(this.radius, 2.5 * this.length);
  }
}

class LevenbergMarquardt implements StepControl {
  private damping = initialDamping;

  reset(): void {
    this.damping = initialDamping;
  }

  moveTo(): void {
    this.damping = Math.min(Math.max(this.damping, 1e-30), 1e4);
  }

  propose(subproblem: Subproblem, step: Float64Array): void {
    subproblem.dampedStep(this.damping, subproblem.norms, step);
  }

  update(ratio: number): void {
    this.damping *= ratio > goodRatio ? 0.1 : ratio > poorRatio ? 0.5 : ratio > 0 ? 2 : 8;
  }
}

class GaussNewton implements StepControl {
  private stepLength = 1;

  reset(): void {
    this.stepLength = 1;
  }

  moveTo(): void {
    this.stepLength = Math.min(1, 4 * this.stepLength);
  }

  propose({ newton }: Subproblem, step: Float64Array): void {
    for (let j = 0; j < step.length; j++) step[j] = this.stepLength * newton[j];
  }

  update(ratio: number): void {
    if (ratio < 0.1) this.stepLength /= 2;
  }
}

/** The control for an algorithm, on a model with `count` coefficients. */
export function stepControl(algorithm: SolverSettings["algorithm"], count: number): StepControl {
  if (algorithm === "levenberg-marquardt") return new LevenbergMarquardt();
  return algorithm === "gauss-newton" ? new GaussNewton() : new TrustRegion(count);
}
