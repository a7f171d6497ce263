// Near a minimum with residuals, each Gauss-Newton step is a fixed matrix times the one before, so each gains the same few
// digits. The last two steps show what that matrix does along them, and the next step is corrected for it: Anderson, J. ACM 12
// (1965), with a depth of 2. Lengths are those of the change in the curve, in which the matrix is symmetric.
import { scratch } from "../problem/scratch.js";
import type { Subproblem } from "./subproblem.js";

/** Two changes whose angle has a squared sine below this are taken as one. */
const leastSquaredSine = 1e-6;
/** A correction above this share of the step comes of rounding, or of convergence that is not steady. Empirical. */
const largestCorrection = 0.5;

/** Remembers the last two steps of a solve, and improves the next from them. */
export class Acceleration {
  /** How many of the last steps were between points at which every coefficient could move, or -1 if the last point is not one. */
  private count = 0;
  /** The last two steps, the latest first, and how each changed the Gauss-Newton step. */
  private step: Float64Array;
  private change: Float64Array;
  private olderStep: Float64Array;
  private olderChange: Float64Array;
  private readonly correction: Float64Array;

  constructor(private readonly subproblem: Subproblem) {
    const size = subproblem.newton.length;
    this.step = scratch(size);
    this.change = scratch(size);
    this.olderStep = scratch(size);
    this.olderChange = scratch(size);
    this.correction = scratch(size);
  }

  /** Starts afresh at the point that the subproblem has loaded. */
  forget(): void {
    this.count = this.subproblem.isWhole ? 0 : -1;
  }

  /** Takes in a step, with the Gauss-Newton step at its start. The subproblem has loaded its end. */
  record(taken: Float64Array, before: Float64Array): void {
    const { newton: after, isWhole } = this.subproblem;
    if (!isWhole) return this.forget();
    const { olderStep: step, olderChange: change } = this;
    for (let j = 0; j < taken.length; j++) {
      step[j] = taken[j];
      change[j] = after[j] - before[j];
    }
    this.olderStep = this.step;
    this.olderChange = this.change;
    this.step = step;
    this.change = change;
    this.count++;
  }

  /**
   * Corrects `next`, which is the subproblem's Gauss-Newton step. Returns the share of it that the last steps do not explain, to
   * which its error falls: Evans, Pollock, Rebholz and Xiao, SIAM J. Numer. Anal. 58 (2020).
   */
  correct(next: Float64Array): number {
    if (this.count < 1) return 1;
    const { subproblem, step, change, olderStep, olderChange, correction } = this;
    let aa = 0, ab = 0, bb = 0, an = 0, bn = 0; // prettier-ignore
    for (let i = 0; i < subproblem.size; i++) {
      const a = subproblem.image(i, change);
      const b = this.count > 1 ? subproblem.image(i, olderChange) : 0;
      const n = subproblem.target(i);
      aa += a * a;
      ab += a * b;
      bb += b * b;
      an += a * n;
      bn += b * n;
    }
    // The combination of the changes that is nearest to the next step.
    const apart = bb - (ab / aa) * ab;
    const older = apart > leastSquaredSine * bb ? (bn - (ab / aa) * an) / apart : 0;
    const latest = (an - older * ab) / aa;
    for (let j = 0; j < next.length; j++)
      correction[j] = latest * (step[j] + change[j]) + (older && older * (olderStep[j] + olderChange[j]));
    const { norms } = subproblem;
    if (!(subproblem.lengthOf(correction, norms) < largestCorrection * subproblem.lengthOf(next, norms))) return 1;
    for (let j = 0; j < next.length; j++) next[j] -= correction[j];
    return Math.sqrt(Math.max(1 - (latest * an + older * bn) / subproblem.predictedReduction, leastSquaredSine));
  }
}
