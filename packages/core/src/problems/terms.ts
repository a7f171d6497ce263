import type { Mention, Phrase, Problem } from "./problem.js";
import { listed } from "./words.js";

/**
 * How a front end says each kind of mention: an option as a flag or a control, rows as lines of a file. A kind that is
 * left out, or a result of `undefined`, is said as the library says it.
 */
export type Terms = {
  readonly [Kind in Mention["kind"]]?: (mention: Extract<Mention, { kind: Kind }>) => string | undefined;
};

const libraryTerms: Required<Terms> = {
  option: ({ option, value }) => (value === undefined ? option : `${option}: ${JSON.stringify(value)}`),
  rows: ({ rows, total }) => `${total === 1 ? "index" : "indices"} ${listed(rows, total)}`,
  cell: ({ input, row }) => `${input}[${row}]`,
  call: ({ call }) => `${call}()`,
  // A combining mark takes no column of its own.
  excerpt: ({ text, at }) => `\n  ${text}\n  ${text.slice(0, at).replace(/\p{M}/gu, "").replace(/./gu, " ")}^`,
};

/** A phrase as text. */
export function wordPhrase(phrase: Phrase, terms: Terms = {}): string {
  const say = (part: Mention, own: Terms) => own[part.kind]?.(part as never);
  return phrase
    .map((part) => (typeof part === "string" ? part : (say(part, terms) ?? say(part, libraryTerms))))
    .join("");
}

/** The message of an error or a warning, in a front end's terms. */
export function wordProblem({ message, phrase }: Problem, terms?: Terms): string {
  return phrase ? wordPhrase(phrase, terms) : message;
}
