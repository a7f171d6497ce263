import { type Curve, CurvesmithError, type Fit } from "@curvesmith/core";
import { isRecord } from "@curvesmith/core/internal";
import { checkOptions, checkValue, oneOf, type Rule } from "@curvesmith/fit/internal";
import type { Project } from "../project/types.js";
import { c } from "./c.js";
import { writeExcel } from "./excel.js";
import { javascript } from "./javascript.js";
import { writeLatex } from "./latex.js";
import { matlab } from "./matlab.js";
import { writeProgram } from "./program.js";
import { python } from "./python.js";
import { recipeOf } from "./recipe.js";
import { type FitSource, writeFitScript, writeProjectScript } from "./script.js";

export type { FitSource };

/** What a fit can be written as. `"script"` repeats the fit on new data, and the rest compute the fitted curve. */
export type ExportLanguage = "js" | "python" | "matlab" | "c" | "excel" | "latex" | "script";

/** The options of `exportFit`. */
export interface ExportOptions {
  /** The name of the function. Default: `"curve"`. */
  readonly name?: string;
  /** For a script: how to get the rows from a file. Default: its first columns, as they are. Code notes any transform. */
  readonly source?: FitSource;
  /** For a script: the paths or packages of the plugins that it is to load. Default: none. */
  readonly plugins?: readonly string[];
}

const rules: Record<keyof ExportOptions, Rule> = {
  name: (value) =>
    typeof value === "string" && /^[A-Za-z]\w*$/.test(value)
      ? undefined
      : "letters, digits and underscores that start with a letter.",
  source: (value) =>
    isRecord(value) && typeof (value.transformY ?? "") === "string"
      ? undefined
      : "an object, whose transformY is text if it has one.",
  plugins: (value) => (Array.isArray(value) ? undefined : "a list of paths or packages."),
};

/** Throws `bad-option` for a language that there is no export to. */
export function checkLanguage(language: ExportLanguage): void {
  checkValue("The language", language, oneOf("js", "python", "matlab", "c", "excel", "latex", "script"));
}

function checkRequest(subject: unknown, language: ExportLanguage, options: ExportOptions | undefined): void {
  checkLanguage(language);
  checkOptions("exportFit", options, rules);
  if (!("evaluate" in Object(subject)) && (!("fits" in Object(subject)) || "format" in Object(subject))) {
    throw new CurvesmithError(
      "bad-option",
      "exportFit takes a fit, a curve or a project. Open a saved one with loadFit or loadProject first.",
    );
  }
  if ("shared" in Object(subject)) {
    throw new CurvesmithError("unsupported", "A global fit has a curve for each series. Export one of its fits.");
  }
}

/**
 * The fitted curve as code or a formula, at full precision and with any centring. With `"script"`, a TypeScript program
 * that repeats the fit, or a whole project with its figure, on new data.
 */
export function exportFit(subject: Fit | Curve | Project, language: ExportLanguage, options?: ExportOptions): string {
  checkRequest(subject, language, options);
  const plugins = options?.plugins ?? [];
  if (!("evaluate" in subject)) {
    if (language === "script") return writeProjectScript(subject, plugins);
    throw new CurvesmithError(
      "unsupported",
      `A whole project exports only as a script. For ${language}, pick one fit.`,
    );
  }
  if (language === "script") {
    if ("gof" in subject) return writeFitScript(subject, options?.source ?? {}, plugins);
    throw new CurvesmithError("unsupported", "This curve was not fitted, so there is no fit for a script to repeat.");
  }
  const recipe = recipeOf(subject, options?.source?.transformY);
  if (language === "excel") return writeExcel(recipe);
  if (language === "latex") return writeLatex(recipe);
  return writeProgram(recipe, { js: javascript, python, matlab, c }[language], options?.name ?? "curve");
}
