import { CurvesmithError, type Fit, type GoodnessOfFit, isPlugin, type Model, type Warning } from "@curvesmith/core";
import { goodnessOfFit, totalSumOfSquares } from "@curvesmith/stats";
import { withRawScatter } from "../estimate/raw-scatter.js";
import type { Estimate } from "../estimate/types.js";
import { finishFit } from "../fit.js";
import { judgedTask } from "../request/prepare.js";
import { levelOf } from "../result/base-fit.js";
import type { ExpressionCompiler } from "../result/record.js";
import { encode } from "../saved/save.js";
import { estimateGlobal } from "./estimate.js";
import { globalReport } from "./report.js";
import { type GlobalRequest, readGlobalRequest } from "./request.js";
import { pooled } from "./series.js";
import type { GlobalFit, GlobalOptions, GlobalSeries } from "./types.js";

export type { GlobalFit, GlobalOptions, GlobalSeries };

function overallGoodness({ prepared, shared }: GlobalRequest, estimates: readonly Estimate[]): GoodnessOfFit {
  const { y, weights } = pooled(prepared.map(judgedTask)).rows;
  let [sse, numparam] = [0, 0];
  estimates.forEach((estimate, k) => {
    sse += estimate.sse;
    numparam += estimate.status.filter((state, j) => state === "free" && (k === 0 || !shared.includes(j))).length;
  });
  return goodnessOfFit(sse, totalSumOfSquares(y, weights), y.length, numparam);
}

/** One warning for each kind, which names the series that have it, so that a plate does not give hundreds. */
function gatherWarnings(fits: readonly Fit[], names: readonly string[], common: readonly Warning[]): Warning[] {
  const kinds = new Map<string, { message: string; series: string[] }>();
  fits.forEach(({ warnings }, k) => {
    for (const { code, message } of warnings.filter((warning) => !common.includes(warning))) {
      if (!kinds.has(code)) kinds.set(code, { message, series: [] });
      kinds.get(code)!.series.push(names[k]);
    }
  });
  const gathered = Array.from(kinds, ([code, { message, series }]) => {
    const [first, ...others] = new Set(series);
    const more = others.length > 5 ? ` and ${others.length - 5} more` : "";
    const likewise = others.length ? ` Likewise in ${others.slice(0, 5).join(", ")}${more}.` : "";
    return { code, message: `In ${first}: ${message}${likewise}` };
  });
  return [...common, ...gathered];
}

/** `fitGlobal`, with what lets each fit's `derived` take text. */
export function fitGlobalWith(
  compile: ExpressionCompiler | undefined,
  series: readonly GlobalSeries[],
  model: Model,
  options: GlobalOptions,
): GlobalFit {
  if (!isPlugin(model) || model.kind !== "model") {
    throw new CurvesmithError(
      "unsupported",
      "fitGlobal needs a model with coefficients to share, which an interpolant lacks. To give a name or an equation, use the toolbox's fitGlobal.",
    );
  }
  const request = readGlobalRequest(series, model, options);
  const { names, prepared } = request;
  const { estimates: joint, warnings: aboutShared } = estimateGlobal(request);
  const estimates = joint.map((estimate, k) => withRawScatter(prepared[k], estimate));
  const gof = overallGoodness(request, estimates);
  const scale = { variance: gof.rmse ** 2, dfe: gof.dfe };
  const fits = estimates.map((estimate, k) =>
    finishFit(
      prepared[k],
      { ...estimate, warnings: [...aboutShared, ...estimate.warnings] },
      { pooled: scale, compile },
    ),
  );
  const sharedNames = new Set(options.shared);
  const sharedOf = <Value>(all: Readonly<Record<string, Value>>): Record<string, Value> =>
    Object.fromEntries(Object.entries(all).filter(([name]) => sharedNames.has(name)));
  const summary = {
    shared: sharedOf(fits[0].coefficients),
    standardErrors: sharedOf(fits[0].standardErrors),
    gof,
    warnings: gatherWarnings(fits, names, [...(model.warnings ?? []), ...aboutShared]),
    names,
  };
  const result: GlobalFit = {
    ...summary,
    fits,
    confint: (level) => sharedOf(fits[0].confint(level)),
    toString: (settings) => globalReport(result, levelOf("toString", settings)),
    toJSON: () => ({
      format: "curvesmith-global-fit",
      version: 1,
      ...(encode(summary) as typeof summary),
      fits: fits.map((fit) => fit.toJSON()),
    }),
  };
  return result;
}

/**
 * Fits one model to several series at once, with the `shared` coefficients common to all and the rest free in each. No
 * start values are needed.
 */
export function fitGlobal(series: readonly GlobalSeries[], model: Model, options: GlobalOptions): GlobalFit {
  return fitGlobalWith(undefined, series, model, options);
}
