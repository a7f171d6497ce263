import {
  badOption,
  checkOptions,
  checkValue,
  type Curve,
  CurvesmithError,
  type Fit,
  isRecord,
  mention,
  phrase,
  type Rule,
  rule,
} from "@curvesmith/core";
import type { FitSource, Job } from "@curvesmith/jobs";
import { c } from "./code/c.js";
import { javascript } from "./code/javascript.js";
import { matlab } from "./code/matlab.js";
import { writeProgram } from "./code/program.js";
import { python } from "./code/python.js";
import { writeExcel } from "./formulas/excel.js";
import { writeLatex } from "./formulas/latex.js";
import { type ExportedText, recipeOf } from "./recipe.js";
import { writeFitScript, writeProjectScript } from "./script/script.js";

/** What a fit can be written as. `"script"` repeats the fit on new data, and the rest compute the fitted curve. */
export type ExportLanguage = "js" | "python" | "matlab" | "c" | "excel" | "latex" | "script";

/** The options of `exportFit`. */
export interface ExportOptions {
  /** The name of the function. Default: `"curve"`. */
  readonly name?: string;
  /** For LaTeX: the fewest significant digits to show, from 4 to 17. Default: those of the report. */
  readonly digits?: number;
  /** For a script: how to get the rows from a file. Default: its first columns, as they are. Code notes any transform. */
  readonly source?: FitSource;
  /** For a script: the paths or packages of the plugins that it is to load. Default: none. */
  readonly plugins?: readonly string[];
}

const rules: Record<keyof ExportOptions, Rule> = {
  name: rule.that(
    (value) => typeof value === "string" && /^[A-Za-z]\w*$/.test(value),
    "letters, digits and underscores that start with a letter",
  ),
  digits: rule.numberThat(
    (count) => Number.isInteger(count) && count >= 4 && count <= 17,
    "a whole number from 4 to 17",
  ),
  source: rule.that(
    (value) => isRecord(value) && typeof (value.transformY ?? "") === "string",
    "an object, whose transformY is text if it has one",
  ),
  plugins: rule.that(
    (value) => Array.isArray(value) && value.every((item) => typeof item === "string"),
    "a list of paths or packages",
  ),
};

/** Throws `bad-option` for a language that there is no export to. */
export function checkLanguage(language: ExportLanguage): void {
  checkValue("language", language, rule.oneOf("js", "python", "matlab", "c", "excel", "latex", "script"));
}

function checkSubject(subject: object): void {
  if ("joint" in subject)
    throw new CurvesmithError("unsupported", "This fit has a curve for each response. Export one of its responses.");
  if (!("evaluate" in subject) && (!("fits" in subject) || "format" in subject)) {
    throw badOption(
      phrase`${mention.call("exportFit")} takes a fit, a curve or a project. Open a saved one with ${mention.call("loadFit")} or ${mention.call("loadProject")} first.`,
    );
  }
  if ("shared" in subject) {
    throw new CurvesmithError("unsupported", "A global fit has a curve for each series. Export one of its fits.");
  }
}

function writeScript(subject: Fit | Curve | Job, options: ExportOptions | undefined): string {
  const plugins = options?.plugins ?? [];
  if (!("evaluate" in subject)) return writeProjectScript(subject, plugins);
  if (typeof subject.spec === "object" && "responses" in subject.spec && subject.spec.responses!.length > 1) {
    const message = "A script of one response would not repeat the fit of them all. Export the script of its project.";
    throw new CurvesmithError("unsupported", message);
  }
  if ("gof" in subject) return writeFitScript(subject, options?.source ?? {}, plugins);
  throw new CurvesmithError("unsupported", "This curve was not fitted, so there is no fit for a script to repeat.");
}

/** The text that `exportFit` gives, with the notes that a program should show beside it. */
export function describeExport(
  subject: Fit | Curve | Job,
  language: ExportLanguage,
  options?: ExportOptions,
): ExportedText {
  checkLanguage(language);
  checkOptions("exportFit", options, rules);
  checkSubject(Object(subject));
  if (options?.digits != null && language !== "latex") {
    throw badOption(phrase`${mention.option("digits")} is for LaTeX. Every other export has all its digits.`);
  }
  if (language === "script") return { text: writeScript(subject, options), notes: [] };
  if (!("evaluate" in subject)) {
    const message = `A whole project exports only as a script. For ${language}, pick one fit.`;
    throw new CurvesmithError("unsupported", message);
  }
  const transform = options?.source?.transformY;
  const recipe = recipeOf(subject, transform);
  const { text, notes } =
    language === "excel"
      ? writeExcel(recipe)
      : language === "latex"
        ? writeLatex(subject, recipe, options?.digits ?? undefined)
        : writeProgram(recipe, { js: javascript, python, matlab, c }[language], options?.name ?? "curve");
  return { text, notes: transform ? [...notes, `The fit is of ${transform}, and so is what this computes.`] : notes };
}

/**
 * The fitted curve as code or a formula, at full precision and with any centring, or as LaTeX for reading. With
 * `"script"`, a TypeScript program that repeats the fit, or a whole project with its figure, on new data.
 */
export function exportFit(subject: Fit | Curve | Job, language: ExportLanguage, options?: ExportOptions): string {
  return describeExport(subject, language, options).text;
}
