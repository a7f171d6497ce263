import { CurvesmithError, limits, mention, type Phrase, phrase } from "@curvesmith/core";

/** A piece of an equation's text. A symbol's `text` is its standard spelling. A `stray` is a character with no meaning. */
export interface Token {
  readonly kind: "number" | "name" | "symbol" | "stray" | "end";
  readonly text: string;
  readonly start: number;
  /** Whether it is the first of its line. */
  readonly startsLine?: boolean;
}

/** How many characters an excerpt shows before and after the place, so that it fits a line of a terminal. */
const excerpt = { before: 50, after: 30 };

/** A `bad-equation` error that has the line and column of the place, and shows that line. */
export function badEquation(text: string, place: number, message: string | Phrase): CurvesmithError {
  const linesBefore = text.slice(0, place).split(/\r\n?|\n/);
  const [head, [tail]] = [linesBefore.at(-1)!, text.slice(place).split(/[\r\n]/)];
  const [line, column] = [linesBefore.length, Array.from(head).length + 1];
  const visible = (part: string) => part.replace(/[\s\p{C}]/gu, " ");
  const before = (head.length > excerpt.before ? "..." : "") + visible(head.slice(-excerpt.before));
  const after = visible(tail.slice(0, excerpt.after)) + (tail.length > excerpt.after ? "..." : "");
  const where = /[\r\n]/.test(text.trimEnd()) ? `Line ${line}, column ${column}: ` : "";
  const words = phrase`${where}${message}${mention.excerpt(before + after, before.length)}`;
  return new CurvesmithError("bad-equation", words, { line, column });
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

/** Each standard symbol, followed by its other spellings. */
const spellings = /* @__PURE__ */ [
  "^ ** .^",
  "* .* × · ⋅ ∗",
  "/ ./ ÷",
  "- − –",
  "<= ≤",
  ">= ≥",
  "== ===",
  "!= !== ~= <> ≠",
  "&& &",
  "|| |",
  "= ~ := <-",
].map((row) => row.split(" "));

const pattern =
  /([\s\u200b\u2060]+|#[^\r\n]*|(?:\.\.\.|\\)[ \t]*\r?\n)|((?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?(?:[ij](?![\p{L}\d_]))?)|([\p{L}_][\p{L}\p{M}\d_₀-₉]*['′’″]*)|(\*\*|\.?[*/^]|[=!]==?|[<>~:]=|<>|(?<= )<-(?= )|&&?|\|\|?|[-+(),=;<>?:~−–×·⋅∗÷≤≥≠√])|(.)/gsu;

/** Splits text into tokens, the last of which is `end`. A name includes its primes, and a number its `i` or `j`. */
export function tokenize(text: string): Token[] {
  if (typeof text !== "string") throw new CurvesmithError("bad-equation", 'An equation is text, such as "a*x + b".');
  checkLength(text.length);
  const tokens: Token[] = [];
  let [startsLine, end] = [true, 0];
  for (const match of text.matchAll(pattern)) {
    const [whole, blank, digits, name, symbol] = match;
    if (blank) {
      // MATLAB's `...` and Python's backslash continue a line.
      startsLine ||= /[\r\n]/.test(blank) && !/^[.\\]/.test(blank);
      continue;
    }
    const kind = digits ? "number" : name ? "name" : symbol ? "symbol" : "stray";
    const standard = symbol
      ? (spellings.find((row) => row.includes(symbol))?.[0] ?? symbol)
      : name?.replace(/[′’]/g, "'").replaceAll("″", "''");
    tokens.push({ kind, text: standard ?? whole, start: match.index, startsLine });
    [startsLine, end] = [false, match.index + whole.length];
  }
  tokens.push({ kind: "end", text: "", start: end });
  return tokens;
}
