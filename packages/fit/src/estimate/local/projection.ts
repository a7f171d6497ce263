// Variable projection: for each trial of the nonlinear coefficients the linear ones are solved exactly, so the solver
// walks in fewer dimensions and along straighter valleys. Golub and Pereyra, SIAM J. Numer. Anal. 10 (1973), with the
// Jacobian of Kaufman, BIT 15 (1975), which is the last block of the full problem's R when linear columns come first.
import type { Columns } from "@curvesmith/core";
import { mapList } from "@curvesmith/core/internal";
import { dot } from "@curvesmith/numerics";
import { type Block, blocksOf, hasJacobian, toResiduals, valueAndJacobian, weigh } from "../evaluator.js";
import { freeIndices, isLinearIn, type Problem } from "../problem.js";
import { scratch, scratchColumns } from "../scratch.js";
import { magnitudeOf, type Objective } from "./objective.js";
import { Subproblem } from "./subproblem.js";
import { Triangle } from "./triangle.js";

/** The sum of squares as a function of the nonlinear coefficients alone. It holds all of its rows' columns at once. */
export class Projection implements Objective {
  readonly free: readonly number[];
  /** The linear coefficients that are not fixed. */
  readonly linear: readonly number[];
  readonly magnitude: number;
  /** After `measure`, its `value` holds the weighted residuals, and the `linear` columns the weighted basis. */
  readonly block: Block;
  /** What `linearise` last gave: the `linear` columns, and then the `free` ones. */
  readonly wholeTriangle: Triangle;
  /** Rows times columns evaluated so far: a measure of time that is the same on every machine. */
  work = 0;
  /** Every linear coefficient, fixed or not, in the order of the model's `linear`. */
  private readonly declared: readonly number[];
  private readonly basis: Columns;
  private readonly linearSystem: Columns;
  private readonly linearTriangle: Triangle;
  private readonly linearStep: Subproblem;
  private readonly wholeSystem: Columns;
  private readonly origin: Float64Array;
  private copies: Columns | undefined;

  constructor(readonly problem: Problem) {
    const { functions, rows, lower } = problem;
    const movable = freeIndices(problem);
    this.free = movable.filter((j) => !isLinearIn(functions, j));
    this.linear = movable.filter((j) => isLinearIn(functions, j));
    this.declared = mapList(functions.linear ?? [], (name) => functions.coefficients.indexOf(name));
    this.magnitude = magnitudeOf(rows);
    this.block = blocksOf(rows, lower.length, rows.y.length)[0];
    const { columns, value } = this.block;
    this.basis = mapList(this.declared, (j) => columns[j]);
    this.linearSystem = [...mapList(this.linear, (j) => columns[j]), value];
    this.wholeSystem = [...mapList(this.linear, (j) => columns[j]), ...mapList(this.free, (j) => columns[j]), value];
    this.linearTriangle = new Triangle(this.linear.length);
    this.linearStep = new Subproblem(problem, this.linear);
    this.wholeTriangle = new Triangle(movable.length);
    this.origin = scratch(lower.length);
  }

  measure(p: Float64Array): number {
    const { block, linear, origin } = this;
    const { lower, upper } = this.problem;
    const residuals = block.value;
    this.work += (residuals.length + 30) * (p.length + 1);
    this.evaluateBasis(p);
    for (const j of this.declared) {
      p[j] = origin[j] = Math.min(Math.max(0, lower[j]), upper[j]);
      if (p[j] !== 0) addMultiple(residuals, p[j], block.columns[j]);
    }
    toResiduals(block);
    if (linear.length > 0) {
      for (const j of linear) weigh(block, block.columns[j]);
      if (!this.factor(this.linearTriangle, this.linearSystem)) return Infinity;
      this.solveLinear(p);
      for (const j of linear) addMultiple(residuals, origin[j] - p[j], block.columns[j]);
    }
    const sse = dot(residuals, residuals);
    return sse < Infinity ? sse : Infinity;
  }

  /** The sum of squares from the model's own `evaluate`, with the linear coefficients as they are. */
  measureWhole(p: Float64Array): number {
    const { block } = this;
    this.problem.functions.evaluate(block.x, p, block.value);
    toResiduals(block);
    return dot(block.value, block.value);
  }

  linearise(p: Float64Array): Triangle {
    const { block, problem } = this;
    this.work +=
      (block.value.length + 30) * (p.length + 1) * (2 + p.length / 8) * (hasJacobian(problem.functions) ? 1 : 8);
    valueAndJacobian(problem.functions, block.x, p, block.value, block.columns, problem.solver);
    toResiduals(block);
    for (const j of this.free) weigh(block, block.columns[j]);
    for (const j of this.linear) {
      // A linear coefficient on its bound cannot make up for a move of the others.
      if (p[j] === problem.lower[j] || p[j] === problem.upper[j]) block.columns[j].fill(0);
      else weigh(block, block.columns[j]);
    }
    this.factor(this.wholeTriangle, this.wholeSystem);
    return this.wholeTriangle;
  }

  /** Writes the part of the curve without linear coefficients to `value`, and what each multiplies to its column. */
  evaluateBasis(p: Float64Array): void {
    const { functions, solver } = this.problem;
    const { x, value, columns } = this.block;
    if (this.declared.length === 0) return functions.evaluate(x, p, value);
    for (const j of this.declared) p[j] = 0;
    if (functions.basis) return functions.basis(x, p, value, this.basis);
    if (hasJacobian(functions)) return valueAndJacobian(functions, x, p, value, columns, solver);

    functions.evaluate(x, p, value);
    // A step as large as the rest of the curve loses no digits to it.
    const unit = Math.sqrt(dot(value, value)) || 1;
    for (const j of this.declared) {
      const column = columns[j];
      p[j] = unit;
      functions.evaluate(x, p, column);
      p[j] = 0;
      for (let i = 0; i < column.length; i++) column[i] = (column[i] - value[i]) / unit;
    }
  }

  /** Factors a system and leaves its columns as they are. False means that they are not finite. */
  private factor(triangle: Triangle, system: Columns): boolean {
    triangle.isExact = false;
    triangle.begin();
    triangle.add(system);
    if (triangle.finish()) return true;
    if (!(triangle.sse < Infinity)) return false;
    this.work += system[0].length * system.length * (1 + system.length / 4);
    this.copies ??= scratchColumns(this.wholeSystem.length, system[0].length);
    for (let j = 0; j < system.length; j++) this.copies[j].set(system[j]);
    triangle.isExact = true;
    triangle.begin();
    triangle.add(this.copies.slice(0, system.length));
    return triangle.finish();
  }

  /** Steps to the minimum, stopping at each bound on the way: Lawson and Hanson's active-set method. */
  private solveLinear(p: Float64Array): void {
    const { linear, linearStep, linearTriangle: triangle } = this;
    const { lower, upper } = this.problem;
    const { newton } = linearStep;
    for (let round = 0; round <= 3 * linear.length; round++) {
      linearStep.load(triangle, p);
      let share = 1;
      let wasHeld = false;
      for (const j of linear) {
        const room = (newton[j] > 0 ? upper[j] : lower[j]) - p[j];
        if (Math.abs(newton[j]) * share > Math.abs(room)) share = room / newton[j];
        wasHeld ||= newton[j] === 0 && (p[j] === lower[j] || p[j] === upper[j]);
      }
      for (const j of linear)
        p[j] = Math.min(Math.max(p[j] + share * newton[j] * (share < 1 ? 1 + 1e-14 : 1), lower[j]), upper[j]);
      if (share === 1 && (!wasHeld || linearStep.attainable <= 1e-14 * triangle.sse)) return;
      for (let i = 0; i < linear.length; i++) {
        for (let k = i; k < linear.length; k++) {
          const moved = share * newton[linear[k]] * triangle.norms[k];
          triangle.upper[i * triangle.stride + linear.length] -= triangle.upper[i * triangle.stride + k] * moved;
        }
      }
    }
  }
}

function addMultiple(target: Float64Array, factor: number, column: Float64Array): void {
  for (let i = 0; i < target.length; i++) target[i] += factor * column[i];
}
