import { formulaKernels, type ModelKernels, type Reweigher } from "@curvesmith/equations";
import { BlockEvaluator, cachedBlockLength } from "./block-evaluator.js";
import type { EvaluatorFactory } from "./evaluator.js";
import { clear } from "./scratch.js";

/** With more, most of the sums of J'J are spilled from the processor's registers. */
const mostFusedCoefficients = 6;

const wholeGram = /* @__PURE__ */ new Float64Array((mostFusedCoefficients + 1) ** 2);

/** Whether these are all of so many indices, in order. */
function isEvery(indices: readonly number[], count: number): boolean {
  for (let j = 0; j < indices.length; j++) if (indices[j] !== j) return false;
  return indices.length === count;
}

/** Adds the products of the `chosen` of `count` derivatives, and of the residuals, from `wholeGram`. */
function addChosen(count: number, chosen: readonly number[], gram: Float64Array): void {
  const size = chosen.length;
  for (let i = 0; i <= size; i++) {
    const row = i < size ? chosen[i] : count;
    for (let j = i; j <= size; j++) {
      const column = j < size ? chosen[j] : count;
      gram[i * (size + 1) + j] += wholeGram[Math.min(row, column) * (count + 1) + Math.max(row, column)];
    }
  }
}

/** Takes the system of a formula in one loop. Its results are those of `BlockEvaluator`, bit for bit. */
class FusedEvaluator extends BlockEvaluator {
  private model: ModelKernels | false | undefined;

  addSystem(p: Float64Array, free: readonly number[], gram: Float64Array, reweigh?: Reweigher): boolean {
    if (reweigh || free.length === 0) return false;
    const { functions, rows } = this.request;
    const model = (this.model ??= formulaKernels(functions) ?? false);
    if (!model) return false;
    const pass = rows.weights ? model.kernels.weightedFused() : model.kernels.fused();
    if (!pass) return false;
    if (isEvery(free, p.length)) return pass(rows.x, rows.y, rows.weights, model.extend(p), gram);
    if (!pass(rows.x, rows.y, rows.weights, model.extend(p), clear(wholeGram))) return false;
    addChosen(p.length, free, gram);
    return true;
  }
}

/** The evaluator for small fits. A linear model takes too few passes to gain from a loop of its own. */
export const fusedEvaluator: EvaluatorFactory = (request, isOneBlock) => {
  const { coefficients, linear = [] } = request.functions;
  const count = coefficients.length;
  const pays = request.rows.y.length <= cachedBlockLength && count <= mostFusedCoefficients && linear.length < count;
  return pays ? new FusedEvaluator(request, isOneBlock) : new BlockEvaluator(request, isOneBlock);
};
