import { scratch } from "../problem/scratch.js";
import type { SolverSettings } from "../problem/solver-settings.js";
import type { Subproblem } from "./subproblem.js";

/** What tells the three algorithms apart: how far to trust the linearised model. */
export interface StepControl {
  /** Starts afresh, for a new descent. */
  reset(): void;
  /** Called once at each new point. */
  arrive(subproblem: Subproblem, p: Float64Array): void;
  /** Writes the next step to try. */
  propose(subproblem: Subproblem, step: Float64Array): void;
  /** Learns the ratio of the actual to the predicted fall for that step; it is negative if the trial failed. */
  judge(ratio: number): void;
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
    this.scales.fill(0);
  }

  arrive(subproblem: Subproblem, p: Float64Array): void {
    const { scales } = this;
    // A scale that remembers keeps a coefficient from running off as its column fades. One that never forgets would
    // freeze it after a wild start.
    for (let j = 0; j < scales.length; j++) scales[j] = Math.max(subproblem.norms[j], 0.5 * scales[j]);
    const reach = Math.sqrt(subproblem.predictedReduction);
    if (Number.isNaN(this.radius)) this.radius = subproblem.lengthOf(p, scales) || reach;
    this.radius = Math.max(this.radius, 1e-6 * reach);
  }

  propose(subproblem: Subproblem, step: Float64Array): void {
    this.damping = subproblem.boundedStep(this.radius, this.scales, this.damping, step);
    this.length = subproblem.lengthOf(step, this.scales);
  }

  judge(ratio: number): void {
    if (ratio < 0.25) this.radius = (ratio > 0 ? 0.5 : 0.25) * Math.min(this.length, this.radius);
    else if (ratio > 0.75) this.radius = Math.max(this.radius, 2.5 * this.length);
  }
}

class LevenbergMarquardt implements StepControl {
  private damping = 1e-3;

  reset(): void {
    this.damping = 1e-3;
  }

  arrive(): void {
    this.damping = Math.min(Math.max(this.damping, 1e-30), 1e4);
  }

  propose(subproblem: Subproblem, step: Float64Array): void {
    subproblem.dampedStep(this.damping, subproblem.norms, step);
  }

  judge(ratio: number): void {
    this.damping *= ratio > 0.75 ? 0.1 : ratio > 0.25 ? 0.5 : ratio > 0 ? 2 : 8;
  }
}

class GaussNewton implements StepControl {
  private share = 1;

  reset(): void {
    this.share = 1;
  }

  arrive(): void {
    this.share = Math.min(1, 4 * this.share);
  }

  propose({ newton }: Subproblem, step: Float64Array): void {
    for (let j = 0; j < step.length; j++) step[j] = this.share * newton[j];
  }

  judge(ratio: number): void {
    if (ratio < 0.1) this.share /= 2;
  }
}

/** The control for an algorithm, on a model with `count` coefficients. */
export function stepControl(algorithm: SolverSettings["algorithm"], count: number): StepControl {
  if (algorithm === "levenberg-marquardt") return new LevenbergMarquardt();
  return algorithm === "gauss-newton" ? new GaussNewton() : new TrustRegion(count);
}
