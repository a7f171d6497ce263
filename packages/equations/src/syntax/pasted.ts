// Text pasted from another language or a printed page, as tokens of the one grammar. Where languages disagree about a
// name, the text shows which it is from: Mathematica by `Exp[`, and a spreadsheet by its `=` or by `EXP(`.
import { didYouMean } from "@curvesmith/core";
import { mathematicaFunctions, spreadsheetFunctions, standardFunctions } from "./dialects.js";
import { badEquation, type Token, tokenize } from "./tokens.js";
import type { Word } from "./vocabulary.js";

/** Tokens in the standard notation, and the functions that they may call. */
export interface Pasted {
  readonly tokens: readonly Token[];
  readonly functions: ReadonlyMap<string, Word>;
  /** Whether the text was in the standard notation already. */
  readonly isStandard: boolean;
}

/** Given the tokens and a position, how many tokens to replace there, and by what text. `undefined` leaves them. */
type Rule = (tokens: readonly Token[], k: number) => readonly [count: number, text: string] | undefined;

const modules = /^(np|numpy|jnp|math|Math|cmath|scipy|sp|sc|special|stats|sympy|torch|tf|mpmath)$/;
const moduleConstants = new Map([
  ["PI", "pi"],
  ["e", "exp(1)"],
  ["E", "exp(1)"],
  ["tau", "(2*pi)"],
  ["LN2", "log(2)"],
  ["LN10", "log(10)"],
  ["LOG2E", "log2(exp(1))"],
  ["LOG10E", "log10(exp(1))"],
  ["SQRT2", "sqrt(2)"],
  ["SQRT1_2", "sqrt(0.5)"],
]);

/** Functions that mean something else in a module than they do alone. */
const moduleFunctions = new Map([
  ["Math.round", "roundHalfUp"],
  ["Math.log", "ln"],
  ["np.round", "rint"],
  ["numpy.round", "rint"],
]);

function rewritten(tokens: readonly Token[], rule: Rule): readonly Token[] {
  const result: Token[] = [];
  let isChanged = false;
  for (let k = 0; k < tokens.length; k++) {
    const change = tokens[k].kind === "end" ? undefined : rule(tokens, k);
    const { start, startsLine } = tokens[k];
    const parts = change ? tokenize(change[1]).slice(0, -1) : [tokens[k]];
    result.push(...parts.map((part, j) => ({ ...part, start, startsLine: startsLine && !j })));
    if (change) [k, isChanged] = [k + change[0] - 1, true];
  }
  return isChanged ? result : tokens;
}

const endsOperand = (token?: Token) => token?.kind === "name" || token?.kind === "number" || token?.text === ")";

/** `np.exp`, `scipy.special.erf`, `stats.norm.cdf` and `Math.PI`. */
const withoutModules: Rule = (tokens, k) => {
  let last = k;
  while (modules.test(tokens[last].text) && tokens[last + 1].text === "." && tokens[last + 2].kind === "name")
    last += 2;
  const { text } = tokens[last];
  if (text === "norm" && tokens[last + 1].text === "." && /^[cp]df$/.test(tokens[last + 2].text))
    return [last - k + 3, text + tokens[last + 2].text];
  if (last === k) return undefined;
  // What a module holds is never a coefficient, so an unknown constant is left to be refused at its point.
  const isCalled = tokens[last + 1].text === "(" || text === "pi";
  const meaning = isCalled ? (moduleFunctions.get(`${tokens[k].text}.${text}`) ?? text) : moduleConstants.get(text);
  return meaning ? [last - k + 1, meaning] : undefined;
};

/** `x²` and `x⁻¹·⁵`. */
const raisedDigits: Rule = (tokens, k) => {
  let power = "";
  for (let j = k; ; j++) {
    const { text } = tokens[j];
    const isPoint = text === "*" && j > k && /^[⁰¹²³⁴-⁹]$/.test(tokens[j + 1].text);
    const plain = isPoint ? "." : text ? "0123456789-+"["⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺".indexOf(text)] : undefined;
    if (!plain) return /\d$/.test(power) && !/^\p{Lm}/u.test(text) ? [j - k, `^${power}`] : undefined;
    power += plain;
  }
};

/** Python's `and` and `or`, where an operator is due. */
const logicalWords: Rule = (tokens, k) => {
  const { text } = tokens[k];
  const isOperator = (text === "and" || text === "or") && endsOperand(tokens[k - 1]) && tokens[k + 1].text !== "=";
  return isOperator ? [1, text === "and" ? "&&" : "||"] : undefined;
};

/** The `return` before the last line of a function's body. */
const withoutReturn: Rule = (tokens, k) => {
  const [{ text, startsLine }, next] = [tokens[k], tokens[k + 1]];
  const isFirst = startsLine || tokens[k - 1].text === ";";
  const isKeyword =
    text === "return" && isFirst && (next.kind !== "symbol" ? next.kind !== "end" : "(-".includes(next.text));
  return isKeyword ? [1, ";"] : undefined;
};

/** The index in `p(1)` or `p[0]` at this position. */
function indexAt(tokens: readonly Token[], k: number): string | undefined {
  const [name, ...rest] = tokens.slice(k, k + 4);
  const isIndexed = name.kind === "name" && /^(\(\d+\)|\[\d+\])$/.test(rest.map(({ text }) => text).join(""));
  return isIndexed && !name.text.endsWith("'") ? rest[1].text : undefined;
}

/** `p(1)` and `p[0]` as `p1` and `p0`. */
function indexedNames(own: ReadonlySet<string>, functions: Pasted["functions"]): Rule {
  const names = [...functions.keys()];
  return (tokens, k) => {
    const [{ text }, index] = [tokens[k], indexAt(tokens, k)];
    if (!index) return undefined;
    if (tokens[k + 1].text === "[") return [4, text + index];
    if (own.has(text) || functions.get(text)?.counts.includes(1)) return undefined;
    // A misspelt function of a number, such as sqr(2), must not pass as a coefficient.
    const hasOthers = tokens.some((token, j) => token.text === text && (indexAt(tokens, j) ?? index) !== index);
    return hasOthers || text.length < 3 || functions.has(text) || !didYouMean(text, names)
      ? [4, text + index]
      : undefined;
  };
}

/** The names that the text defines with brackets after them: its own functions, and its states. */
function ownNames(tokens: readonly Token[]): Set<string> {
  return new Set(
    tokens.flatMap(({ text }, k) => {
      if (text !== "=" || tokens[k - 1]?.text !== ")") return [];
      const name = tokens[tokens.findLastIndex((token, j) => j < k && token.text === "(") - 1];
      return name ? name.text : [];
    }),
  );
}

/** Square brackets as round ones, `Pi`, `E^`, the `x_` of an argument, and products that are written with a space. */
function fromMathematica(source: readonly Token[]): readonly Token[] {
  const startsOperand = ({ kind, text }: Token) => kind === "name" || kind === "number" || text === "(";
  const withProducts = rewritten(source, (tokens, k) => {
    const [before, token] = [tokens[k - 1], tokens[k]];
    const isJuxtaposed = (endsOperand(before) || before?.text === "]") && startsOperand(token) && !token.startsLine;
    return isJuxtaposed ? [1, `*${token.text}`] : undefined;
  });
  return rewritten(withProducts, (tokens, k) => {
    const { text } = tokens[k];
    if (text === "[" || text === "]") return [1, text === "[" ? "(" : ")"];
    if (text === "E" && tokens[k + 1].text === "^") return [1, "exp(1)"];
    return text === "Pi" ? [1, "pi"] : /._$/.test(text) ? [1, text.slice(0, -1)] : undefined;
  });
}

/** Drops the leading `=` and the `$` of a cell, and reads `=` within brackets as a comparison. */
function fromSpreadsheet(text: string, source: readonly Token[]): readonly Token[] {
  let depth = 0;
  const result = rewritten(source, (tokens, k) => {
    const [first, second, third] = tokens.slice(k, k + 3);
    depth += Number(first.text === "(") - Number(first.text === ")");
    if (first.text === "=") return k === 0 ? [1, ""] : depth > 0 ? [1, "=="] : undefined;
    if (first.kind === "name" && second.text === "$" && third.kind === "number") return [3, first.text + third.text];
    return first.text === "$" ? [1, ""] : undefined;
  });
  result.forEach((token, k) => {
    if (token.text !== "-" || endsOperand(result[k - 1])) return;
    let end = k + 1 + Number(result[k + 1].kind === "name" && result[k + 2].text === "(");
    for (let open = Number(result[end].text === "("); open > 0 && result[end].kind !== "end";)
      open += Number(result[++end].text === "(") - Number(result[end].text === ")");
    if (result[end + 1]?.text !== "^") return;
    const message = "A spreadsheet reads -x^2 as (-x)^2, and mathematics as -(x^2). Write the one that you mean.";
    throw badEquation(text, token.start, message);
  });
  return result;
}

function strayCharacter(character: string): string {
  if ("[]{}".includes(character)) return "Use round brackets, ( and ).";
  if (character === "\\") return "LaTeX is not read. Write plain text, such as a/(b + x) for a fraction.";
  if (character === "@") return "Give only the body of the function, such as a*exp(b*x).";
  if (character === "!") return "Write factorial(n) for a factorial, and c == 0 for the opposite of a condition.";
  if ("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺".includes(character)) return "Only a number can be raised. Write a power with ^, as in e^(-2*x).";
  if (character === "%") return "Write mod(a, b) for a remainder, and # before a comment.";
  if (character === ".") return "A point belongs in a number, or between np, math or Math and a function or pi.";
  const code = character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0");
  return `The character ${/\p{C}/u.test(character) ? `U+${code}` : `"${character}"`} has no meaning in an equation. Remove it.`;
}

/** The tokens of text in any of the notations that are read. Refuses a character that has a meaning in none. */
export function readPasted(text: string): Pasted {
  const typed = tokenize(text);
  if (/^(lambda|def|function)$/.test(typed[0].text) && typed[1].kind === "name")
    throw badEquation(text, typed[0].start, strayCharacter("@"));
  const own = ownNames(typed);
  let tokens = [withoutModules, raisedDigits, logicalWords, withoutReturn].reduce<readonly Token[]>(rewritten, typed);
  let functions = standardFunctions();
  const calls = (bracket: string, dialect: () => Pasted["functions"]) =>
    tokens.some(
      ({ text: name }, k) =>
        tokens[k + 1]?.text === bracket && /^[A-Z]/.test(name) && !own.has(name) && dialect().has(name),
    );
  if (calls("[", mathematicaFunctions)) {
    functions = new Map([...functions, ...mathematicaFunctions()]);
    tokens = fromMathematica(tokens);
  } else if (typed[0].text === "=" || calls("(", spreadsheetFunctions)) {
    // After an `=`, the text is a spreadsheet's whatever its case.
    const anyCase = typed[0].text === "=" ? typed.map((token) => token.text) : [];
    const spelled = anyCase.flatMap((name) => {
      const known = spreadsheetFunctions().get(name.toUpperCase());
      return known ? [[name, known] as const] : [];
    });
    functions = new Map([...functions, ...spreadsheetFunctions(), ...spelled]);
    tokens = fromSpreadsheet(text, tokens);
  }
  tokens = rewritten(tokens, indexedNames(tokens === typed ? own : ownNames(tokens), functions));
  tokens.forEach(({ kind, text: character, start }, k) => {
    if (kind === "stray") throw badEquation(text, start, strayCharacter(character));
    if (text[start] === "|" && !endsOperand(tokens[k - 1]))
      throw badEquation(text, start, "Write abs(...) for an absolute value.");
  });
  return { tokens, functions, isStandard: tokens === typed && functions === standardFunctions() };
}
