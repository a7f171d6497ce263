// What the page asks about a fit. It counts dates in milliseconds, and a fit in its own unit, so they are converted here.
import { traceCurve, traceRows, type CurveOptions } from "@curvesmith/plot";
import {
  analyze,
  compareFits,
  countOfDate,
  CurvesmithError,
  dateOfCount,
  digitsOfFit,
  exportFit,
  type DerivedValue,
  type ExportLanguage,
  type Fit,
  type PredintOptions,
  type Solution,
} from "@curvesmith/toolbox";
import { usualDigits } from "../format.js";
import { failureOf } from "./failure.js";

const toCounts = (x: Float64Array, { time }: Fit) => (time ? x.map((value) => countOfDate(value, time)) : x);
const fromCount = (x: number, { time }: Fit) => (time && Number.isFinite(x) ? dateOfCount(x, time).getTime() : x);

/** What `ask` gives, or `undefined` if this kind of fit does not have it, as a spline has no bounds. */
function ifSupported<Value>(ask: () => Value): Value | undefined {
  try {
    return ask();
  } catch (error) {
    if (error instanceof CurvesmithError && error.code === "unsupported") return undefined;
    throw error;
  }
}

/** The AICc, or `NaN` if this kind of fit has none. A robust fit's is at the given scale, or else at its own. */
export function aicc(options: { robustScale?: number }, fit: Fit) {
  return ifSupported(() => compareFits([fit], options).rows[0].aicc) ?? NaN;
}

/** The coefficients with their bounds, the goodness of fit and the warnings. */
export function summary({ level }: { level: number }, fit: Fit) {
  const bounds = ifSupported(() => fit.confint(level));
  const { numobs, numparam, lambda } = fit.output;
  const digits = digitsOfFit(fit, { level, least: usualDigits });
  return {
    coefficients: Object.entries(fit.coefficients).map(([name, value]) => ({
      name,
      value,
      standardError: fit.standardErrors[name],
      bounds: bounds?.[name],
      digits: digits.coefficients[name],
    })),
    gof: { ...fit.gof, numobs, numparam, aicc: aicc({}, fit) },
    robustScale: fit.output.robustScale,
    lambda,
    normalization: fit.normalization && { ...fit.normalization, digits: digits.normalization[0]! },
    centred: digits.centred,
    time: fit.time,
    warnings: fit.warnings,
  };
}

/** The notes that end the fit's report: a pattern in the residuals, outliers and the like. */
export function remarks(_: undefined, fit: Fit) {
  return ifSupported(() => fit.diagnostics.notes) ?? [];
}

/** The curve and its band, as the plot draws them. */
export function curve({ among, ...options }: CurveOptions & { among: number }, fit: Fit) {
  return traceCurve(fit, options, among);
}

/** The residuals, excluded rows and error bars, and how many rows they are for. */
export function rowTrace(options: Parameters<typeof traceRows>[1], fit: Fit) {
  return { ...traceRows(fit, options), count: fit.data!.y.length };
}

/** The columns that a fit adds to its rows. */
export function rows(_: undefined, fit: Fit) {
  return [
    { name: "fit", values: fit.evaluate(fit.data!.x[0]) },
    { name: "residual", values: fit.output.residuals },
    { name: "used", values: Uint8Array.from(fit.output.used, Number) },
  ];
}

interface TableSettings {
  at: string | Float64Array;
  bounds?: PredintOptions;
  derivative?: boolean;
  secondDerivative?: boolean;
  integral?: boolean;
  /** Where the integral starts. Default: the first x. */
  from?: number;
}

/** A table of values, bounds, derivatives and the integral. */
export function table({ at, bounds, derivative, secondDerivative, integral, from }: TableSettings, fit: Fit) {
  const result = analyze(fit, typeof at === "string" ? at : toCounts(at, fit), {
    bounds: !fit.pp && bounds,
    derivatives: secondDerivative ? 2 : derivative ? 1 : 0,
    integral: integral && (from === undefined || { from: toCounts(Float64Array.of(from), fit)[0] }),
  });
  return {
    x: result.x.map((x) => fromCount(x, fit)),
    value: result.value,
    lower: result.lower,
    upper: result.upper,
    firstDerivative: derivative ? result.firstDerivative : undefined,
    secondDerivative: result.secondDerivative,
    integral: result.integral,
  };
}

function answered<Value>(ask: () => Value): { value?: Value; fault?: string } {
  try {
    return { value: ask() };
  } catch (error) {
    return { fault: failureOf(error).message };
  }
}

/** The x for each y, and the value of each expression. One that fails costs no other. */
export function answers(asked: { solve: readonly number[]; derived: readonly string[]; level: number }, fit: Fit) {
  const { level } = asked;
  const onAxis = ({ x, lower, upper }: Solution) => [x, lower, upper].map((count) => fromCount(count, fit));
  return {
    solved: asked.solve.map((y) => ({ y, ...answered(() => fit.solve(y, { level }).map(onAxis)) })),
    derived: asked.derived.map((text) => ({ text, ...answered<DerivedValue>(() => fit.derived(text, { level })) })),
  };
}

/** The fit as code, as a formula, as its report or as the JSON that `loadFit` reads. */
export function code(language: Exclude<ExportLanguage, "script"> | "report" | "json", fit: Fit) {
  if (language === "report") return fit.toString();
  return language === "json" ? JSON.stringify(fit, undefined, 2) : exportFit(fit, language);
}
