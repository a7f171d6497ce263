// Several responses are one ordinary fit of their rows in one column, so every estimator, noise and interval serves them.
import { inOwnSpelling, createProblem, type Model, phrase } from "@curvesmith/core";
import { dot } from "@curvesmith/numerics";
import { totalSumOfSquares } from "@curvesmith/stats";
import { type SeriesScatter, withOwnScatter } from "../noise/own-scatter.js";
import type { Observations } from "../problem/observations.js";
import { parameterMap } from "../problem/parameter-map.js";
import { curveAt } from "../problem/problem.js";
import { withScratch } from "../problem/scratch.js";
import { type Estimate, type Task, workingProblem } from "../problem/task.js";
import { isScatterUnstated, type Prepared, withCommonWeight } from "../request/prepare.js";
import { assembleFit, type PooledScale, weightedSample } from "../result/assemble.js";
import { ModelFit } from "../result/model-fit.js";
import { unscaledVariances } from "../result/uncertainty.js";
import { structureWarnings } from "../search/residual-structure.js";
import { estimate, estimateIn } from "../solve/estimate.js";
import { Deviance } from "../solve/objective.js";
import { readResponses, type ResponsesRequest } from "./request.js";
import { responsesResult } from "./result.js";
import type { CommonOptions, ResponseSeries, ResponsesFit } from "./types.js";

/** A request with its estimate, and the weight of each response if those come from their own scatter. */
export interface Solved extends ResponsesRequest {
  readonly found: Estimate;
  readonly weights?: readonly number[];
}

/**
 * The fits that only show the scatter start near their minimum. One that takes more steps than this is following a
 * direction that a small response alone determines, which hardly changes the residuals.
 */
const trialSteps = 10;

/** The entries of a column of the joint rows that belong to response k. */
const partOf = (values: Float64Array, { x }: Observations, k: number) => values.filter((_, i) => x.at(-1)![i] === k);
const total = (values: Float64Array) => values.reduce((sum, value) => sum + value, 0);

function squaredResiduals({ map, working }: Estimate, rows: Observations): Float64Array {
  return curveAt(map.functions, rows, working).map((value, i) => (rows.y[i] - value) ** 2);
}

/** An unweighted request, with one weight for all rows of each response. */
export function weighted({ each, joint }: ResponsesRequest, weights: readonly number[]): ResponsesRequest {
  const rows = { ...joint.task.rows, weights: joint.task.rows.x.at(-1)!.map((k) => weights[k]) };
  return {
    each: each.map((one, k) => withCommonWeight(one, weights[k])),
    joint: {
      ...joint,
      task: { ...joint.task, rows },
      context: { ...joint.context, sample: { ...joint.context.sample, rows } },
    },
  };
}

function solveFrom(
  request: ResponsesRequest,
  { map, working, coefficients }: Estimate,
  settings?: Partial<Task>,
): Solved {
  const task: Task = { ...request.joint.task, search: false, start: [...coefficients], ...settings };
  return { ...request, found: estimateIn(task, map, working) };
}

/** How each response scatters about its curve. */
export function scatterOf({ each, joint, found }: Solved): SeriesScatter[] {
  const { rows } = joint.task;
  const squares = squaredResiduals(found, rows);
  const leverages = unscaledVariances({ estimate: found }, rows.x).map((value, i) => value * (rows.weights?.[i] ?? 1));
  return each.map(({ task: { rows: own } }, k) => ({
    sse: total(partOf(squares, rows, k)),
    dfe: own.y.length - total(partOf(leverages, rows, k)),
    squares: dot(own.y, own.y),
  }));
}

/** The responses may be in any units, and with these weights the search sees the small ones too. */
export function weightsBySize({ each }: ResponsesRequest): number[] {
  return each.map(({ task: { rows } }) => rows.y.length / (totalSumOfSquares(rows.y) || dot(rows.y, rows.y) || 1));
}

/** Solves a request. If it says nothing of the noise, responses whose scatter differs are each weighted by their own. */
function solve(request: ResponsesRequest): Solved {
  const { task } = request.joint;
  if (!isScatterUnstated(request.joint) || request.each.length < 2) return { ...request, found: estimate(task) };
  const start = estimate({ ...weighted(request, weightsBySize(request)).joint.task, skipsWarnings: true });
  const trial = {
    skipsWarnings: true,
    solver: { ...task.solver, maxIter: Math.min(trialSteps, task.solver.maxIter ?? Infinity) },
  };
  const plain = solveFrom(request, start, trial);
  const { result, weights } = withOwnScatter(plain, scatterOf, (each, last) =>
    solveFrom(weighted(request, each), last === plain ? start : last.found, trial),
  );
  return { ...solveFrom(result, result.found), weights };
}

/** The joint estimate as that of each response, with its share of the sum of squares. */
function estimatesOfEach({ each, joint, found }: Solved): Estimate[] {
  const { rows } = weightedSample(joint.context.sample, joint.task.noise, found);
  const { robustWeights, working } = found;
  const { frame } = found.map;
  const terms = squaredResiduals(found, rows).map(
    (square, i) => square * (rows.weights?.[i] ?? 1) * (robustWeights?.[i] ?? 1),
  );
  return each.map(({ task }: Prepared, k) => {
    // In the frame of the joint fit, a response has the same working coefficients.
    const map = parameterMap(task, { ...frame, ranges: frame.ranges.slice(0, -1) }, task.mapStages);
    const sse = found.sse * (total(partOf(terms, rows, k)) / total(terms) || 0);
    const cost = task.noise.varianceFunction
      ? withScratch(() => new Deviance(workingProblem(task, map)).measure(working))
      : sse;
    return { ...found, map, sse, cost, isGlobal: true, robustWeights: robustWeights && partOf(robustWeights, rows, k) };
  });
}

/**
 * Fits a model of several responses to a series for each, which need not have the same x. No start values are needed.
 * Where they do have the same x, `fit` takes them as `{ name: column }`.
 */
export function fitResponses(series: readonly ResponseSeries[], model: Model, options?: CommonOptions): ResponsesFit {
  return assembleResponses(solve(readResponses(series, model, inOwnSpelling(options ?? {}))));
}

/** The whole result. In a global fit its scale is `pooled` over all series. */
export function assembleResponses(solved: Solved, pooled?: PooledScale): ResponsesFit {
  const estimates = estimatesOfEach(solved).map((own, k) => ({
    ...own,
    warnings: [...own.warnings, ...structureWarnings(solved.each[k].task, own)],
  }));
  const ownWarnings = estimates.flatMap(({ warnings }, k) =>
    [...solved.each[k].context.warnings, ...warnings.slice(solved.found.warnings.length)].map(
      ({ code, message, phrase: parts, ...concerns }) =>
        createProblem(code, phrase`In ${solved.each[k].model.dependent!}: ${parts ?? message}`, concerns),
    ),
  );
  const joint = assembleFit(
    solved.joint,
    {
      ...solved.found,
      // The joint fit has no one scatter, so it states the geometric mean of those of the responses.
      ownDeviation: solved.weights?.reduce((mean, weight, _, all) => mean * weight ** (-0.5 / all.length), 1),
      warnings: [...solved.found.warnings, ...ownWarnings],
    },
    pooled,
  );
  const { scale } = ModelFit.recordOf(joint)!;
  const fits = estimates.map((own, k) =>
    assembleFit(solved.each[k], { ...own, ownDeviation: solved.weights && solved.weights[k] ** -0.5 }, scale),
  );
  return responsesResult(joint, fits);
}
