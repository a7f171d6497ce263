// Steps for the linearised problem min |z - R u|, on the coefficients that can move. The damped step and the search for
// the damping that meets a radius follow Moré, "The Levenberg-Marquardt algorithm: implementation and theory" (1978).
import type { ModelFunctions } from "@curvesmith/core";
import { solveUpperTransposed } from "@curvesmith/numerics";
import { hasJacobian } from "../problem/block-evaluator.js";
import type { FitProblem } from "../problem/problem.js";
import { copy, scratch } from "../problem/scratch.js";
import type { RFactor } from "./r-factor.js";

/** A column that is nearer than this to the span of the others differs from it only by the error of the Jacobian. */
export function rankTolerance(functions: ModelFunctions): number {
  return hasJacobian(functions) ? 1e-12 : 1e-8;
}

/** A Givens rotation of two rows, from entry `from` to entry `to`, so that the second has 0 at `from`. */
function annihilate(top: Float64Array, at: number, bottom: Float64Array, bottomAt: number, from: number, to: number) {
  const a = top[at + from];
  const b = bottom[bottomAt + from];
  const length = Math.sqrt(a * a + b * b);
  if (b === 0 || length === 0) return;
  const cos = a / length;
  const sin = b / length;
  for (let k = from; k <= to; k++) {
    const upper = top[at + k];
    top[at + k] = cos * upper + sin * bottom[bottomAt + k];
    bottom[bottomAt + k] = cos * bottom[bottomAt + k] - sin * upper;
  }
}

/** Steps are vectors over all of the model's coefficients, with 0 for each that stays. */
export class Subproblem {
  /** The reduction in the sum of squares that the Gauss-Newton step predicts. */
  predictedReduction = 0;
  /** The Gauss-Newton step. */
  readonly newton: Float64Array;
  /** The length of each coefficient's column. */
  readonly norms: Float64Array;
  /** The count of coefficients that can move. */
  size = 0;
  private readonly stride: number;
  private readonly moving: number[];
  private readonly upper: Float64Array;
  private readonly damped: Float64Array;
  private readonly work: Float64Array;
  private readonly tolerance: number;

  constructor(
    private readonly problem: FitProblem,
    private readonly free: readonly number[],
  ) {
    this.stride = free.length + 1;
    this.moving = free.slice();
    this.upper = scratch(free.length * this.stride);
    this.damped = scratch(free.length * this.stride);
    this.work = scratch(this.stride);
    this.newton = scratch(problem.lower.length);
    this.norms = scratch(problem.lower.length);
    this.tolerance = rankTolerance(problem.functions);
  }

  /** Takes the last columns of R, less those with an active bound at `p` and those that depend linearly on others. */
  load(rFactor: RFactor, p: Float64Array): void {
    const { free, upper, stride, moving, norms } = this;
    const size = (this.size = free.length);
    const { upper: source, stride: sourceStride } = rFactor;
    const skipped = rFactor.size - size;
    const { lower: least, upper: most } = this.problem;
    let isPlain = rFactor.leastPivot > this.tolerance;
    // Nothing reads what lies below the diagonal.
    for (let i = 0; i < size; i++) {
      const k = (moving[i] = free[i]);
      norms[k] = rFactor.norms[skipped + i];
      if (!(p[k] > least[k] && p[k] < most[k])) isPlain = false;
      const from = (skipped + i) * sourceStride + skipped;
      for (let j = i; j <= size; j++) upper[i * stride + j] = source[from + j];
    }
    this.predictedReduction = isPlain ? this.solve(upper, this.newton) : this.solveWithoutBlocked(p);
  }

  private solveWithoutBlocked(p: Float64Array): number {
    const { upper, stride, moving, newton } = this;
    for (let j = this.size - 1; j >= 0; j--) if (this.isBlocked(moving[j], this.gradient(j), p)) this.drop(j);
    for (let j = 0; j < this.size; j++) if (!(Math.abs(upper[j * stride + j]) > this.tolerance)) this.drop(j--);
    for (;;) {
      const reduction = this.solve(upper, newton);
      let blocked = this.size - 1;
      while (blocked >= 0 && !this.isBlocked(moving[blocked], newton[moving[blocked]], p)) blocked--;
      if (blocked < 0) return reduction;
      this.drop(blocked);
    }
  }

  /** The greatest cosine between the residuals and a column that can move, times the length of the residuals. */
  get gradientNorm(): number {
    let greatest = 0;
    for (let j = 0; j < this.size; j++) greatest = Math.max(greatest, Math.abs(this.gradient(j)));
    return greatest;
  }

  /** Whether every free coefficient can move. */
  get isWhole(): boolean {
    return this.size === this.free.length;
  }

  /** The reduction in the sum of squares that the linearised model predicts for a step. */
  reductionOf(step: Float64Array): number {
    let reduction = 0;
    for (let i = 0; i < this.size; i++) {
      const moved = this.image(i, step);
      reduction += moved * (2 * this.target(i) - moved);
    }
    return reduction;
  }

  /** The inner product of the changes that two steps make to the curve. */
  product(first: Float64Array, second: Float64Array): number {
    let sum = 0;
    for (let i = 0; i < this.size; i++) sum += this.image(i, first) * this.image(i, second);
    return sum;
  }

  /** Writes the step that minimises |z - R u|² + damping*|scales*step|². */
  dampedStep(damping: number, scales: Float64Array, step: Float64Array): void {
    const { damped, work, size, stride, moving } = this;
    damped.set(this.upper);
    for (let j = 0; j < size; j++) {
      for (let k = j; k <= size; k++) work[k] = 0;
      work[j] = Math.min((Math.sqrt(damping) * scales[moving[j]]) / this.norms[moving[j]], 1e100);
      for (let k = j; k < size; k++) annihilate(damped, k * stride, work, 0, k, size);
    }
    this.solve(damped, step);
  }

  /** Writes the best step with |scales*step| about `radius` at most, and returns its damping. */
  trustRegionStep(radius: number, scales: Float64Array, lastDamping: number, step: Float64Array): number {
    copy(this.newton, step);
    let length = this.lengthOf(step, scales);
    if (length <= 1.1 * radius) return 0;
    let least = this.correction(this.upper, scales, step, length, radius) || 0;
    let most = (Math.sqrt(this.size) * this.gradientNorm) / radius;
    let damping = lastDamping;
    for (let attempt = 0; ; attempt++) {
      if (!(damping >= least && damping <= most && damping > 0)) {
        damping = attempt === 0 && least > 0 ? least : Math.max(1e-3 * most, Math.sqrt(least * most));
      }
      this.dampedStep(damping, scales, step);
      length = this.lengthOf(step, scales);
      if (Math.abs(length - radius) <= 0.2 * radius || attempt === 9) return damping;
      if (length > radius) least = damping;
      else most = damping;
      damping = Math.max(least, damping + this.correction(this.damped, scales, step, length, radius));
    }
  }

  /** |scales*step|. */
  lengthOf(step: Float64Array, scales: Float64Array): number {
    let squares = 0;
    for (let i = 0; i < this.free.length; i++) {
      const scaled = scales[this.free[i]] * step[this.free[i]];
      squares += scaled * scaled;
    }
    return Math.sqrt(squares);
  }

  /** Newton's correction to the damping, on 1/length = 1/radius, which is nearly linear. */
  private correction(factor: Float64Array, scales: Float64Array, step: Float64Array, length: number, radius: number) {
    const { work, size, moving } = this;
    for (let i = 0; i < size; i++) {
      const j = moving[i];
      work[i] = (scales[j] / this.norms[j]) * ((scales[j] * step[j]) / length);
    }
    solveUpperTransposed(factor, size, work, this.stride);
    let squares = 0;
    for (let i = 0; i < size; i++) squares += work[i] * work[i];
    return (length - radius) / radius / squares;
  }

  /** Entry j of R'z. */
  private gradient(j: number): number {
    const { upper, stride, size } = this;
    let sum = 0;
    for (let i = 0; i <= j; i++) sum += upper[i * stride + j] * upper[i * stride + size];
    return sum;
  }

  private isBlocked(j: number, direction: number, p: Float64Array): boolean {
    return direction > 0 ? p[j] >= this.problem.upper[j] : direction < 0 && p[j] <= this.problem.lower[j];
  }

  /** An entry of R times the scaled step: of the change that the step makes to the curve, in an orthonormal basis. */
  image(row: number, step: Float64Array): number {
    const { upper, moving, norms } = this;
    let sum = 0;
    for (let j = row; j < this.size; j++) sum += upper[row * this.stride + j] * (norms[moving[j]] * step[moving[j]]);
    return sum;
  }

  /** An entry of z, which is the image of the Gauss-Newton step. */
  target(row: number): number {
    return this.upper[row * this.stride + this.size];
  }

  /** Writes the solution of a triangular system, and returns the squared length of its last column. */
  private solve(factor: Float64Array, step: Float64Array): number {
    const { work, size, stride, moving, norms } = this;
    if (size < step.length) for (let j = 0; j < step.length; j++) step[j] = 0;
    let squares = 0;
    for (let i = size - 1; i >= 0; i--) {
      const row = i * stride;
      let sum = factor[row + size];
      squares += sum * sum;
      for (let j = i + 1; j < size; j++) sum -= factor[row + j] * work[j];
      step[moving[i]] = (work[i] = sum / factor[row + i]) / norms[moving[i]];
    }
    return squares;
  }

  /** Removes a column, and makes the rest upper triangular again. */
  private drop(column: number): void {
    const { upper, stride, moving } = this;
    const size = --this.size;
    for (let i = 0; i <= size; i++)
      for (let j = column; j <= size; j++) upper[i * stride + j] = upper[i * stride + j + 1];
    for (let j = column; j < size; j++) {
      moving[j] = moving[j + 1];
      annihilate(upper, j * stride, upper, (j + 1) * stride, j, size);
    }
  }
}
