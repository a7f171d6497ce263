// Variable projection: for each trial of the nonlinear coefficients the linear ones are solved exactly, so the solver
// works in fewer dimensions, on a better-conditioned problem. Golub and Pereyra, SIAM J. Numer. Anal. 10 (1973), with the
// Jacobian of Kaufman, BIT 15 (1975), which is the last block of the full problem's R when linear columns come first.
import { type Columns, mapList } from "@curvesmith/core";
import { addMultiple, dot } from "@curvesmith/numerics";
import { hasJacobian } from "../problem/block-evaluator.js";
import { freeIndices } from "../problem/box.js";
import { type Block, type Evaluator, toResiduals, weigh } from "../problem/evaluator.js";
import { magnitudeOf } from "../problem/observations.js";
import type { FitProblem } from "../problem/problem.js";
import { isLinearIn, linearIndices } from "../problem/roles.js";
import { copy, lasting, scratch, scratchColumns, scratchDepth } from "../problem/scratch.js";
import type { Objective } from "./objective.js";
import { RFactor } from "./r-factor.js";
import { Subproblem } from "./subproblem.js";

/** For `work`: a call costs as much as this many rows, and differences this many exact Jacobians. Empirical. */
const overheadRows = 30;
const differencesCost = 8;

function isSame(a: Float64Array, b: Float64Array): boolean {
  for (let j = 0; j < a.length; j++) if (a[j] !== b[j]) return false;
  return true;
}

/**
 * The sum of squares as a function of the nonlinear coefficients alone, for a problem of weighted least squares. It holds
 * the columns of all its rows at once.
 */
export class VariableProjection implements Objective {
  readonly free: readonly number[];
  /** The linear coefficients that are not fixed. */
  readonly linear: readonly number[];
  readonly magnitude: number;
  /** After `measure`, its `value` holds the weighted residuals, and the `linear` columns the weighted basis. */
  readonly block: Block;
  /** The `linear` coefficients, and then the `free` ones. */
  readonly order: readonly number[];
  /** What `linearise` last gave, with its columns in that `order`. */
  readonly fullFactor: RFactor;
  /** Rows times columns evaluated so far: a measure of time that is the same on every machine. */
  work = 0;
  /** Every linear coefficient, fixed or not, in the order of the model's `linear`. */
  private readonly declared: readonly number[];
  private readonly evaluator: Evaluator;
  private readonly linearSystem: Columns;
  private readonly linearFactor: RFactor;
  private readonly linearStep: Subproblem;
  private readonly wholeSystem: Columns;
  private readonly origin: Float64Array;
  private readonly linearisedAt: Float64Array;
  private readonly depth = scratchDepth();
  private copies: Columns | undefined;

  constructor(readonly problem: FitProblem) {
    const { functions, rows, lower } = problem;
    const movable = freeIndices(problem);
    this.free = movable.filter((j) => !isLinearIn(functions, j));
    this.linear = movable.filter((j) => isLinearIn(functions, j));
    this.declared = linearIndices(functions);
    this.magnitude = magnitudeOf(rows);
    this.evaluator = problem.evaluator(problem, true);
    this.block = this.evaluator.blocks[0];
    const { columns, value } = this.block;

    this.order = [...this.linear, ...this.free];
    this.linearSystem = [...mapList(this.linear, (j) => columns[j]), value];
    this.wholeSystem = [...mapList(this.order, (j) => columns[j]), value];
    this.linearFactor = new RFactor(this.linear.length, this.evaluator.addGram);
    this.linearStep = new Subproblem(problem, this.linear);
    this.fullFactor = new RFactor(movable.length, this.evaluator.addGram);
    this.origin = scratch(lower.length);
    this.linearisedAt = scratch(lower.length);
    this.linearisedAt[0] = NaN;
  }

  measure(p: Float64Array): number {
    const { block, linear, origin } = this;
    const { lower, upper } = this.problem;
    const residuals = block.value;
    this.work += (residuals.length + overheadRows) * (p.length + 1);
    this.evaluateBasis(p);
    for (const j of this.declared) {
      p[j] = origin[j] = Math.min(Math.max(0, lower[j]), upper[j]);
      if (p[j] !== 0) addMultiple(residuals, p[j], block.columns[j]);
    }
    toResiduals(block);
    if (linear.length > 0) {
      for (const j of linear) weigh(block, block.columns[j]);
      if (!this.factor(this.linearFactor, this.linearSystem)) return Infinity;
      this.solveLinear(p);
      for (const j of linear) addMultiple(residuals, origin[j] - p[j], block.columns[j]);
    }
    const sse = dot(residuals, residuals);
    return sse < Infinity ? sse : Infinity;
  }

  /** The sum of squares from the model's own `evaluate`, with the linear coefficients as they are. The block gets its residuals. */
  unprojectedCost(p: Float64Array): number {
    const { block } = this;
    this.evaluator.values(block, p);
    toResiduals(block);
    return dot(block.value, block.value);
  }

  linearise(p: Float64Array): RFactor {
    const { block, problem, fullFactor } = this;
    this.work +=
      (block.value.length + overheadRows) *
      (p.length + 1) *
      (2 + p.length / 8) *
      (hasJacobian(problem.functions) ? 1 : differencesCost);
    if (isSame(p, this.linearisedAt)) return fullFactor;
    copy(p, this.linearisedAt);
    const isOnBound = (j: number) => p[j] === problem.lower[j] || p[j] === problem.upper[j];
    if (!fullFactor.usesQr && !this.linear.some(isOnBound)) {
      fullFactor.begin();
      if (this.evaluator.addSystem?.(p, this.order, fullFactor.upper) && fullFactor.finish()) return fullFactor;
    }
    this.differentiate(p);
    // A linear coefficient on its bound cannot make up for a move of the others.
    for (const j of this.linear) if (isOnBound(j)) block.columns[j].fill(0);
    this.factor(fullFactor, this.wholeSystem);
    return fullFactor;
  }

  /** Writes the weighted residuals and derivatives to the block. */
  differentiate(p: Float64Array): void {
    const { block } = this;
    this.evaluator.jacobian(block, p);
    toResiduals(block);
    for (const j of this.order) weigh(block, block.columns[j]);
  }

  /** Writes the part of the curve without linear coefficients to `value`, and what each multiplies to its column. */
  evaluateBasis(p: Float64Array): void {
    this.evaluator.basis(this.block, p);
  }

  /** Factors a system and leaves its columns as they are. False means that they are not finite. */
  private factor(rFactor: RFactor, system: Columns): boolean {
    rFactor.usesQr = false;
    rFactor.begin();
    rFactor.add(system);
    if (rFactor.finish()) return true;
    if (!(rFactor.sse < Infinity)) return false;
    this.work += system[0].length * system.length * (1 + system.length / 4);
    this.copies ??= lasting(this.depth, () => scratchColumns(this.wholeSystem.length, system[0].length));
    for (let j = 0; j < system.length; j++) this.copies[j].set(system[j]);
    rFactor.usesQr = true;
    rFactor.begin();
    rFactor.add(this.copies.slice(0, system.length));
    return rFactor.finish();
  }

  /** Steps to the minimum, stopping at each bound on the way: Lawson and Hanson's active-set method. */
  private solveLinear(p: Float64Array): void {
    const { linear, linearStep, linearFactor: rFactor } = this;
    const { lower, upper } = this.problem;
    const { newton } = linearStep;
    for (let round = 0; round <= 3 * linear.length; round++) {
      linearStep.load(rFactor, p);
      let share = 1;
      let wasHeld = false;
      for (const j of linear) {
        const room = (newton[j] > 0 ? upper[j] : lower[j]) - p[j];
        if (Math.abs(newton[j]) * share > Math.abs(room)) share = room / newton[j];
        wasHeld ||= newton[j] === 0 && (p[j] === lower[j] || p[j] === upper[j]);
      }
      for (const j of linear)
        p[j] = Math.min(Math.max(p[j] + share * newton[j] * (share < 1 ? 1 + 1e-14 : 1), lower[j]), upper[j]);
      if (share === 1 && (!wasHeld || linearStep.predictedReduction <= 1e-14 * rFactor.sse)) return;
      for (let i = 0; i < linear.length; i++) {
        for (let k = i; k < linear.length; k++) {
          const moved = share * newton[linear[k]] * rFactor.norms[k];
          rFactor.upper[i * rFactor.stride + linear.length] -= rFactor.upper[i * rFactor.stride + k] * moved;
        }
      }
    }
  }
}

/** The most rows times coefficients that variable projection may hold in memory. */
export const projectionLimit = 4e6;
