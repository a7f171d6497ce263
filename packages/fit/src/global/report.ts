import type { Terms } from "@curvesmith/core";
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
      const digits = digitsAt(fit, level, gof.rmse, (name) => least.get(name) ?? 0);
      for (const name of least.keys()) least.set(name, digits.coefficients[name].value);
      return digits;
    });
    if ([...least].every(([name, count]) => all[0].coefficients[name].value === count)) return all;
  }
}

/** The shared coefficients, then a row for each series. */
export function globalReport(result: GlobalFit, level: number, terms?: Terms): string {
  const { fits, names, gof, shared } = result;
  const { coefficients, problem, options } = fits[0];
  const digits = digitsOfSeries(result, level);
  const intervals = fits.map((fit) => fit.confint(level));
  const cells = (k: number, name: string): [value: string, bounds: string] => {
    const { value, bounds } = digits[k].coefficients[name];
    const text = formatDigits(fits[k].coefficients[name], value);
    if (Object.hasOwn(options.fixed ?? {}, name)) return [text, "(fixed)"];
    const isAtBound = Number.isNaN(fits[k].standardErrors[name]) && gof.dfe > 0;
    return [text, isAtBound ? "(fixed at bound)" : formatBounds(...intervals[k][name], bounds)];
  };
  const sharedLines = Object.keys(shared).map((name) => [name, ...cells(0, name)] as const);
  const own = Object.keys(coefficients).filter((name) => !Object.hasOwn(shared, name));
  const constants = Object.keys(problem);
  const rows = fits.map((fit, k) => [
    `  ${names[k]}`,
    String(fit.output.numobs),
    ...constants.map((name) => formatExact(fit.problem[name])),
    ...own.flatMap((name) => cells(k, name)),
    formatNumber(fit.gof.rsquare),
  ]);
  const heading = ["  Series", "Rows", ...constants, ...own.flatMap((name) => [name, ""]), "R-square"];
  const numobs = fits.reduce((sum, fit) => sum + fit.output.numobs, 0);
  return [
    ...equationLines(`Global fit of ${fits.length} series`, fits[0]),
    ...section(`Shared coefficients ${withBounds(level)}`, valueLines(sharedLines)),
    ...section(`Each series ${withBounds(level)}`, tableLines([heading, ...rows])),
    ...fits.flatMap((fit, k) => centredLines(`Centred form of ${names[k]}`, fit, digits[k].centred)),
    ...goodnessSection(`${numobs} rows`, gof),
    ...warningLines(result, terms),
  ].join("\n");
}
