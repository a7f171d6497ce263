import type { Fit, Terms } from "@curvesmith/core";
import { levelOf } from "../result/base-fit.js";
import { digitsOfFit } from "../result/digits.js";
import { formatNumber, section, tableLines } from "../result/format.js";
import { LeanModelFit } from "../result/lean-model-fit.js";
import {
  alternativeLines,
  centredLines,
  coefficientLines,
  goodnessSection,
  problemLines,
  warningLines,
  whereLines,
} from "../result/report.js";
import type { ResponsesFit } from "./types.js";

/** The equations of all the responses, under a heading. */
export function responseEquationLines(heading: string, { joint, responses }: ResponsesFit): string[] {
  const where = Object.values(responses)[0].predictors.flatMap((predictor) => whereLines(predictor, undefined));
  const equations = [...joint.formula.split("; "), ...where.map((line, k) => `${k ? "and" : "where"} ${line}`)];
  return section(
    heading,
    equations.map((line) => `  ${line}`),
  );
}

/** Their centred form, if it is needed. Each has its own formula, and all have the same values. */
export function centredResponseLines(heading: string, { responses }: ResponsesFit, isNeeded: boolean): string[] {
  const [first, ...others] = Object.values(responses).map((fit) =>
    centredLines(heading, fit, isNeeded ? fit.working : undefined),
  );
  return first.toSpliced(2, 0, ...others.flatMap((lines) => lines.slice(1, 2)));
}

function report(result: ResponsesFit, level: number, terms?: Terms): string {
  const { joint, responses } = result;
  const record = LeanModelFit.recordOf(joint)!;
  const fits = Object.values(responses);
  const hasOwnScatter = fits[0].output.ownDeviation !== undefined;
  const rows = fits.map(({ dependent, output, gof }) => [
    `  ${dependent}`,
    String(output.numobs),
    ...[gof.sse, gof.rsquare, ...(hasOwnScatter ? [output.ownDeviation!] : [])].map((value) => formatNumber(value)),
  ]);
  const heading = ["  Response", "Rows", "SSE", "R-square", ...(hasOwnScatter ? ["Scatter"] : [])];
  const digits = digitsOfFit(joint, { level });
  const note =
    "  The responses differ in scatter (Bartlett's test), so each is weighted by its own estimated variance.";
  return [
    ...responseEquationLines(`General model of ${Object.keys(responses).join(", ")}`, result),
    ...coefficientLines(joint, record, digits, level),
    ...alternativeLines(joint),
    ...problemLines(joint),
    ...centredResponseLines("Centred form", result, digits.centred !== undefined),
    ...section("Each response", tableLines([heading, ...rows])),
    ...goodnessSection(`${joint.output.numobs} values`, joint.gof, record),
    ...warningLines(joint, terms),
    ...section("Notes", hasOwnScatter ? [note] : []),
  ].join("\n");
}

/** The result for a joint fit and the fits of its responses, whether they were just made or loaded. */
export function responsesResult(joint: Fit, fits: readonly Fit[]): ResponsesFit {
  const byName = <Value>(of: (fit: Fit) => Value) => Object.fromEntries(fits.map((fit) => [fit.dependent, of(fit)]));
  const { coefficients, standardErrors, covariance, gof, warnings, alternatives } = joint;
  const result: ResponsesFit = {
    coefficients,
    standardErrors,
    covariance,
    gof,
    warnings,
    alternatives,
    responses: byName((fit) => fit),
    joint,
    confint: (level, options) => joint.confint(level, options),
    derived: (expression, options) => joint.derived(expression, options),
    toString: ({ terms, ...options } = {}) => report(result, levelOf("toString", options), terms),
    toJSON: () => ({ ...joint.toJSON(), responses: byName((fit) => fit.toJSON()) }),
  };
  return Object.defineProperty(result, Symbol.for("nodejs.util.inspect.custom"), { value: () => result.toString() });
}
