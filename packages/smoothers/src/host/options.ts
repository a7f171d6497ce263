import {
  checkValue,
  limits,
  rule,
  type PredictorValues,
  type Rule,
  type Smoother,
  type TimeUnit,
  type Warning,
} from "@curvesmith/core";

/** The options of `smooth` and `chooseSpan`. One that is `undefined` takes its default. */
export interface SmoothOptions<Method = Smoother | string> {
  /** Where each y was measured, in any order. It may hold `Date`s. Default: 0, 1, 2, … */
  readonly x?: PredictorValues;
  /** The smoother. In the toolbox it may be a name, and the default is `"moving"`, or `"lowess"` on uneven x. */
  readonly method?: Method;
  /** A count of rows, a fraction of them below 1, or `"auto"` to choose by cross-validation. Default: 5, or 7 for loess and rloess. */
  readonly span?: number | "auto";
  /** The degree of the local polynomial, for sgolay. Default: 2. */
  readonly degree?: number;
  /** Which derivative in x to return, for sgolay: from 0 to `degree`. Default: 0. */
  readonly derivative?: number;
  /** What a derivative is per, when x holds `Date`s. Default: `"days"`. */
  readonly timeUnit?: TimeUnit;
  /** Called with `rows-dropped` when values are missing. Default: nothing is reported. */
  readonly onWarning?: (warning: Warning) => void;
}

/** The rules that do not depend on the rows or the method. */
export const smoothRules: Readonly<Record<keyof SmoothOptions, Rule>> = {
  x: rule.anything,
  method: rule.anything,
  span: /* @__PURE__ */ rule.that(
    (span) => span === "auto" || (typeof span === "number" && span > 0 && (span < 1 || span % 1 === 0)),
    'a whole number of rows (1 or more), a fraction of them between 0 and 1, or "auto"',
  ),
  degree: rule.anything,
  derivative: rule.anything,
  timeUnit: rule.anything,
  onWarning: rule.callback,
};

/** The checked degree and derivative. */
export function polynomialOf(smoother: Smoother, options: SmoothOptions): { degree: number; derivative: number } {
  const leftOut = rule.that((value) => value === 0, `left out for ${smoother.name}: sgolay takes it`);
  const degree = options.degree ?? smoother.degree ?? 0;
  const derivative = options.derivative ?? 0;
  const hasDegree = smoother.degree !== undefined;
  checkValue("degree", degree, hasDegree ? upTo(limits.coefficients - 1, ", and less than the span") : leftOut);
  checkValue(
    "derivative",
    derivative,
    !smoother.derivatives ? leftOut : hasDegree ? upTo(degree, ", the degree") : upTo(2),
  );
  return { degree, derivative };
}

/** The rule for a whole number from 0 to `most`. `why` follows that limit in the message. */
export function upTo(most: number, why = ""): Rule {
  return rule.numberThat((n) => Number.isInteger(n) && n >= 0 && n <= most, `a whole number from 0 to ${most}${why}`);
}

/** The odd count of rows that a span stands for, among `count` of them. */
export function windowOf(span: number, count: number, { evenSpan }: Smoother): number {
  const rows = Math.max(1, Math.min(count, span < 1 ? Math.ceil(span * count - 1e-9) : span));
  return rows % 2 ? rows : evenSpan === "down" ? rows - 1 : rows + 1;
}
