import type { Columns } from "@curvesmith/core";
import type { Reweigher } from "@curvesmith/equations";
import { dot } from "@curvesmith/numerics";
import { freeIndices } from "../problem/box.js";
import { type Block, type Evaluator, toResiduals, weigh } from "../problem/evaluator.js";
import { magnitudeOf } from "../problem/observations.js";
import { asWeightedLeastSquares, type FitProblem } from "../problem/problem.js";
import { RFactor } from "./r-factor.js";

/** A cost that is locally a sum of squares, as the solver sees it. */
export interface Objective {
  readonly problem: FitProblem;
  /** The coefficients that the solver moves. */
  readonly free: readonly number[];
  /** The length of the weighted y, which sets the size of rounding errors. */
  readonly magnitude: number;
  /** The cost at `p`, or `Infinity` where there is none. It may improve coefficients that are not `free`. */
  measure(p: Float64Array): number;
  /** The cost alone, if that is so much cheaper than `measure` that it pays to see first whether a trial fails. */
  screen?(p: Float64Array): number | undefined;
  /** The linearised problem at the `p` just measured. Its last columns are those of `free`. */
  linearise(p: Float64Array): RFactor;
}

/** After QR, J'J is tried again above this pivot. The gap to `leastGramPivot` keeps the two from alternating. */
const gramAgainPivot = 1e-3;

/** No coefficients, and the J'J of their system, which is r'r alone. */
const none: readonly number[] = [];
const squares = /* @__PURE__ */ new Float64Array(1);

/** The deviance over any number of rows, in memory that does not grow with them. Under normal noise it is sum(w r²). */
export class Deviance implements Objective {
  readonly free: readonly number[];
  readonly rFactor: RFactor;
  /** How often the model has been evaluated on all rows. */
  evaluations = 0;
  private knownMagnitude = NaN;
  /** The running total of a variance function's deviance. */
  protected total = 0;
  private readonly evaluator: Evaluator;
  /** From the curve on some rows, sets their working weights and adds their deviance to the total. */
  private readonly reweigh: Reweigher | undefined;
  /** The system in the buffers that were last used. */
  private lastSystem: Columns | undefined;

  constructor(readonly problem: FitProblem) {
    this.free = freeIndices(problem);
    this.evaluator = problem.evaluator(problem, problem.noise.whiten !== undefined);
    this.rFactor = new RFactor(this.free.length, this.evaluator.addGram);
    const { varianceFunction } = problem.noise;
    this.reweigh =
      varianceFunction &&
      ((first, y, value, roots) => {
        const weights = problem.rows.weights?.subarray(first, first + y.length);
        this.total += varianceFunction.reweight(y, value, weights, roots);
      });
  }

  get blocks(): readonly Block[] {
    return this.evaluator.blocks;
  }

  get magnitude(): number {
    if (Number.isNaN(this.knownMagnitude)) this.knownMagnitude = magnitudeOf(asWeightedLeastSquares(this.problem).rows);
    return this.knownMagnitude;
  }

  /** Most trials are accepted, so the Jacobian is taken in the same pass: by QR for as long as that is needed. */
  measure(p: Float64Array, usesQr = this.rFactor.usesQr && this.rFactor.leastPivot < gramAgainPivot): number {
    const { rFactor } = this;
    rFactor.usesQr = usesQr;
    this.accumulate(p);
    const isFactored = rFactor.finish();
    if (!(rFactor.sse + this.total < Infinity)) return Infinity;
    if (!isFactored) return this.measure(p, true);
    return this.problem.noise.varianceFunction ? this.total : rFactor.sse;
  }

  linearise(): RFactor {
    return this.rFactor;
  }

  /** Ends any approximation of J'J, and says whether R is exact at the point last measured. */
  settle(): boolean {
    return true;
  }

  /** The deviance alone, with no Jacobian. */
  cost(p: Float64Array): number {
    const sse = this.residuals(p);
    return this.problem.noise.varianceFunction ? this.total : sse;
  }

  /** The sum of the squared working residuals, which `out` receives if it is given. */
  residuals(p: Float64Array, out?: Float64Array): number {
    let sse = 0;
    this.evaluations++;
    this.total = 0;
    if (!out && this.addSystem(p, none, squares.fill(0))) return squares[0];
    for (const block of this.blocks) {
      this.evaluator.values(block, p);
      this.toWorkingResiduals(block);
      sse += dot(block.value, block.value);
      out?.set(block.value, block.first);
    }
    return sse;
  }

  /** The weighted columns of the free coefficients on one block, followed by its working residuals. */
  system(block: Block, p: Float64Array): Columns {
    const { whiten } = this.problem.noise;
    this.evaluator.jacobian(block, p);
    this.toWorkingResiduals(block);
    const system = this.systemOf(block);
    if (block.roots) for (let j = 0; j < this.free.length; j++) weigh(block, system[j]);
    if (whiten) for (let j = 0; j < this.free.length; j++) whiten(system[j]);
    return system;
  }

  private accumulate(p: Float64Array): void {
    this.evaluations++;
    this.total = 0;
    const { rFactor } = this;
    rFactor.begin();
    if (!rFactor.usesQr && this.addSystem(p, this.free, rFactor.upper)) return;
    for (const block of this.blocks) rFactor.add(this.system(block, p));
  }

  /** The evaluator's shortcut, which is for independent rows. */
  protected addSystem(p: Float64Array, free: readonly number[], gram: Float64Array, isLastColumnOnly = false): boolean {
    return (
      !this.problem.noise.whiten && this.evaluator.addSystem?.(p, free, gram, this.reweigh, isLastColumnOnly) === true
    );
  }

  private toWorkingResiduals(block: Block): void {
    this.reweigh?.(block.first, block.y, block.value, block.roots!);
    toResiduals(block);
    this.problem.noise.whiten?.(block.value);
  }

  private systemOf({ columns, value }: Block): Columns {
    if (this.lastSystem?.[this.free.length] === value) return this.lastSystem;
    const system: Float64Array[] = [];
    for (const j of this.free) system.push(columns[j]);
    system.push(value);
    return (this.lastSystem = system);
  }
}
