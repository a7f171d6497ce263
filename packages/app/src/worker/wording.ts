import { wordProblem, type Problem, type Terms } from "@curvesmith/core";

/** The control of the page that stands for each option of the library. */
const controls: Readonly<Record<string, string | undefined>> = {
  dateOrder: "Dates",
  decimal: "Decimal mark",
  delimiter: "Separator",
  encoding: "Encoding",
  header: "First row",
  independent: "Variable",
  missing: "Missing values",
  sheet: "Sheet",
  skip: "Lines to skip",
};
const settings: Readonly<Record<string, string | undefined>> = { ".": "point", ",": "comma", false: "data" };

const pageTerms: Terms = {
  option: ({ option, value }) =>
    controls[option] && `“${controls[option]}${value === undefined ? "" : `: ${settings[String(value)] ?? value}`}”`,
};

/** The message of a problem, with the page's controls for the library's options. */
export function inPageWords(problem: Problem): string {
  return wordProblem(problem, pageTerms);
}
