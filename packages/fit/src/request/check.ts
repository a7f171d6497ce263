import { CurvesmithError, mention, phrase, type Phrase } from "@curvesmith/core";
import { describeValue, didYouMean, isRecord } from "@curvesmith/core/internal";

/** Says what an option's value must be, unless it is that already. */
export type Rule = (value: unknown) => string | undefined;

/** The error for an option that is wrong. */
export function badOption(message: string | Phrase): CurvesmithError {
  return new CurvesmithError("bad-option", message);
}

/** For an option that is checked where it is read. */
export const anything: Rule = () => undefined;

/** For a switch. */
export const trueOrFalse: Rule = (value) => (typeof value === "boolean" ? undefined : "true or false.");

/** For a number that passes `test`. */
export function numberThat(test: (value: number) => boolean, wanted: string): Rule {
  return (value) => (typeof value === "number" && test(value) ? undefined : `${wanted}.`);
}

/** For one of a few words. */
export function oneOf(...words: string[]): Rule {
  return (value) => {
    if (words.includes(value as string)) return undefined;
    const hint = typeof value === "string" ? didYouMean(value, words) : "";
    return `one of ${words.map((word) => `"${word}"`).join(", ")}.${hint}`;
  };
}

/** For a confidence level. */
export const confidenceLevel = /* @__PURE__ */ numberThat(
  (level) => level > 0 && level < 1,
  "between 0 and 1, as 0.95 is for 95%",
);

/** Refuses a value that breaks its rule. */
export function checkValue(name: string, value: unknown, rule: Rule): void {
  const wanted = rule(value);
  if (wanted !== undefined)
    throw badOption(phrase`${mention.option(name)} is ${describeValue(value)}, and must be ${wanted}`);
}

/**
 * Refuses unknown options and wrong values. `null` and `undefined` ask for the default. `synonyms` maps what other tools
 * call an option, in lower case, to our name for it.
 */
export function checkOptions(
  owner: string,
  options: unknown,
  rules: Readonly<Record<string, Rule>>,
  synonyms: Readonly<Record<string, string>> = {},
): void {
  if (options == null) return;
  if (!isRecord(options)) {
    throw badOption(`The options of ${owner} must be an object of names and values, not ${describeValue(options)}.`);
  }
  for (const name of Object.keys(options)) {
    if (!Object.hasOwn(rules, name)) {
      const known = Object.keys(rules);
      const lower = name.toLowerCase();
      const hint = didYouMean(Object.hasOwn(synonyms, lower) ? synonyms[lower] : name, known);
      throw badOption(`${owner} has no option ${describeValue(name)}.${hint || ` It takes ${known.join(", ")}.`}`);
    }
    if (options[name] != null) checkValue(name, options[name], rules[name]);
  }
}
