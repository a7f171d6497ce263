import {
  createProblem,
  type Curve,
  describeTimeScale,
  type Fit,
  type GoodnessOfFit,
  type Model,
  type Normalization,
  percent,
  type Predictor,
  type Terms,
  wordProblem,
  type WorkingFormula,
} from "@curvesmith/core";
import { noiseHint } from "../noise/hint.js";
import { isWeightedLeastSquares } from "../noise/noise-model.js";
import { isEstimated } from "../problem/task.js";
import { digitsOfFit, type FitDigits } from "./digits.js";
import { formatBounded, formatBounds, formatDigits, formatExact, formatNumber, section, valueLines } from "./format.js";
import { byName, formulaOf } from "./identity.js";
import type { FitRecord } from "./record.js";
import { usedRows } from "./used-rows.js";

/** What a variable stands for, if that is not plain. */
export function whereLines(
  { name, variable, time, normalization }: Predictor,
  digits: Normalization | undefined,
): string[] {
  const lines = [];
  if (time) lines.push(`${variable} is ${name === variable ? "" : `${name} `}in ${describeTimeScale(time)}`);
  else if (name !== variable) lines.push(`${variable} is ${name}`);
  if (normalization && digits) {
    const [mean, std] = [formatDigits(normalization.mean, digits.mean), formatDigits(normalization.std, digits.std)];
    lines.push(`${variable} is normalized by mean ${mean} and std ${std}`);
  }
  return lines;
}

/** MATLAB calls a list of terms and a polynomial linear, and anything else general, even where it is linear. */
function headingOf({ name, spec, linear, coefficients, formula }: Model): string {
  if (spec !== undefined) return typeof spec === "object" && "terms" in spec ? "Linear model" : "General model";
  const polynomial = linear?.length === coefficients.length && formula !== undefined && !/[(/]/.test(formula);
  return `${polynomial ? "Linear" : "General"} model ${name[0].toUpperCase()}${name.slice(1)}`;
}

/** The names of the predictors in the formula. */
export const variablesOf = ({ predictors }: Pick<Curve, "predictors">): string[] =>
  predictors.map(({ variable }) => variable);

/** A formula of several statements, such as differential equations, has a line for each, and the response last. */
function formulaLine(dependent: string, variables: readonly string[], formula: string): string {
  const lines = formula.split("; ");
  const left = `${dependent === "y" ? "f" : dependent}(${variables.join(",")})`;
  return `  ${lines.with(-1, `${left} = ${lines.at(-1)}`).join("\n  ")}`;
}

/** The heading, the equation, and what its variables stand for. */
export function equationLines(heading: string, curve: Curve, digits?: FitDigits): string[] {
  const where = curve.predictors.flatMap((predictor, k) => whereLines(predictor, digits?.normalization[k]));
  return section(heading, [
    formulaLine(curve.dependent, variablesOf(curve), curve.formula),
    ...where.map((line, k) => `  ${k ? "and" : "where"} ${line}`),
  ]);
}

function exactLines(values: Curve["coefficients"]): string[] {
  return valueLines(Object.entries(values).map(([name, value]) => [name, formatExact(value)]));
}

/** The equation's constants, if it has any. */
export function problemLines({ problem }: Curve): string[] {
  return section("Problem parameters", exactLines(problem));
}

/** The points that the curve was made to pass through, if any. */
function pointLines({ options }: Fit): string[] {
  const shown = (value: number | Date | string) => (value instanceof Date ? value.toISOString() : value);
  const points = (options.constraintPoints ?? []).map((point) => `  (${point.map(shown).join(", ")})`);
  return section("Constrained to pass through", points);
}

/** The centred form, if the curve needs one to be typed back. */
export function centredLines(title: string, curve: Curve, centred: WorkingFormula | undefined): string[] {
  if (!centred) return [];
  return section(`${title} (use this to compute the curve: the coefficients above cannot hold it)`, [
    formulaLine(curve.dependent, variablesOf(curve), centred.formula),
    ...exactLines(centred.values),
  ]);
}

/** `(with 95% confidence bounds)`. */
export function withBounds(level: number): string {
  return `(with ${percent(level)} confidence bounds)`;
}

/** The goodness of fit, under a title that says what it counts. */
export function goodnessSection(
  scope: string,
  gof: GoodnessOfFit,
  parts?: Pick<FitRecord, "noise" | "estimator">,
): string[] {
  const { sse, rsquare, dfe, adjrsquare, rmse, reducedChisquare, pValue } = gof;
  const { noise, estimator } = parts ?? {};
  const method =
    estimator?.minimisesDeviance === false ? `, ${estimator.resistsOutliers ? "robust " : ""}by ${estimator.name}` : "";
  const scatter = noise && !isWeightedLeastSquares(noise) ? `, ${noise.name} noise` : "";
  return section(`Goodness of fit (${scope}${method}${scatter})`, [
    ...(estimator?.lacksIntervals ? [`  Largest error: ${formatNumber(gof.maxError)}`] : []),
    `  SSE: ${formatNumber(sse)}`,
    `  R-square: ${formatNumber(rsquare)}`,
    `  Adjusted R-square: ${formatNumber(adjrsquare)}`,
    `  RMSE: ${formatNumber(rmse)}`,
    `  DFE: ${Number.isInteger(dfe) ? dfe : formatNumber(dfe)}`,
    ...(noise?.varianceFunction ? [`  Deviance: ${formatNumber(gof.deviance)}`] : []),
    ...(pValue === undefined
      ? []
      : [`  Reduced chi-square: ${formatNumber(reducedChisquare!)} (p = ${formatNumber(pValue)})`]),
  ]);
}

function goodnessLines({ gof, output, data }: Fit, record?: FitRecord): string[] {
  const { numobs } = output;
  const rows = `${numobs}${data && data.y.length > numobs ? ` of ${data.y.length}` : ""} row${numobs > 1 ? "s" : ""}`;
  return goodnessSection(rows, gof, record);
}

/** So many rows show any growth of the scatter that is worth a note. */
const mostHintRows = 10_000;

/** The diagnostics' notes, and the noise to try if the caller said nothing of it. */
function noteLines(fit: Fit, { estimator }: FitRecord, terms?: Terms): string[] {
  const { data, options } = fit;
  // The residuals of a minimax fit swing between its limits by design.
  if (!data || estimator.lacksIntervals) return [];
  const isPlain = !options.noise && fit.weighting === "none" && !data.rawY && estimator.minimisesDeviance;
  const used = (column: Float64Array) => usedRows(fit, column, mostHintRows);
  const names = fit.predictors.map(({ name }) => name);
  // The curve is evaluated on the rows of the hint alone, which may be few of all.
  const residualsOf = (y: Float64Array) =>
    fit.evaluate(byName(names, data.x.map(used))).map((value, i) => y[i] - value);
  const y = isPlain && used(data.y);
  const hint = y && noiseHint(y, residualsOf(y));
  const notes = [...(hint ? [wordProblem(createProblem("noise", hint), terms)] : []), ...fit.diagnostics.notes];
  return notes.map((note) => `  ${note}`);
}

/** The warnings, if there are any. */
export function warningLines({ warnings }: Pick<Fit, "warnings">, terms?: Terms): string[] {
  return section(
    "Warnings",
    warnings.map((warning) => `  ${wordProblem(warning, terms)} [${warning.code}]`),
  );
}

/** The mirror solutions, if there are any. */
export function alternativeLines(fit: Fit): string[] {
  return section(
    "Other coefficients that give the same curve",
    fit.alternatives.map((other) => `  ${alternativeText(other)}`),
  );
}

/** An alternative solution on one line: `V = 2.5, ka = 0.1`. */
export function alternativeText({ coefficients }: Fit["alternatives"][number]): string {
  return Object.entries(coefficients)
    .map(([name, value]) => `${name} = ${formatNumber(value)}`)
    .join(", ");
}

/** The text of a model without values. As in MATLAB, its arguments are the coefficients, the constants and the predictors. */
export function modelDisplay(model: Model): string {
  const { dependent = "y", coefficients, problem = [], independent } = model;
  const line = formulaLine(dependent, [...coefficients, ...problem, ...independent], formulaOf(model));
  return section(headingOf(model), [line]).join("\n");
}

/** The text of a curve without data. */
export function curveReport(curve: Curve, model: Model): string {
  const coefficients = section("Coefficients", exactLines(curve.coefficients));
  return [...equationLines(headingOf(model), curve), ...coefficients, ...problemLines(curve)].join("\n");
}

/** The coefficients, with their bounds at this level. */
export function coefficientLines(fit: Fit, record: FitRecord, digits: FitDigits, level: number): string[] {
  const {
    model,
    estimate: { status },
    estimator: { lacksIntervals },
  } = record;
  const intervals = fit.confint(level);
  const ties = new Map(Object.entries(fit.options.tie ?? {}).filter(([, text]) => text != null));
  const coefficients = model.coefficients.map((name, j) => {
    const { value, bounds } = digits.coefficients[name];
    const note = isEstimated(status[j])
      ? lacksIntervals
        ? ""
        : formatBounds(...intervals[name], bounds)
      : status[j] === "fixed"
        ? "(fixed)"
        : "(fixed at bound)";
    const tie = ties.has(name) ? `  tied to ${ties.get(name)}` : "";
    return [name, formatDigits(fit.coefficients[name], value), note + tie] as const;
  });
  return section(lacksIntervals ? "Coefficients" : `Coefficients ${withBounds(level)}`, valueLines(coefficients));
}

/** The report of a model's fit, with its bounds and `quantities` at this level. */
export function modelReport(
  fit: Fit,
  model: Model,
  record: FitRecord,
  quantities: Fit["quantities"],
  level: number,
  terms?: Terms,
): string {
  const { lacksIntervals } = record.estimator;
  const titled = (title: string) => (lacksIntervals ? title : `${title} ${withBounds(level)}`);
  const digits = digitsOfFit(fit, { level });
  const derived = Object.entries(quantities).map(([name, { value, lower, upper }]) =>
    lacksIntervals || Number.isNaN(lower) || lower === upper
      ? ([name, formatNumber(value)] as const)
      : ([name, ...formatBounded(value, lower, upper)] as const),
  );
  return [
    ...equationLines(headingOf(model), fit, digits),
    ...coefficientLines(fit, record, digits, level),
    ...alternativeLines(fit),
    ...problemLines(fit),
    ...pointLines(fit),
    ...centredLines("Centred form", fit, digits.centred),
    ...goodnessLines(fit, record),
    ...section(titled(`Derived quantities${fit.normalization ? " in normalized x" : ""}`), valueLines(derived)),
    ...warningLines(fit, terms),
    ...section("Notes", noteLines(fit, record, terms)),
  ].join("\n");
}

/** The report of an interpolant or a smoothing spline. */
export function interpolantReport(fit: Fit, title: string, level: number, terms?: Terms): string {
  const { smoothingParam: p, lambda = 0, numparam } = fit.output;
  const smoothing =
    p === undefined
      ? []
      : [
          `  p = ${p > 0.999 && lambda > 0 ? `1 - ${formatNumber(p * lambda)}` : formatNumber(p)}`,
          `  Effective degrees of freedom: ${formatNumber(numparam)}`,
        ];
  const digits = digitsOfFit(fit, { level });
  const intervals = Object.keys(fit.coefficients).length ? fit.confint(level) : {};
  const coefficients = Object.entries(intervals).map(([name, ends]) => {
    const { value, bounds } = digits.coefficients[name];
    return [name, formatDigits(fit.coefficients[name], value), formatBounds(...ends, bounds)] as const;
  });
  return [
    ...equationLines(title, fit, digits),
    ...section(`Coefficients ${withBounds(level)}`, valueLines(coefficients)),
    ...section("Smoothing parameter", smoothing),
    ...goodnessLines(fit),
    ...warningLines(fit, terms),
  ].join("\n");
}
