import { CurvesmithError, limits, mention, type Phrase, phrase } from "@curvesmith/core";

/** A piece of an equation's text. A symbol's `text` is its standard spelling. */
export interface Token {
  readonly kind: "number" | "name" | "symbol" | "end";
  readonly text: string;
  readonly start: number;
}

/** How many characters an excerpt shows before and after the place, so that it fits a line of a terminal. */
const excerpt = { before: 50, after: 30 };

/** A `bad-equation` error that mentions the place in the text. */
export function badEquation(text: string, place: number, message: string | Phrase): CurvesmithError {
  const [from, to] = [Math.max(0, place - excerpt.before), place + excerpt.after];
  const visible = (part: string) => part.replace(/[\s\p{C}]/gu, " ");
  const before = (from > 0 ? "..." : "") + visible(text.slice(from, place));
  const after = visible(text.slice(place, to)) + (to < text.length ? "..." : "");
  return new CurvesmithError("bad-equation", phrase`${message}${mention.excerpt(before + after, before.length)}`);
}

/** Refuses text of more characters than the limit. */
export function checkLength(length: number): void {
  if (length <= limits.equationLength) return;
  const message = `The equation has ${length} characters, and the limit is ${limits.equationLength}. Shorten it.`;
  throw new CurvesmithError("too-large", message);
}

/** Whether the text can name a coefficient, a predictor or a constant. */
export function isName(text: unknown): text is string {
  return typeof text === "string" && /^[\p{L}_][\p{L}\p{M}\d_₀-₉]*$/u.test(text) && text !== "pi" && text !== "π";
}

function standardSpelling(symbol: string): string {
  if (symbol === "**") return "^";
  if ("−–".includes(symbol)) return "-";
  if ("×·⋅∗".includes(symbol)) return "*";
  return symbol === "÷" ? "/" : symbol.replace(".", "");
}

function strayCharacter(character: string): string {
  if ("[]{}".includes(character)) return "Use round brackets, ( and ).";
  if (character === "~") return 'Write "=" after the response, or leave the left side out.';
  if (character === "\\") return "LaTeX is not read. Write plain text, such as a/(b + x) for a fraction.";
  if ("@:".includes(character)) return "Give only the body of the function, such as a*exp(b*x).";
  if (character === "|") return "Write abs(...) for an absolute value.";
  if (character === "√") return "Write sqrt(...) for a square root.";
  if (character === "!") return "Write gamma(n + 1) for a factorial.";
  if (character === ".") return "A point belongs in a number. Functions take no prefix: write exp(x), not np.exp(x).";
  if ("<>?".includes(character)) return "An equation has no conditions. Join pieces with min, max or heaviside.";
  if ("⁰¹²³⁴⁵⁶⁷⁸⁹⁻".includes(character)) return "Write a power with ^, as in x^2.";
  const code = character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0");
  return `The character ${/\p{C}/u.test(character) ? `U+${code}` : `"${character}"`} has no meaning in an equation. Remove it.`;
}

/** Splits text into tokens, the last of which is `end`. */
export function tokenize(text: string): Token[] {
  checkLength(text.length);
  const pattern =
    /[\s\u200b\u2060]+|((?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)|([\p{L}_][\p{L}\p{M}\d_₀-₉]*)|(\*\*|\.?[*/^]|[-+(),=−–×·⋅∗÷])|(.)/gsu;
  const tokens: Token[] = [];
  for (const match of text.matchAll(pattern)) {
    const [, digits, name, symbol, stray] = match;
    const start = match.index;
    if (stray) throw badEquation(text, start, strayCharacter(stray));
    if (digits) tokens.push({ kind: "number", text: digits, start });
    else if (name) tokens.push({ kind: "name", text: name, start });
    else if (symbol) tokens.push({ kind: "symbol", text: standardSpelling(symbol), start });
  }
  tokens.push({ kind: "end", text: "", start: text.trimEnd().length });
  return tokens;
}
