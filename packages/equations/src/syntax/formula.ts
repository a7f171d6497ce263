import type { Expression, FunctionName } from "@curvesmith/core";
import { type SpecialFunction, wordOf } from "../special/special-function.js";
import { ArithmeticParser, notArithmetic } from "./arithmetic.js";
import { withExponentials } from "./euler.js";
import { countNames } from "./expression.js";
import { parseTokens, unknownName } from "./parse.js";
import { checkLength, type Token, tokenize } from "./tokens.js";
import { direct, elementaryFunctions } from "./vocabulary.js";

/**
 * The tree of a plugin's formula: one expression in these variables, which calls elementary functions and those listed.
 * It needs neither statements nor pasted notations, so a bundle of such plugins leaves them out.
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

/** The functions of one argument that plain arithmetic may call. It has `min` and `max` too. */
const plainFunctions: readonly FunctionName[] = [
  "exp",
  "expm1",
  "log",
  "log1p",
  "log10",
  "log2",
  "sqrt",
  "abs",
  "sin",
  "cos",
  "acos",
  "cosh",
  "acosh",
];

/**
 * `parseFormula` for plain arithmetic in ASCII, as a program writes it. It gives the same tree, and holds neither the
 * other notations nor the advice on faults.
 */
export function parseArithmetic(
  text: string,
  variables: readonly string[],
  listed: readonly SpecialFunction[] = [],
): Expression {
  checkLength(text.length);
  const tokens = Array.from(
    text.matchAll(/((?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)|(\w+)|\S/g),
    ({ 0: whole, 1: digits, 2: name, index }): Token => ({
      kind: digits ? "number" : name ? "name" : "symbol",
      text: whole,
      start: index,
    }),
  );
  tokens.push({ kind: "end", text: "", start: text.length });
  const functions = new Map([
    ...plainFunctions.map((name) => [name, direct(name)] as const),
    ...(["min", "max"] as const).map((name) => [name, direct(name, 2, Infinity)] as const),
    ...listed.map((special) => [special.name, wordOf(special)] as const),
  ]);
  const tree = new ArithmeticParser(text, tokens, functions).whole();
  const stranger = [...countNames(tree).keys()].find((name) => !variables.includes(name));
  if (stranger)
    throw notArithmetic(
      text,
      tokens.find((token) => token.text === stranger)!,
    );
  return tree;
}
