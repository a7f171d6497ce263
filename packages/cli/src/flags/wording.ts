// The library's messages name its options. People at a terminal typed flags.
import type { Terms } from "@curvesmith/core";

/** `--max-iter` for `maxIter`. */
export function flagOf(option: string): string {
  return `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** How the command says what a problem mentions. */
export const flagTerms: Terms = {
  call: ({ call }) => (call === "listModels" ? '"curvesmith models"' : undefined),
  option: ({ option, value = true }) =>
    value === true ? flagOf(option) : value === false ? flagOf(`no-${option}`) : `${flagOf(option)} ${value}`,
};

/** These are ordinary words too, so they are options only at the start of a message. */
const leading =
  /^(?:algorithm|degree|derivative|fixed|lower|normalize|problem|robust|samples|search|seed|shared|sigma|span|start|upper|weights)\b/;
const anywhere =
  /(?<![\w"])(?:maxIter|maxFunEvals|tolFun|tolX|diffM(?:in|ax)Change|smoothingParam|timeUnit|sigmaX)(?![\w"])/g;
const introduced = /^The (?:figure's|exclusion's|option) (?:curves\.|data\.(?=marker))?([\w.]+)/;

/** A message from the library, with flags in place of its options. */
export function inFlagTerms(message: string): string {
  // What follows the first line is an equation as it was typed, above its caret.
  const [first, ...rest] = message.split("\n");
  const reworded = first
    .replace(introduced, (_, option: string) => flagOf(option.replace(".", "-")))
    .replace(leading, flagOf)
    .replace(anywhere, flagOf)
    .replace(/with "(into)"/, "with --$1");
  return [reworded, ...rest].join("\n");
}
