import type { Columns } from "@curvesmith/core";
import { dot } from "@curvesmith/numerics";
import { type Block, blocksOf, toResiduals, valueAndJacobian, weigh } from "../evaluator.js";
import { freeIndices, type Problem } from "../problem.js";
import type { Rows } from "../types.js";
import { Triangle } from "./triangle.js";

/** A sum of squares, as the solver sees it. */
export interface Objective {
  readonly problem: Problem;
  /** The coefficients that the solver moves. */
  readonly free: readonly number[];
  /** The length of the weighted y, which sets the size of rounding errors. */
  readonly magnitude: number;
  /** The sum of squares at `p`, or `Infinity` where there is none. It may improve coefficients that are not `free`. */
  measure(p: Float64Array): number;
  /** The linearised problem at the `p` just measured. Its last columns are those of `free`. */
  linearise(p: Float64Array): Triangle;
}

/** sqrt(sum(w*y²)). */
export function magnitudeOf({ y, weights }: Rows): number {
  if (!weights) return Math.sqrt(dot(y, y));
  let sum = 0;
  for (let i = 0; i < y.length; i++) sum += weights[i] * y[i] * y[i];
  return Math.sqrt(sum);
}

/** The plain sum of squares over any number of rows, in memory that does not grow with them. */
export class SumOfSquares implements Objective {
  readonly free: readonly number[];
  readonly blocks: readonly Block[];
  readonly triangle: Triangle;
  /** How often the model has been evaluated on all rows. */
  evaluations = 0;
  private knownMagnitude = NaN;
  private readonly fullSystem: Columns;
  private readonly lastSystem: Columns;

  constructor(readonly problem: Problem) {
    this.free = freeIndices(problem);
    this.blocks = blocksOf(problem.rows, problem.lower.length);
    this.triangle = new Triangle(this.free.length);
    this.fullSystem = this.systemOf(this.blocks[0]);
    this.lastSystem = this.blocks.length > 1 ? this.systemOf(this.blocks[this.blocks.length - 1]) : this.fullSystem;
  }

  get magnitude(): number {
    if (Number.isNaN(this.knownMagnitude)) this.knownMagnitude = magnitudeOf(this.problem.rows);
    return this.knownMagnitude;
  }

  /** Most trials are accepted, so the Jacobian is taken in the same pass: by QR for as long as that is needed. */
  measure(p: Float64Array, isExact = this.triangle.isExact && this.triangle.leastPivot < 1e-3): number {
    const { triangle } = this;
    triangle.isExact = isExact;
    this.accumulate(p);
    const isFactored = triangle.finish();
    if (!(triangle.sse < Infinity)) return Infinity;
    return isFactored ? triangle.sse : this.measure(p, true);
  }

  linearise(): Triangle {
    return this.triangle;
  }

  /** The sum of squares alone. If `out` is given, it receives the weighted residuals. */
  residuals(p: Float64Array, out?: Float64Array): number {
    let sse = 0;
    this.evaluations++;
    for (const block of this.blocks) {
      this.problem.functions.evaluate(block.x, p, block.value);
      toResiduals(block);
      sse += dot(block.value, block.value);
      out?.set(block.value, block.first);
    }
    return sse;
  }

  /** The weighted columns of the free coefficients on one block, followed by its weighted residuals. */
  system(block: Block, p: Float64Array): Columns {
    valueAndJacobian(this.problem.functions, block.x, p, block.value, block.columns, this.problem.solver);
    toResiduals(block);
    const system = block.value === this.blocks[0].value ? this.fullSystem : this.lastSystem;
    if (block.roots) for (let j = 0; j < this.free.length; j++) weigh(block, system[j]);
    return system;
  }

  private accumulate(p: Float64Array): void {
    this.evaluations++;
    this.triangle.begin();
    for (const block of this.blocks) this.triangle.add(this.system(block, p));
  }

  private systemOf({ columns, value }: Block): Columns {
    const system: Float64Array[] = [];
    for (const j of this.free) system.push(columns[j]);
    system.push(value);
    return system;
  }
}
