// Collocation at the five Radau points: the L-stable implicit method Radau IIA of order 9 (Hairer and Wanner, Solving
// Ordinary Differential Equations II, IV.5 and IV.8). It is preferred to a Rosenbrock or BDF method for its long steps at
// ten digits, and because the sensitivities then follow from one linear solve, with no second derivatives.
// The error estimate is the polynomial's defect between two nodes, so it covers the values within a step too.
import type { PointFunction } from "../compile/point.js";
import { LuFactor } from "./lu.js";
import { type Flow, interpolate, polynomialTerms, type Stepper } from "./stepper.js";

const nodes = [0.05710419611451768, 0.2768430136381238, 0.5835904323689168, 0.8602401356562195, 1];
const stages = 5;
/** The share of the step at which the defect is taken, and the share over which it is taken to act. */
const defect = { at: 0.43, length: 0.25 };
/** Newton's iteration has converged at this share of the tolerance, and has failed after this many corrections. */
const newton = { share: 0.03, most: 7 };

/** For each node, the polynomial that is 1 there, and 0 at the other nodes and at 0. The constant comes first. */
const cardinal = /* @__PURE__ */ nodes.map((own) =>
  [0, ...nodes].reduce(
    (c, other) => (other === own ? c : [...c, 0].map((value, k) => ((c[k - 1] ?? 0) - other * value) / (own - other))),
    [1],
  ),
);
const valuesAt = (theta: number) => cardinal.map((c) => c.reduce((sum, value, k) => sum + value * theta ** k, 0));
const slopesAt = (theta: number) =>
  cardinal.map((c) => c.reduce((sum, value, k) => sum + k * value * theta ** (k - 1), 0));

export class Radau implements Stepper {
  readonly order = 6;
  readonly cost: number;
  /** Row s gives h times the slope at node s from the increments: the inverse of the Runge-Kutta matrix. */
  private readonly slopes = Float64Array.from(nodes.flatMap(slopesAt));
  private readonly atDefect = { values: valuesAt(defect.at), slopes: slopesAt(defect.at) };
  /** For each node, the components less those at the start, and their rates. */
  private readonly increments: Float64Array[];
  private readonly stageRates: Float64Array[];
  private readonly collocation: LuFactor;
  private readonly filter: LuFactor;
  private readonly right: Float64Array;
  private readonly point: Float64Array;
  private readonly partials: Float64Array;
  /** The linear systems are solved in these units, so that pivoting does not depend on the user's. */
  private readonly units: Float64Array;
  private readonly previous: Float64Array;
  private previousLength = 0;

  constructor(
    private readonly flow: Flow,
    private readonly stateRates: PointFunction,
    private readonly jacobian: PointFunction,
  ) {
    const { size, width } = flow;
    this.increments = nodes.map(() => new Float64Array(width));
    this.stageRates = nodes.map(() => new Float64Array(width));
    this.collocation = new LuFactor(stages * size);
    this.filter = new LuFactor(size);
    this.right = new Float64Array(stages * size);
    this.point = new Float64Array(width);
    this.partials = new Float64Array(size * size);
    this.units = new Float64Array(size);
    this.previous = new Float64Array(polynomialTerms * size);
    this.cost = 150 + (width > size ? 2 : 1) * 6 * size ** 3 + 12 * size * width;
  }

  restart(): void {
    this.previousLength = 0;
  }

  attempt(x: number, h: number): void {
    const { size, y, peak, error, next } = this.flow;
    const { increments, point, units } = this;
    for (let s = 0; s < stages; s++) {
      increments[s].fill(0);
      if (this.previousLength === 0) continue;
      interpolate(this.previous, 0, 1 + (nodes[s] * h) / this.previousLength, size, point);
      for (let i = 0; i < size; i++) increments[s][i] = point[i] - y[i];
    }
    for (let i = 0; i < size; i++) units[i] = peak[i] || 1;
    if (!this.solveStates(x, h)) {
      this.previousLength = 0;
      return void error.fill(NaN);
    }
    for (let i = 0; i < size; i++) next[i] = y[i] + increments[stages - 1][i];
    this.estimateError(x, h);
    if (y.length > size) this.solveSensitivities(x, h);
  }

  accept(h: number, out: Float64Array, offset: number): void {
    const { y, width } = this.flow;
    const { increments, previous } = this;
    for (let i = 0, at = offset; i < width; i++, at += polynomialTerms) {
      out[at] = y[i];
      for (let k = 1; k < polynomialTerms; k++) {
        let sum = 0;
        for (let s = 0; s < stages; s++) sum += cardinal[s][k] * increments[s][i];
        out[at + k] = sum;
      }
    }
    for (let k = 0; k < previous.length; k++) previous[k] = out[offset + k];
    this.previousLength = h;
  }

  /** The components at node s. */
  private stage(s: number): Float64Array {
    const { y, width } = this.flow;
    const { point } = this;
    const increment = this.increments[s];
    for (let i = 0; i < width; i++) point[i] = y[i] + increment[i];
    return point;
  }

  /** Subtracts h df/dy at a point from the diagonal block of a matrix that starts at row `first`. */
  private subtractJacobian(
    x: number,
    at: Float64Array,
    h: number,
    matrix: Float64Array,
    first: number,
    stride: number,
  ) {
    const { size, p } = this.flow;
    const { partials, units } = this;
    this.jacobian(x, at, p, partials);
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < size; j++) {
        const entry = (h * partials[i * size + j] * units[j]) / units[i];
        // A root has an infinite slope at 0, where the iteration can do without it.
        if (Number.isFinite(entry)) matrix[(first + i) * stride + first + j] -= entry;
      }
    }
  }

  private factorAtStages(x: number, h: number): void {
    const { size } = this.flow;
    const matrix = this.collocation.matrix.fill(0);
    const stride = stages * size;
    for (let s = 0; s < stages; s++) {
      for (let t = 0; t < stages; t++)
        for (let i = 0; i < size; i++) matrix[(s * size + i) * stride + t * size + i] = this.slopes[s * stages + t];
      this.subtractJacobian(x + nodes[s] * h, this.stage(s), h, matrix, s * size, stride);
    }
    this.collocation.factor();
  }

  /** One Newton correction of the `size` components from `first`. Returns its largest relative entry. */
  private correct(h: number, first: number): number {
    const { size, y } = this.flow;
    const { increments, stageRates, right, slopes, units } = this;
    for (let s = 0; s < stages; s++) {
      for (let i = 0; i < size; i++) {
        let residual = h * stageRates[s][first + i];
        for (let t = 0; t < stages; t++) residual -= slopes[s * stages + t] * increments[t][first + i];
        right[s * size + i] = residual / units[i];
      }
    }
    this.collocation.solve(right);
    let largest = 0;
    for (let i = 0; i < size; i++) {
      let change = 0;
      for (let s = 0; s < stages; s++) {
        increments[s][first + i] += right[s * size + i] * units[i];
        change = Math.max(change, Math.abs(right[s * size + i] * units[i]));
      }
      const scale = Math.max(Math.abs(y[i]), Math.abs(increments[stages - 1][i]), 1e-3 * this.flow.peak[i]);
      if (change !== 0) largest = Math.max(largest, change / scale);
    }
    return largest;
  }

  private solveStates(x: number, h: number): boolean {
    const { p, tolerance } = this.flow;
    this.factorAtStages(x, h);
    for (let count = 0, before = Infinity; count < newton.most; count++) {
      for (let s = 0; s < stages; s++) this.stateRates(x + nodes[s] * h, this.stage(s), p, this.stageRates[s]);
      const change = this.correct(h, 0);
      const left = count > 0 && change < before / 2 ? (change * change) / (before - change) : change;
      if (left <= newton.share * tolerance) return true;
      // Corrections that have stopped shrinking within the tolerance are rounding errors.
      if (!(change < before)) return change <= tolerance;
      before = change;
    }
    return false;
  }

  /** Their equations are linear, so one correction with the Jacobians of the final stages is exact. */
  private solveSensitivities(x: number, h: number): void {
    const { size, width, rates, p, y, next } = this.flow;
    this.factorAtStages(x, h);
    for (let s = 0; s < stages; s++) rates(x + nodes[s] * h, this.stage(s), p, this.stageRates[s]);
    for (let first = size; first < width; first += size) this.correct(h, first);
    for (let i = size; i < width; i++) next[i] = y[i] + this.increments[stages - 1][i];
  }

  /** The error that the defect makes in an implicit Euler step, which is bounded in the stiff components. */
  private estimateError(x: number, h: number): void {
    const { size, y, p, error } = this.flow;
    const { increments, point, units, filter, atDefect } = this;
    for (let i = 0; i < size; i++) {
      point[i] = y[i];
      for (let s = 0; s < stages; s++) point[i] += atDefect.values[s] * increments[s][i];
    }
    this.stateRates(x + defect.at * h, point, p, error.fill(0));
    filter.matrix.fill(0);
    for (let i = 0; i < size; i++) {
      let residual = h * error[i];
      for (let s = 0; s < stages; s++) residual -= atDefect.slopes[s] * increments[s][i];
      error[i] = residual / units[i];
      filter.matrix[i * size + i] = 1 / defect.length;
    }
    this.subtractJacobian(x + defect.at * h, point, h, filter.matrix, 0, size);
    filter.factor();
    filter.solve(error);
    for (let i = 0; i < size; i++) error[i] *= units[i];
  }
}
