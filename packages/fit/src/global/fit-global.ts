import {
  createProblem,
  CurvesmithError,
  type Fit,
  type GoodnessOfFit,
  isPlugin,
  listed,
  mention,
  type Model,
  phrase,
  type Warning,
} from "@curvesmith/core";
import { chiSquareTest, goodnessOfFit, totalSumOfSquares } from "@curvesmith/stats";
import { withRawScatter } from "../estimator/raw-scatter.js";
import type { Estimate } from "../problem/task.js";
import { judgedTask, type Prepared } from "../request/prepare.js";
import { assembleResponses } from "../responses/fit-responses.js";
import { assembleFit, weightedSample } from "../result/assemble.js";
import { likelihoodOf } from "../result/goodness.js";
import { checkDirections } from "./directions.js";
import { type GlobalRequest, readGlobalRequest } from "./request.js";
import { globalResult } from "./result.js";
import { estimateResponses, estimateWithScatter } from "./scatter.js";
import { pooledTask } from "./series.js";
import type { GlobalData, GlobalFit, GlobalOptions } from "./types.js";

const mostSeriesNamed = 5;

function overallSums({ prepared, shared }: GlobalRequest, estimates: readonly Estimate[]) {
  const { y, weights } = pooledTask(
    prepared.map(({ task, context }, k) => ({
      ...task,
      rows: weightedSample(context.sample, task.noise, estimates[k]).rows,
    })),
  ).rows;
  let [sse, numparam] = [0, 0];
  estimates.forEach((estimate, k) => {
    sse += estimate.sse;
    numparam += estimate.status.filter((state, j) => state === "free" && (k === 0 || !shared.includes(j))).length;
  });
  return goodnessOfFit(sse, totalSumOfSquares(y, weights), y.length, numparam);
}

function overallGoodness(
  sums: ReturnType<typeof overallSums>,
  prepared: readonly Prepared[],
  fits: readonly Fit[],
): GoodnessOfFit {
  const total = (name: "deviance" | "logLikelihood") => fits.reduce((sum, { gof }) => sum + gof[name], 0);
  const { task } = prepared[0];
  const deviance = total("deviance");
  // One estimated scale serves all rows, so the series' own likelihoods do not add up.
  const likelihood = task.noise.isScaleKnown
    ? { deviance, logLikelihood: total("logLikelihood"), ...chiSquareTest(sums) }
    : likelihoodOf(task, { cost: deviance }, pooledTask(prepared.map(judgedTask)).rows);
  return { ...sums, maxError: fits.reduce((most, { gof }) => Math.max(most, gof.maxError), 0), ...likelihood };
}

/** One warning for each kind, which names the series that have it, so that a plate does not give hundreds. */
function gatherWarnings(fits: readonly Fit[], names: readonly string[], common: readonly Warning[]): Warning[] {
  const kinds = new Map<string, { first: Warning; series: string[] }>();
  fits.forEach(({ warnings }, k) => {
    for (const warning of warnings.filter((own) => !common.includes(own))) {
      if (!kinds.has(warning.code)) kinds.set(warning.code, { first: warning, series: [] });
      kinds.get(warning.code)!.series.push(names[k]);
    }
  });
  const gathered = Array.from(kinds.values(), ({ first: { code, message, phrase: parts, ...concerns }, series }) => {
    const [name, ...others] = new Set(series);
    const likewise = others.length ? ` Likewise in ${listed(others, others.length, mostSeriesNamed)}.` : "";
    return createProblem(code, phrase`In ${name}: ${parts ?? message}${likewise}`, concerns);
  });
  return [...common, ...gathered];
}

/**
 * Fits one model to several series at once, with the `shared` coefficients common to all and the rest free in each. No
 * start values are needed.
 */
export function fitGlobal(series: GlobalData, model: Model, options: GlobalOptions): GlobalFit {
  if (!isPlugin(model) || model.kind !== "model") {
    throw new CurvesmithError(
      "unsupported",
      phrase`${mention.call("fitGlobal")} needs a model with coefficients to share, which an interpolant lacks. To give a name or an equation, use the toolbox's.`,
    );
  }
  const request = readGlobalRequest(series, model, options);
  const { names } = request;
  const together = request.responses && estimateResponses(request, request.responses);
  const { prepared, estimates: joint, warnings: aboutShared } = together ?? estimateWithScatter(request);
  const estimates = joint.map((estimate, k) => withRawScatter(prepared[k], estimate));
  const sums = overallSums({ ...request, prepared }, estimates);
  const scale = { variance: sums.rmse ** 2, dfe: sums.dfe };
  const found = estimates.map((estimate) => ({ ...estimate, warnings: [...aboutShared, ...estimate.warnings] }));
  const responses = together?.solved.map((one, k) => assembleResponses({ ...one, found: found[k] }, scale));
  const fits = responses?.map((one) => one.joint) ?? found.map((one, k) => assembleFit(prepared[k], one, scale));
  checkDirections(model, request.shared, fits, names, scale.variance);
  const warnings = gatherWarnings(fits, names, [...(model.warnings ?? []), ...aboutShared]);
  return globalResult(fits, options.shared, { gof: overallGoodness(sums, prepared, fits), warnings, names }, responses);
}
