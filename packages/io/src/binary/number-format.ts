// Number formats, from ECMA-376 part 1, sections 18.8.30 and 18.8.31.

/** What a format shows a number as. A `time` may be a moment as well, and an `elapsed` time never is. */
export type Shown = "number" | "percent" | "date" | "time" | "elapsed";

/** The built-in formats, as ranges of ids. Those from 27 are East Asian or Thai. */
const builtIn: readonly (readonly [first: number, last: number, shown: Shown])[] = [
  [9, 10, "percent"],
  [67, 68, "percent"],
  [46, 46, "elapsed"],
  [79, 79, "elapsed"],
  [18, 21, "time"],
  [32, 33, "time"],
  [45, 47, "time"],
  [75, 76, "time"],
  [78, 80, "time"],
  [14, 22, "date"],
  [27, 36, "date"],
  [50, 58, "date"],
  [71, 81, "date"],
];

/** How a format shows a number, from its code, or from its id if it is built in. */
export function shownAs(id: number, code: string | undefined): Shown {
  if (code === undefined) return builtIn.find(([first, last]) => id >= first && id <= last)?.[2] ?? "number";
  // Quoted and escaped text, padding, colours, conditions and locales say nothing of the number.
  const [symbols] = code
    .slice(0, 255)
    .replace(/"[^"]*"|[\\_*].|\[(?!(?:h+|m+|s+)\])[^\]]*\]/gi, "")
    .replace(/(?<=s\]?)[.,]0+|AM\/PM|A\/P/gi, "")
    .split(";");
  // Letters beside a digit's place are a unit, as in 0.0 Hz.
  if (/[0#?]|General/i.test(symbols)) return symbols.includes("%") ? "percent" : "number";
  if (symbols.includes("[")) return "elapsed";
  // An m is minutes after hours or before seconds, and otherwise the month.
  const rest = symbols.replace(/(?<=h[^a-z]*)m+|m+(?=[^a-z]*s)/gi, "");
  if (/[ym]|ddd/i.test(rest)) return "date";
  return /[hs]/i.test(rest) ? "time" : /d/i.test(rest) ? "date" : "number";
}
