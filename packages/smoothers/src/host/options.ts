import {
  CurvesmithError,
  limits,
  type PredictorValues,
  type Smoother,
  type TimeUnit,
  type Warning,
} from "@curvesmith/core";
import { describeValue, didYouMean, isRecord } from "@curvesmith/core/internal";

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

const optionNames = ["x", "method", "span", "degree", "derivative", "timeUnit", "onWarning"];

/** The error for an option whose value is not among those `allowed`. */
export function badOption(name: string, value: unknown, allowed: string): CurvesmithError {
  return new CurvesmithError("bad-option", `${name} is ${describeValue(value)}. It must be ${allowed}.`);
}

/** Checks what does not depend on the rows or the method. */
export function checkOptions(options: SmoothOptions): void {
  if (!isRecord(options)) throw badOption("The second argument", options, "an object of options, such as { span: 9 }");
  for (const name of Object.keys(options)) {
    if (optionNames.includes(name)) continue;
    const hint = didYouMean(name, optionNames);
    throw new CurvesmithError("bad-option", `There is no option "${name}".${hint} Use ${optionNames.join(", ")}.`);
  }
  const { span, onWarning } = options;
  if (span != null && span !== "auto" && !(typeof span === "number" && span > 0 && (span < 1 || span % 1 === 0))) {
    throw badOption("span", span, 'a whole number of rows (1 or more), a fraction of them between 0 and 1, or "auto"');
  }
  if (onWarning != null && typeof onWarning !== "function") throw badOption("onWarning", onWarning, "a function");
}

/** The checked degree and derivative. */
export function polynomialOf(smoother: Smoother, options: SmoothOptions): { degree: number; derivative: number } {
  const read = (name: "degree" | "derivative", taken: unknown, otherwise: number, most: number, why: string) => {
    const value = options[name] ?? otherwise;
    if (!taken && value !== 0) throw badOption(name, value, `left out for ${smoother.name}: sgolay takes it`);
    if (Number.isInteger(value) && value >= 0 && value <= most) return value;
    throw badOption(name, value, `a whole number from 0 to ${most}${why}`);
  };
  const hasDegree = smoother.degree !== undefined;
  const degree = read("degree", hasDegree, smoother.degree ?? 0, limits.coefficients - 1, ", and less than the span");
  const [most, why] = hasDegree ? [degree, ", the degree"] : [2, ""];
  return { degree, derivative: read("derivative", smoother.derivatives, 0, most, why) };
}

/** The odd count of rows that a span stands for, among `count` of them. */
export function windowOf(span: number, count: number, { evenSpan }: Smoother): number {
  const rows = Math.max(1, Math.min(count, span < 1 ? Math.ceil(span * count - 1e-9) : span));
  return rows % 2 ? rows : evenSpan === "down" ? rows - 1 : rows + 1;
}
