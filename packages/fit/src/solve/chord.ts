// With many coefficients, J'J is most of the cost of a pass, and near the minimum it hardly changes. The chord method keeps
// its factor and renews only J'r. The minimum is where J'r is 0, so it is the same.
import { solveUpperTransposed } from "@curvesmith/numerics";
import type { FitProblem } from "../problem/problem.js";
import { Deviance } from "./objective.js";

/** From this many coefficients on, the passes save more than the one that the covariance then needs. Measured. */
const fewestChordCoefficients = 24;
/** R is kept while the Gauss-Newton step from its point is under this share of the residuals, and its pivots are above this. Empirical. */
const keptWhile = { step: 0.02, pivot: 0.01 };
/** It is given up for good as soon as a step is not this share of the one before, or less. Empirical. */
const leastContraction = 0.1;

/** A deviance that keeps J'J for as long as the steps shrink quickly with it. */
class ChordDeviance extends Deviance {
  /** Whether R is that of an earlier point. */
  private isStale = false;
  private mayKeep = true;
  /** The length of the last Gauss-Newton step, against that of the residuals. */
  private lastStep = Infinity;

  override measure(p: Float64Array, usesQr?: boolean): number {
    if (this.mayKeep && !usesQr && this.lastStep < keptWhile.step) {
      const cost = this.measureResiduals(p);
      const step = this.relativeStep();
      if (cost !== undefined && step < leastContraction * this.lastStep) {
        [this.lastStep, this.isStale] = [step, true];
        return cost;
      }
      this.mayKeep = false;
    }
    const cost = super.measure(p, usesQr);
    const { rFactor } = this;
    const isSound = cost < Infinity && !rFactor.usesQr && rFactor.leastPivot > keptWhile.pivot;
    [this.lastStep, this.isStale] = [isSound ? this.relativeStep() : Infinity, false];
    return cost;
  }

  /** Where QR is needed, many trials fail, and each would cost a factorisation. */
  screen(p: Float64Array): number | undefined {
    return this.rFactor.usesQr ? this.cost(p) : undefined;
  }

  override settle(): boolean {
    this.mayKeep = false;
    return !this.isStale;
  }

  /** `measure` with the R that is there, or `undefined` if the evaluator has no shortcut for that. */
  private measureResiduals(p: Float64Array): number | undefined {
    const { rFactor } = this;
    const { upper, norms, size, stride } = rFactor;
    for (let i = 0; i <= size; i++) upper[i * stride + size] = 0;
    this.total = 0;
    if (!this.addSystem(p, this.free, upper, true)) return undefined;
    this.evaluations++;
    rFactor.sse = upper[size * stride + size];
    const z = Float64Array.from({ length: size }, (_, i) => upper[i * stride + size] / norms[i]);
    solveUpperTransposed(upper, size, z, stride);
    for (let i = 0; i < size; i++) upper[i * stride + size] = z[i];
    return this.problem.noise.varianceFunction ? this.total : rFactor.sse;
  }

  private relativeStep(): number {
    const { upper, size, stride, sse } = this.rFactor;
    let squares = 0;
    for (let i = 0; i < size; i++) squares += upper[i * stride + size] ** 2;
    return Math.sqrt(squares / sse);
  }
}

/** The objective for a descent to full precision. */
export function chordWhereItPays(problem: FitProblem): Deviance {
  return problem.lower.length >= fewestChordCoefficients ? new ChordDeviance(problem) : new Deviance(problem);
}
