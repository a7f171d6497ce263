import { joinBytes, wholeLines, type Chunks } from "../chunks.js";
import { finishTable } from "../grid/finish.js";
import { mostSeries } from "../grid/transpose.js";
import { tooLarge } from "../problems.js";
import type { ReadOptions, Table } from "../table.js";
import type { TextBlocks } from "../text-blocks.js";
import { BodyReader } from "./body.js";
import { readAcross, readPreamble, type Preamble } from "./preamble.js";
import { unclosedQuote } from "./records.js";

const longestRecord = 1 << 24;
/** The most cells for which room is made on an estimate. */
const mostReserved = 40_000_000;
/** The preamble is judged once this much is in hand, past any lines to skip. Empirical. */
const [preambleBytes, preambleLines] = [131_072, 40];

function countLines(bytes: Uint8Array, most: number): number {
  let count = 0;
  for (let at = 0; at < bytes.length && count < most; at++) {
    if ((bytes[at] === 0x0a || bytes[at] === 0x0d) && bytes[at + 1] > 0x0d) count++;
  }
  return count;
}

/** The scanner reads UTF-8, so that a number never becomes a string. */
async function* asUtf8(blocks: TextBlocks): Chunks {
  const encoder = new TextEncoder();
  const buffer = new Uint8Array(1 << 20);
  let filled = 0;
  for await (let text of blocks) {
    while (text) {
      const { read, written } = encoder.encodeInto(text, buffer.subarray(filled));
      filled += written;
      text = text.slice(read);
      if (!text) break;
      yield buffer.subarray(0, filled);
      filled = 0;
    }
  }
  yield buffer.subarray(0, filled);
}

/** Reads delimited or aligned text in one pass. Only the values are kept, never the text. `size` is the file's, if known. */
export async function readText(blocks: TextBlocks, options: ReadOptions, size = 0): Promise<Table> {
  let reading: { preamble: Preamble; body: BodyReader } | undefined;
  let held: Uint8Array = new Uint8Array();

  function take(bytes: Uint8Array): NonNullable<typeof reading> {
    const preamble = reading?.preamble ?? readPreamble(bytes, options);
    const body = reading?.body ?? new BodyReader(preamble, options.columns);
    held = bytes.slice(body.read(bytes, reading ? 0 : preamble.offset));
    if (held.length > longestRecord) throw unclosedQuote(body.line);
    if (!reading && size > bytes.length) {
      // Room for all the rows at once spares copying them each time that it doubles. Later rows may be shorter, and
      // room that is never written costs no memory.
      const { grid } = preamble;
      const expected = Math.ceil((1.25 * grid.rowCount * size) / bytes.length);
      grid.reserve(Math.min(expected, Math.floor(mostReserved / (grid.columns.length + 1))));
    }
    return { preamble, body };
  }

  const wanted = (options.skip ?? 0) + preambleLines;
  for await (const block of wholeLines(asUtf8(blocks))) {
    const bytes = held.length ? joinBytes([held, block]) : block;
    const enough =
      bytes.length > (options.skip ? longestRecord : preambleBytes) && countLines(bytes, wanted) === wanted;
    if (options.transpose && bytes.length > 4 * longestRecord)
      throw tooLarge("The file is larger than 64 MiB, which is the limit where series run along rows.");
    if (reading || (enough && !options.transpose) || bytes.length > 4 * longestRecord) reading = take(bytes);
    else held = bytes.slice();
  }
  const mayRunAcross = !reading && (options.transpose ?? countLines(held, 2 * mostSeries) < 2 * mostSeries);
  const across = mayRunAcross && readAcross(held, options);
  if (across) return finishTable(across, "text", options);
  const { preamble, body } = reading ?? take(held);
  if (held.length) throw unclosedQuote(body.line);

  return finishTable(preamble.grid, "text", options, preamble.delimiter);
}
