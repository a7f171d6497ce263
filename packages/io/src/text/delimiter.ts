import { parseCell } from "../cells/cell.js";
import { isValue, Tag } from "../cells/value.js";
import { commonest, spread } from "../grid/layout.js";
import { isForeignDate } from "../grid/month-names.js";
import type { ReadOptions } from "../table.js";
import { blanks, commentMarker, isAligned, splitRecord, wideBlanks } from "./split.js";

/** How many lines decide the delimiter: evenly spaced ones, the last, and possible headers. Empirical. */
const sampled = { throughout: 25, atEnd: 15, headers: 40 };
/** In a file with no values, the share of the lines that a delimiter must split. Empirical. */
const leastShareOfLines = 0.8;

/** The delimiters that have a name. */
export const namedDelimiters: ReadonlyMap<string, string> = /* @__PURE__ */ new Map([
  ["comma", ","],
  ["semicolon", ";"],
  ["tab", "\t"],
  ["\\t", "\t"],
  ["space", blanks],
  ["pipe", "|"],
]);

/** A delimiter for a single column: the ASCII unit separator, which text does not hold. */
export const noDelimiter = "\x1f";

/** How many characters this delimiter turns into values, in the lines that it splits alike. A header to match doubles it. */
function score(lines: readonly string[], wordy: readonly string[], delimiter: string): number {
  // In `run 1,4` the comma could be a decimal mark, but not under a header that only a comma divides.
  const hasCommaHeader =
    isAligned(delimiter) && wordy.some((line) => splitRecord(line, ",").length > splitRecord(line, blanks).length);
  const rows = lines.map((line) => {
    const cells = splitRecord(line, delimiter);
    const tags = cells.map((cell) => parseCell(cell).tag);
    // Words in a line that has a firmer delimiter show that the blanks are only part of the text.
    const hasFirmer = line.includes("\t") || (hasCommaHeader && line.includes(","));
    const isProse =
      isAligned(delimiter) && cells.some((cell, j) => tags[j] === Tag.word && (/[,;|]/.test(cell) || hasFirmer));
    const holdsValue = (cell: string, j: number) =>
      isValue(tags[j]) || (/^\s*\d+\.? \p{L}/u.test(cell) && isForeignDate(cell));
    const characters = cells.reduce((sum, cell, j) => sum + (holdsValue(cell, j) ? cell.trim().length : 0), 0);
    return { width: cells.length, characters: isProse ? 0 : characters };
  });
  const width = commonest(rows.filter((row) => row.characters).map((row) => row.width));
  const weight = wordy.some((line) => splitRecord(line, delimiter).length === width) && !isAligned(delimiter) ? 2 : 1;
  return width < 2 ? 0 : weight * rows.reduce((sum, row) => sum + (row.width === width ? row.characters : 0), 0);
}

/** Finds the delimiter from the first lines of a file. */
export function findDelimiter(lines: readonly string[], options: ReadOptions): string {
  if (options.delimiter) return namedDelimiters.get(options.delimiter.toLowerCase()) ?? options.delimiter;
  const content = lines.filter((line) => line.trim() && commentMarker(line) === undefined);
  const withDigits = content.filter((line) => /\d/.test(line));
  const sample = [
    ...spread(withDigits.slice(0, -sampled.atEnd), sampled.throughout),
    ...withDigits.slice(-sampled.atEnd),
  ];
  const wordy = content.filter((line) => !/(?<![\p{L}\d_])\d/u.test(line)).slice(0, sampled.headers);
  const commaIsDecimal = options.decimal === "," && !sample.some((line) => line.includes('"'));
  const present = ["\t", ";", "|", ...(commaIsDecimal ? [] : [","]), blanks, wideBlanks].filter((delimiter) =>
    content.some((line) => line.includes(delimiter) || (delimiter === blanks && line.includes("\t"))),
  );
  const scores = present.map((delimiter) => score(sample, wordy, delimiter));
  const best = Math.max(0, ...scores);
  if (best > 0) {
    const delimiter = present[scores.indexOf(best)];
    // "run 12" has a number in it, but is one cell if wider gaps divide the lines.
    const hasPhrase = (line: string) => splitRecord(line, wideBlanks).some((cell) => /^\p{L}+ \S+$/u.test(cell));
    const phrases =
      delimiter === blanks &&
      scores[present.indexOf(wideBlanks)] > 0 &&
      sample.every((line, i) => !i || hasPhrase(line));
    return phrases ? wideBlanks : delimiter;
  }
  // With no values to go by, take a delimiter that nearly every line has.
  const everywhere = (delimiter: string) =>
    content.filter((line) => splitRecord(line, delimiter).length > 1).length > leastShareOfLines * content.length;
  return present.find((delimiter) => !isAligned(delimiter) && everywhere(delimiter)) ?? noDelimiter;
}
