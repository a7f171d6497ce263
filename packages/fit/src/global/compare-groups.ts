// The extra-sum-of-squares F test (Motulsky and Christopoulos, Fitting Models to Biological Data, 2004).
import {
  badOption,
  CurvesmithError,
  type DerivedValue,
  type Fit,
  isRecord,
  type LevelOptions,
  listed,
  mention,
  type Model,
  percent,
  phrase,
  type ReportOptions,
} from "@curvesmith/core";
import { fCdf } from "@curvesmith/stats";
import { levelOf } from "../result/base-fit.js";
import { formatBounded, formatDigits, section, valueLines } from "../result/format.js";
import { LeanModelFit } from "../result/lean-model-fit.js";
import { withBounds } from "../result/report.js";
import { encode } from "../saved/save.js";
import { fitGlobal } from "./fit-global.js";
import { checkShared } from "./request.js";
import { responsesIn } from "./responses.js";
import type { GlobalData, GlobalFit, GlobalOptions, GlobalResponses, GlobalSeries } from "./types.js";

/** The options of `compareGroups`. The others are those of `fitGlobal`. */
export interface CompareGroupsOptions extends Partial<GlobalOptions> {
  /** The coefficients that may differ between the groups, or may not. */
  readonly test: readonly string[];
}

/** A tested coefficient of one series, over that of the first. */
export interface GroupRatio extends DerivedValue {
  readonly coefficient: string;
  readonly series: string;
}

/** The result of `compareGroups`. */
export interface GroupComparison {
  readonly test: readonly string[];
  readonly f: number;
  readonly df: readonly [numerator: number, denominator: number];
  /** The chance of so large an F if the groups had the tested coefficients in common. */
  readonly p: number;
  /** The fit that shares the tested coefficients too. */
  readonly common: GlobalFit;
  /** The fit in which each group has its own. */
  readonly separate: GlobalFit;
  ratios(options?: LevelOptions): GroupRatio[];
  /** How the test and the bounds of the ratios were made, in sentences. */
  describeMethod(): string;
  /** The test in a sentence, the ratios, and both fits. */
  toString(options?: ReportOptions): string;
  toJSON(): object;
}

function ratiosOf({ test, separate }: GroupComparison, { logarithmic }: Model, level: number): GroupRatio[] {
  const [first, ...others] = separate.names;
  return test.flatMap((coefficient) =>
    others.map((series) => {
      const [over, under] = [series, first].map((name) => `${coefficient}["${name.replace(/["\\]/g, "\\$&")}"]`);
      const ratio = separate.derived(`${over}/${under}`, { level });
      if (!logarithmic?.includes(coefficient)) return { coefficient, series, ...ratio };
      const factor = Math.exp((ratio.upper - ratio.value) / ratio.value);
      return { coefficient, series, ...ratio, lower: ratio.value / factor, upper: ratio.value * factor };
    }),
  );
}

function verdict({ test, f, df, p, separate: { names } }: GroupComparison, level: number): string {
  const groups = names.length > 2 ? `the ${names.length} groups` : names.join(" and ");
  const finding =
    p < 1 - level
      ? `${test.join(" or ")} differs between ${groups}`
      : `The data show no difference in ${test.join(" or ")} between ${groups}`;
  const statistic =
    df[1] === Infinity
      ? `chi-square(${df[0]}) = ${formatDigits(f * df[0], 4)}`
      : `F(${df[0]}, ${df[1]}) = ${formatDigits(f, 4)}`;
  const significance = percent(1 - level);
  return `${finding} at the ${significance} level: ${statistic}, p = ${formatDigits(p, 2)}.`;
}

function methodOf({ test, df }: GroupComparison, { logarithmic }: Model): string {
  const reference =
    df[1] === Infinity
      ? `chi-square with ${df[0]} degrees of freedom`
      : `F(${df[0]}, ${df[1]}), after division by ${df[0]} and by φ (the extra-sum-of-squares test)`;
  const logged = test.filter((name) => logarithmic?.includes(name));
  const scale = logged.length ? `, on a logarithmic scale for ${logged.join(" and ")}` : "";
  return `The groups were fitted again with ${test.join(" and ")} in common too, and the rise in deviance was compared with ${reference}. The bounds of the ratios are by the delta method${scale}.`;
}

function comparisonReport(result: GroupComparison, { terms, ...options }: ReportOptions): string {
  const level = levelOf("toString", options);
  const { separate, common, test } = result;
  const ratios = result
    .ratios({ level })
    .map(
      ({ coefficient, series, value, lower, upper }) =>
        [`${coefficient}, ${series} / ${separate.names[0]}`, ...formatBounded(value, lower, upper)] as const,
    );
  return [
    verdict(result, level),
    ...section(`Ratios ${withBounds(level)}`, valueLines(ratios)),
    `\nWith its own ${listed(test)} for each group:\n${separate.toString({ level, terms })}`,
    `\nWith one ${listed(test)} for all:\n${common.toString({ level, terms })}`,
  ].join("\n");
}

/** The fit under the hypothesis. It is weighted as the separate one was, or their sums of squares could not be compared. */
function fitCommon(
  series: GlobalData,
  model: Model,
  options: GlobalOptions,
  { fits, responses }: GlobalFit,
): GlobalFit {
  if (fits[0].output.ownDeviation === undefined) {
    const isUnweighted = options.noise === undefined && fits.every(({ weighting }) => weighting === "none");
    return fitGlobal(series, model, isUnweighted ? { ...options, noise: "constant" } : options);
  }
  const weightsOf = ({ data, output }: Fit) => data!.y.map(() => output.ownDeviation! ** -2);
  const weighted = responses
    ? (series as readonly GlobalResponses[]).map((one, k) => ({
        name: one.name,
        problem: one.problem,
        responses: responsesIn(one, model).map((own) => ({
          ...own,
          weights: weightsOf(responses[k].responses[own.name]),
        })),
      }))
    : (series as readonly GlobalSeries[]).map((one, k) => ({ ...one, weights: weightsOf(fits[k]) }));
  return fitGlobal(weighted, model, options);
}

/** Tests whether the groups have the coefficients of `test` in common, by fitting them with and without that. */
export function compareGroups(series: GlobalData, model: Model, options: CompareGroupsOptions): GroupComparison {
  const { test, shared = [], ...rest } = isRecord(options) ? options : ({} as CompareGroupsOptions);
  checkShared(model, test, "test");
  checkShared(model, shared);
  const held = test.find((name) => shared.includes(name) || Object.hasOwn({ ...rest.fixed, ...rest.tie }, name));
  if (!test.length || held !== undefined) {
    const fault =
      held === undefined ? "no coefficient" : `${held}, which is shared, fixed or tied, and so cannot differ`;
    throw badOption(phrase`${mention.option("test")} names ${fault}.`);
  }
  const separate = fitGlobal(series, model, { ...rest, shared });
  const { estimator, scale } = LeanModelFit.recordOf(separate.fits[0])!;
  if (!estimator.minimisesDeviance)
    throw badOption(phrase`The F test compares sums of squares. Leave out ${mention.option(estimator.option!)}.`);
  if (new Set(separate.names).size < Math.max(2, separate.names.length)) {
    throw new CurvesmithError("bad-data", "A comparison takes two or more groups, each with its own name.");
  }
  const common = fitCommon(series, model, { ...rest, shared: [...shared, ...test] }, separate);
  // Where the scale is known, its degrees of freedom are infinite, and F is chi-square over its own.
  const { dfe, variance } = scale;
  // Counted from the hypothesis, so that a coefficient which ends on a bound does not change it.
  const df = [new Set(test).size * (series.length - 1), dfe] as const;
  if (!(df[1] > 0)) {
    throw new CurvesmithError(
      "too-few-points",
      "The separate curves leave no rows to judge the scatter by. Add data, or share more.",
    );
  }
  // The deviance is the sum of squares wherever the weights do not follow the curve.
  const f = Math.max(0, common.gof.deviance - separate.gof.deviance) / df[0] / variance;
  const figures = { test: [...new Set(test)], f, df, p: fCdf(f, df[0], df[1], "upper") };
  const result: GroupComparison = {
    ...figures,
    common,
    separate,
    ratios: (settings) => ratiosOf(result, model, levelOf("ratios", settings)),
    describeMethod: () => methodOf(result, model),
    toString: (settings = {}) => comparisonReport(result, settings),
    toJSON: () => ({
      ...(encode({ ...figures, ratios: result.ratios() }) as object),
      common: common.toJSON(),
      separate: separate.toJSON(),
    }),
  };
  return result;
}
