import { CurvesmithError, type Concerns, type Phrase } from "@curvesmith/core";

/** The error for a file that cannot be read or written. */
export function badFile(message: string | Phrase, concerns?: Concerns): CurvesmithError {
  return new CurvesmithError("bad-file", message, concerns);
}

/** The error for a file that is past a limit. */
export function tooLarge(message: string): CurvesmithError {
  return new CurvesmithError("too-large", message);
}

/** For each of Prism's three formats. */
export const prismAdvice =
  "This is a GraphPad Prism file. In Prism, open the data table and choose File, Export, as CSV.";

/** The remedy for a file that was split into the wrong cells. */
export const delimiterChoice: Concerns = { option: "delimiter", choices: ["comma", "semicolon", "tab", "space"] };

/** The remedy for an ambiguous decimal mark. */
export const decimalChoice: Concerns = { option: "decimal", choices: [".", ","] };
