// An unbounded loss limits the pull of an outlier, but not that of its place. A few outliers side by side, or at an end of
// the data, can outweigh all the other rows, and the minimum then follows them however large they are: the breakdown of
// L1 regression at leverage points (Ellis and Morgenthaler, J. Amer. Statist. Assoc. 87, 1992). Such rows are left out.
import { CurvesmithError, gather } from "@curvesmith/core";
import { absoluteSum, extent } from "@curvesmith/numerics";
import { pickRows } from "../problem/observations.js";
import { curveAt, isLinear } from "../problem/problem.js";
import type { Minimum } from "../solve/minimum.js";
import { solveAgain } from "../solve/solve-again.js";
import type { Estimator, EstimatorContext } from "./estimator.js";
import { rowsWithoutFills } from "./fills.js";
import { leavesOnlyNoise } from "./lone-outliers.js";
import { RobustScale } from "./robust-scale.js";

// These are empirical, and were set on runs of 2 to 5 outliers among 40 rows.
/** A row is wild if it lies this many times the range of the others' curve away from it. */
const wildRanges = 2;
/** Wild rows have spoilt a fit if they multiply the others' loss by `ratio + chance/dfe`. On few rows it varies by chance. */
const spoilt = { ratio: 2, chance: 20 };
/** If the curve goes half way to a wild row, it is enough that they add this many robust standard deviations to that loss. */
const followedLoss = 10;
/**
 * Wild rows are a feature of the curve, such as a narrow peak of a slightly other shape, if following them leaves under this share
 * of the loss on all rows, and they lie within this many ranges of the other y. Set on peaks 2 to 8 rows wide.
 */
const feature = { lossShare: 0.5, ranges: 1000 };

/** Whether the rows outside `kept` are wild for the fit `part`, which left them out, and have spoilt the fit `whole`. */
function hasBrokenDown(whole: Minimum, part: Minimum, kept: Uint32Array): boolean {
  const { problem } = whole.objective;
  const { functions, rows } = problem;
  const [own, drawn] = [part, whole].map(({ p }) => curveAt(functions, rows, p));
  const [low, high] = extent(own);
  const apart: number[] = [];
  for (let i = 0, next = 0; i < own.length; i++) {
    if (kept[next] === i) next++;
    else apart.push(i);
  }
  const wild = apart.filter((i) => Math.abs(rows.y[i] - own[i]) > wildRanges * (high - low));
  if (wild.length === 0 || !own.every(Number.isFinite)) return false;
  const [ofPart, ofWhole] = [part, whole].map(({ p }) => {
    const residuals = new Float64Array(rows.y.length);
    whole.objective.residuals(p, residuals);
    return residuals;
  });
  const [lowest, highest] = extent(gather(rows.y, kept));
  // Fill values are all alike, and a linear model has no term that could narrow on a few rows.
  const isFeature =
    !isLinear(problem) &&
    apart.some((i) => rows.y[i] !== rows.y[apart[0]]) &&
    wild.every((i) => Math.abs(rows.y[i] - own[i]) < feature.ranges * (highest - lowest)) &&
    absoluteSum(ofWhole) < feature.lossShare * absoluteSum(ofPart);
  if (isFeature) return false;
  const [least, loss] = [ofPart, ofWhole].map((residuals) => absoluteSum(gather(residuals, kept)));
  if (!(loss > least + followedLoss * part.robustScale!)) return false;
  // A descent towards a fill value may run out of rounds long before it is half way.
  const isFollowed =
    whole.termination.exitflag === 0 || wild.some((i) => (drawn[i] - own[i]) / (rows.y[i] - own[i]) > 0.5);
  return isFollowed || loss > (spoilt.ratio + spoilt.chance / (kept.length - part.objective.free.length)) * least;
}

/** `estimator`, which falls back on the rows without fill values where those break it down. */
export function despiteBreakdown(estimator: Estimator): Estimator {
  function minimiseOn(kept: Uint32Array, { objective: { problem }, p }: Minimum, context: EstimatorContext) {
    const rows = pickRows(problem.rows, kept);
    try {
      return minimise(solveAgain({ ...problem, rows }, context.findStart?.(rows) ?? p), {
        ...context,
        observer: undefined,
      });
    } catch (error) {
      // These rows alone may suit no curve. The fit on all of them stands.
      if (error instanceof CurvesmithError) return undefined;
      throw error;
    }
  }

  function minimise(start: Minimum, context: EstimatorContext): Minimum {
    const whole = estimator.minimise(start, context);
    const { objective, termination } = whole;
    const { rows } = objective.problem;
    const kept = rowsWithoutFills(rows);
    const isInDoubt = kept.length < rows.y.length && kept.length > whole.p.length + 1 && termination.exitflag !== -1;
    if (!isInDoubt || leavesOnlyNoise(rows, new RobustScale(objective, whole.p))) return whole;
    const part = minimiseOn(kept, whole, context);
    if (!part || !hasBrokenDown(whole, part, kept)) return whole;
    const scatter = estimator.scatterAt(objective, part.p);
    const message = `${part.termination.message} Rows far from all the others would have taken over the fit, and have no weight.`;
    return { ...whole, ...scatter, p: part.p, cost: scatter.sse, termination: { ...part.termination, message } };
  }

  return { ...estimator, minimise };
}
