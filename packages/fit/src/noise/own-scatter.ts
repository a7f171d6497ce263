// Series or responses that are fitted together share one variance, unless Bartlett's test (Proc. R. Soc. A 160, 1937)
// rejects that. Then each is weighted by its own, sse/dfe, and the fit is repeated until those settle. With dfe as the
// rows less the sum of their leverages, this is restricted maximum likelihood (Harville, JASA 72, 1977).
import { chiSquareCdf } from "@curvesmith/stats";

/** How one series scatters about its curve. */
export interface SeriesScatter {
  /** The sum of its squared residuals, not weighted. */
  readonly sse: number;
  /** Its rows, less the sum of their leverages. */
  readonly dfe: number;
  /** The sum of its squared y, which sets the size of rounding errors. */
  readonly squares: number;
}

const significance = 1e-3;
/** A series with fewer degrees of freedom says nothing of its own variance, and takes the pooled one. */
const leastDfe = 1;
/** Residuals under this share of y are rounding. */
const rounding = 1e-12;
const tolerance = 1e-9;
const mostRounds = 100;

const sumOf = (series: readonly SeriesScatter[], term: (one: SeriesScatter) => number) =>
  series.reduce((sum, one) => sum + term(one), 0);
const varianceOf = ({ sse, dfe, squares }: SeriesScatter) => Math.max(sse, rounding ** 2 * squares) / dfe;
const isInformative = (one: SeriesScatter) => one.dfe > leastDfe - 1e-6 && varianceOf(one) > 0;
const pooledVariance = (series: readonly SeriesScatter[]) =>
  sumOf(series, (one) => one.dfe * varianceOf(one)) / sumOf(series, ({ dfe }) => dfe);

function scatterDiffers(all: readonly SeriesScatter[]): boolean {
  const series = all.filter(isInformative);
  if (series.length < 2 || series.every(({ sse, squares }) => sse <= rounding ** 2 * squares)) return false;
  const pooled = pooledVariance(series);
  const statistic = sumOf(series, (one) => one.dfe * Math.log(pooled / varianceOf(one)));
  const excess = sumOf(series, ({ dfe }) => 1 / dfe) - 1 / sumOf(series, ({ dfe }) => dfe);
  return chiSquareCdf(statistic / (1 + excess / (3 * (series.length - 1))), series.length - 1, "upper") < significance;
}

/**
 * Goes on from an unweighted fit. `refit` solves again from `last`, with one weight for all rows of each series.
 * `weights` are those of the result, 1/variance, or `undefined` if one variance serves all.
 */
export function withOwnScatter<Result>(
  unweighted: Result,
  scatterOf: (result: Result) => readonly SeriesScatter[],
  refit: (weights: readonly number[], last: Result) => Result,
): { result: Result; weights: readonly number[] | undefined } {
  let result = unweighted;
  let series = scatterOf(result);
  let weights: number[] | undefined;
  if (!scatterDiffers(series)) return { result, weights };
  const pooled = pooledVariance(series.filter(isInformative));
  for (let round = 0; round < mostRounds; round++) {
    const last = weights;
    const next = series.map((one, k) => (isInformative(one) ? 1 / varianceOf(one) : (last?.[k] ?? 1 / pooled)));
    if (last && next.every((weight, k) => Math.abs(weight / last[k] - 1) < tolerance)) break;
    weights = next;
    result = refit(weights, result);
    series = scatterOf(result);
  }
  return { result, weights };
}
