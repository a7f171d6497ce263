import { badFile } from "../problems.js";
import { isAligned } from "./split.js";

export const [tab, lineFeed, carriageReturn, space, quote] = [0x09, 0x0a, 0x0d, 0x20, 0x22];

/** One record: a line, or several where a quoted cell holds line ends. */
export interface TextRecord {
  readonly text: string;
  readonly lineCount: number;
  /** Where the next record starts. */
  readonly next: number;
}

const utf8 = /* @__PURE__ */ new TextDecoder();
const longestShortText = 64;
const codesOfLength: number[][] = [];

/** The text of some UTF-8. Short ASCII is built directly, since a decoder's call for each cell would take most of the time. */
export function textBetween(bytes: Uint8Array, from: number, to: number): string {
  const length = to - from;
  if (length > longestShortText) return utf8.decode(bytes.subarray(from, to));
  const codes = (codesOfLength[length] ??= Array.from({ length }, () => 0));
  for (let i = 0; i < length; i++)
    if ((codes[i] = bytes[from + i]) > 0x7f) return utf8.decode(bytes.subarray(from, to));
  return String.fromCharCode.apply(null, codes);
}

/** The index after the line end at `at`. Two carriage returns before a line feed come from translating twice. */
export function afterLineEnd(bytes: Uint8Array, at: number): number {
  if (bytes[at] === lineFeed) return at + 1;
  if (bytes[at + 1] === lineFeed) return at + 2;
  return bytes[at + 1] === carriageReturn && bytes[at + 2] === lineFeed ? at + 3 : at + 1;
}

const endsLine = (byte: number): boolean => byte === lineFeed || byte === carriageReturn;

/** Whether a quote is a ditto mark: it is alone in its cell, and the next quote, if any, opens a cell of a later line. */
function isDitto(bytes: Uint8Array, at: number, separator: number): boolean {
  let after = at + 1;
  while (bytes[after] === space) after++;
  if (bytes[after] !== separator && !endsLine(bytes[after])) return false;
  let before = bytes.indexOf(quote, after) - 1;
  if (before < 0) return true;
  if (bytes[before + 2] === quote || !bytes.subarray(after, before + 1).some(endsLine)) return false;
  while (bytes[before] === space) before--;
  return bytes[before] === separator || endsLine(bytes[before]);
}

/** The record that starts at `from`, or `undefined` if a quote is still open where the bytes end. */
export function recordAt(bytes: Uint8Array, from: number, delimiter: string): TextRecord | undefined {
  const separator = delimiter.charCodeAt(0);
  const quotesSpanLines = !isAligned(delimiter) && bytes[from] !== 0x23;
  let [inQuotes, canOpen, lineCount] = [false, true, 1];
  for (let at = from; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === lineFeed || byte === carriageReturn) {
      const next = afterLineEnd(bytes, at);
      if (!inQuotes) return { text: textBetween(bytes, from, at), lineCount, next };
      lineCount++;
      at = next - 1;
    } else if (byte === quote) {
      // A doubled quote closes and opens again.
      if (canOpen && !inQuotes && bytes[at - 1] !== quote && isDitto(bytes, at, separator)) canOpen = false;
      if (canOpen && quotesSpanLines) inQuotes = !inQuotes;
    } else if (!inQuotes && byte !== space) canOpen = byte === separator;
  }
  return undefined;
}

/** The error for a quote that is never closed. */
export function unclosedQuote(line: number): Error {
  return badFile(`Line ${line} opens a quote that is never closed. The file may have been cut short.`, { line });
}
