import type { Expression } from "@curvesmith/core";
import { type SpecialFunction, wordOf } from "../special/special-function.js";
import { withExponentials } from "./euler.js";
import { countNames } from "./expression.js";
import { parseTokens, unknownName } from "./parse.js";
import { tokenize } from "./tokens.js";
import { elementaryFunctions } from "./vocabulary.js";

/**
 * The tree of a plugin's formula: one expression in these variables, which calls elementary functions and those listed.
 * It needs neither statements nor pasted notations, so a bundle of built-in families leaves them out.
 */
export function parseFormula(
  text: string,
  variables: readonly string[],
  listed: readonly SpecialFunction[] = [],
): Expression {
  const tokens = tokenize(text);
  const functions = listed.length
    ? new Map([...elementaryFunctions(), ...listed.map((special) => [special.name, wordOf(special)] as const)])
    : elementaryFunctions();
  const parsed = parseTokens(text, tokens, { functions });
  const tree = variables.includes("e") ? parsed : withExponentials(parsed);
  for (const name of countNames(tree).keys()) {
    if (variables.includes(name)) continue;
    throw unknownName(text, name, tokens.find((token) => token.text === name)?.start ?? 0, variables);
  }
  return tree;
}
