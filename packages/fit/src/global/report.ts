import { createProblem, mention, phrase, type Terms, wordProblem } from "@curvesmith/core";
import { partsOf } from "../inference/common-rows.js";
import { centredResponseLines, responseEquationLines } from "../responses/result.js";
import { digitsAt, type FitDigits } from "../result/digits.js";
import {
  formatBounds,
  formatDigits,
  formatExact,
  formatNumber,
  section,
  tableLines,
  valueLines,
} from "../result/format.js";
import { centredLines, equationLines, goodnessSection, warningLines, withBounds } from "../result/report.js";
import type { GlobalFit } from "./types.js";

/** The digits of each series. A shared coefficient is shown once, so all must do with the same digits of it. */
function digitsOfSeries({ fits, shared, gof }: GlobalFit, level: number): FitDigits[] {
  const least = new Map(Object.keys(shared).map((name) => [name, 0]));
  for (;;) {
    const all = fits.map((fit) => {
      const digits = digitsAt(fit, level, fit.output.ownDeviation ?? gof.rmse, (name) => least.get(name) ?? 0);
      for (const name of least.keys()) least.set(name, digits.coefficients[name].value);
      return digits;
    });
    if ([...least].every(([name, count]) => all[0].coefficients[name].value === count)) return all;
  }
}

const ownScatterNote = () =>
  createProblem(
    "noise",
    phrase`The series differ in scatter (Bartlett's test, p < 0.001), so each is weighted by its own, and SSE and RMSE are in those units. For one scatter, give ${mention.option("noise", "constant")}.`,
  );

/** The shared coefficients, then a row for each series. */
export function globalReport(result: GlobalFit, level: number, terms?: Terms): string {
  const { fits, names, gof, shared, responses } = result;
  const { coefficients, problem, options } = fits[0];
  const digits = digitsOfSeries(result, level);
  const parts = partsOf(fits[0]);
  const bounded = parts.estimator.lacksIntervals ? "" : ` ${withBounds(level)}`;
  const hasOwnScatter = fits[0].output.ownDeviation !== undefined;
  const intervals = fits.map((fit) => fit.confint(level));
  const cells = (k: number, name: string): [value: string, bounds: string] => {
    const { value, bounds } = digits[k].coefficients[name];
    const text = formatDigits(fits[k].coefficients[name], value);
    if (Object.hasOwn(options.fixed ?? {}, name)) return [text, "(fixed)"];
    if (parts.estimator.lacksIntervals) return [text, ""];
    const isAtBound = Number.isNaN(fits[k].standardErrors[name]) && gof.dfe > 0;
    return [text, isAtBound ? "(fixed at bound)" : formatBounds(...intervals[k][name], bounds)];
  };
  const sharedLines = Object.keys(shared).map((name) => [name, ...cells(0, name)] as const);
  const own = Object.keys(coefficients).filter((name) => !Object.hasOwn(shared, name));
  // The responses may be in unlike units, so each has its own measures.
  const curvesOf = (k: number) => Object.values(responses?.[k].responses ?? [fits[k]]);
  const headed = (measure: string) =>
    curvesOf(0).map(({ dependent }) => (responses ? `${measure} of ${dependent}` : measure));
  const constants = Object.keys(problem);
  const rows = fits.map((fit, k) => [
    `  ${names[k]}`,
    String(fit.output.numobs),
    ...constants.map((name) => formatExact(fit.problem[name])),
    ...own.flatMap((name) => cells(k, name)),
    ...curvesOf(k).map((curve) => formatNumber(curve.gof.rsquare)),
    ...(hasOwnScatter ? curvesOf(k).map(({ output }) => formatNumber(output.ownDeviation!)) : []),
  ]);
  const heading = [
    "  Series",
    "Rows",
    ...constants,
    ...own.flatMap((name) => [name, ""]),
    ...headed("R-square"),
    ...(hasOwnScatter ? headed("Scatter") : []),
  ];
  const numobs = fits.reduce((sum, fit) => sum + fit.output.numobs, 0);
  const title = `Global fit of ${fits.length} series`;
  const centredOf = (k: number, name = `Centred form of ${names[k]}`) =>
    responses
      ? centredResponseLines(name, responses[k], digits[k].centred !== undefined)
      : centredLines(name, fits[k], digits[k].centred);
  return [
    ...(responses ? responseEquationLines(title, responses[0]) : equationLines(title, fits[0])),
    ...section(`Shared coefficients${bounded}`, valueLines(sharedLines)),
    ...section(`Each series${bounded}`, tableLines([heading, ...rows])),
    ...fits.flatMap((_, k) => centredOf(k)),
    ...goodnessSection(`${numobs} rows`, gof, parts),
    ...warningLines(result, terms),
    ...section("Notes", hasOwnScatter ? [`  ${wordProblem(ownScatterNote(), terms)}`] : []),
  ].join("\n");
}
