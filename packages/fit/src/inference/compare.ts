import {
  checkOptions,
  type Fit,
  type ReportOptions,
  rule,
  type Saved,
  type Terms,
  wordProblem,
} from "@curvesmith/core";
import { commonRobustScale, criteriaOf, fCdf, type InformationCriteria, pseudoMisfit } from "@curvesmith/stats";
import { workingWeights } from "../noise/noise-model.js";
import { formatNumber, section, tableLines } from "../result/format.js";
import { LeanModelFit } from "../result/lean-model-fit.js";
import { encode } from "../saved/save.js";
import { commonRows, partsOf } from "./common-rows.js";
import { isNested } from "./nesting.js";

/** Whether a model's extra coefficients lower the sum of squares by more than chance would. */
export interface FTest {
  /** The index of the simpler fit, whose model is a special case of this one. */
  readonly against: number;
  readonly statistic: number;
  /** The count of extra coefficients. */
  readonly df: number;
  /** That of the larger model, or `Infinity` when sigma is known. */
  readonly dfe: number;
  readonly pValue: number;
}

/** One fit in a comparison. */
export interface ComparisonRow extends InformationCriteria {
  /** Its place in the list that was given. */
  readonly index: number;
  readonly name: string;
  readonly fit: Fit;
  readonly numparam: number;
  readonly dfe: number;
  readonly sse: number;
  readonly rsquare: number;
  readonly rmse: number;
  /** How far its AICc is above the least. */
  readonly deltaAicc: number;
  /** Its share of the evidence. The shares add up to 1. */
  readonly akaikeWeight: number;
  /** Against the largest of the other models that is nested in this one, if any is. */
  readonly fTest: FTest | undefined;
}

/** The result of `compareFits`. */
export interface Comparison {
  /** In the order given. */
  readonly rows: readonly ComparisonRow[];
  /** The index of the fit with the least AICc. Of equals, the one with the fewest coefficients. */
  readonly best: number;
  /** The table that people read. */
  toString(options?: Pick<ReportOptions, "terms">): string;
  /** The numbers without the fits. Those that are not finite are written as text. */
  toJSON(): { best: number; rows: Saved<Omit<ComparisonRow, "fit">>[] };
}

/** `sums` are the deviances, raised to the level of rounding. */
function fTestOf(fits: readonly Fit[], sums: readonly number[], index: number): FTest | undefined {
  const solved = (fit: Fit) => {
    const record = LeanModelFit.recordOf(fit);
    return record?.task && record.estimator.minimisesDeviance && !record.estimate.isGlobal
      ? { ...record, task: record.task }
      : undefined;
  };
  const larger = solved(fits[index]);
  if (!larger || !(larger.scale.dfe > 0)) return undefined;
  const { numparam, dfe } = larger.scale;
  const against = [...fits.keys()]
    .filter((k) => fits[k].output.numparam < numparam)
    .toSorted((a, b) => fits[b].output.numparam - fits[a].output.numparam || sums[a] - sums[b])
    .find((k) => {
      const smaller = solved(fits[k]);
      return smaller && isNested(smaller, larger);
    });
  if (against === undefined) return undefined;
  const df = numparam - fits[against].output.numparam;
  const variance = larger.noise.varianceFunction || dfe === Infinity ? larger.scale.variance : sums[index] / dfe;
  const statistic = Math.max(0, sums[against] - sums[index]) / df / variance;
  return { against, statistic, df, dfe, pValue: fCdf(statistic, df, dfe, "upper") };
}

function report(rows: readonly ComparisonRow[], best: number, terms?: Terms): string {
  const score = (value: number): string => (Number.isFinite(value) ? value.toFixed(2) : formatNumber(value));
  const table = rows.map((row) => [
    `${row.index === best ? "*" : " "} ${row.name}`,
    ...[row.numparam, row.sse].map(formatNumber),
    Number.isNaN(row.rsquare) ? "NaN" : row.rsquare.toFixed(5),
    formatNumber(row.rmse),
    ...[row.aicc, row.bic].map(score),
    row.akaikeWeight.toFixed(3),
  ]);
  const tests = rows.flatMap(({ name, fTest }) => {
    if (!fTest) return [];
    const { against, df, dfe, statistic, pValue } = fTest;
    return `  ${name} against ${rows[against].name}: F(${df}, ${dfe}) = ${formatNumber(statistic)}, p = ${formatNumber(pValue)}`;
  });
  const warnings = rows.flatMap(({ name, fit }) =>
    fit.warnings.map((warning) => `  ${name}: ${wordProblem(warning, terms)} [${warning.code}]`),
  );
  return [
    ...tableLines([["  Model", "Coefficients", "SSE", "R-square", "RMSE", "AICc", "BIC", "Akaike weight"], ...table]),
    rows[best].aicc < Infinity
      ? `* best by AICc${rows[best].fit.output.robustScale ? ", from the robust loss" : ""}`
      : "* the simplest: the rows are too few for AICc",
    ...section("F tests of nested models (a small p favours the larger)", tests),
    ...section("Warnings", warnings),
  ].join("\n");
}

/**
 * Ranks fits of the same rows and weights by AICc, and tests each against a simpler one that is nested in it. Robust fits
 * are scored by their loss at the least `output.robustScale` among them. Give that as `robustScale` to score them in
 * separate calls.
 */
export function compareFits(fits: readonly Fit[], options?: { readonly robustScale?: number | undefined }): Comparison {
  const { y, weights } = commonRows(fits);
  checkOptions("compareFits", options, {
    robustScale: rule.numberThat((s) => s > 0 && s < Infinity, "a number above 0"),
  });
  const robustScale = options?.robustScale ?? commonRobustScale(fits);
  // On exact data the sums of squares are rounding, which must not decide: the simplest exact model wins.

  const { varianceFunction } = partsOf(fits[0]).noise;
  const rowsOfAll = { x: [], y, weights };
  const working = varianceFunction
    ? workingWeights(varianceFunction, varianceFunction.initialMean(rowsOfAll), rowsOfAll)
    : weights;
  const rounding = 1e-28 * y.reduce((sum, value, i) => sum + working[i] * value * value, 0) + 1e-300;
  const sums = fits.map((fit) => Math.max(LeanModelFit.recordOf(fit)?.estimate.cost ?? fit.gof.sse, rounding));
  const scores = fits.map((fit, k) => {
    const { noise, estimator } = partsOf(fit);
    const own = noise.isDevianceShifted ? pseudoMisfit(fit) : estimator.misfit?.(fit, weights, robustScale, rounding);
    return criteriaOf(own ?? noise.misfit(sums[k], { y, weights }), y.length, fit.output.numparam, noise.isScaleKnown);
  });
  const rank = (k: number): number => (Number.isNaN(scores[k].aicc) ? Infinity : scores[k].aicc);
  const [best] = [...fits.keys()].toSorted(
    (a, b) => rank(a) - rank(b) || fits[a].output.numparam - fits[b].output.numparam,
  );
  const deltas = fits.map((_, k) => rank(k) - rank(best));
  const evidence = deltas.reduce((sum, delta) => sum + Math.exp(-delta / 2), 0);

  const rows = fits.map((fit, index): ComparisonRow => {
    const { sse, rsquare, rmse, dfe } = fit.gof;
    const { name, output } = fit;
    const deltaAicc = deltas[index];
    const akaikeWeight = Math.exp(-deltaAicc / 2) / evidence;
    const fTest = fTestOf(fits, sums, index);
    return {
      index,
      name,
      fit,
      numparam: output.numparam,
      dfe,
      sse,
      rsquare,
      rmse,
      ...scores[index],
      deltaAicc,
      akaikeWeight,
      fTest,
    };
  });
  return {
    rows,
    best,
    toString: (options) => report(rows, best, options?.terms),
    toJSON: () => ({ best, rows: rows.map((row) => encode({ ...row, fit: undefined }) as Saved<ComparisonRow>) }),
  };
}
