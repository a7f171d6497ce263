import { ensureString } from "ensure-string";
import { allBytes, wholeLines, type Chunks } from "./chunks.js";

/** A file's text in blocks of whole lines. */
export type TextBlocks = AsyncGenerator<string, void, undefined>;

/** The most bytes that become one string. Engines allow about twice as many characters. */
export const longestText = 1 << 28;

/** The lines of a block. */
export const linesOf = (block: string): string[] => block.split(/\r{0,2}\n|\r/).slice(0, -1);

/** Decodes a file a block at a time. One with zero bytes in its `head` cannot be cut at line feeds, and is one block. */
export async function* textBlocks(head: Uint8Array, chunks: Chunks, encoding: string | undefined): TextBlocks {
  const blocks = head.includes(0) ? [await allBytes(chunks, longestText)] : wholeLines(chunks, longestText);
  for await (const block of blocks) {
    const text = ensureString(block, { encoding });
    yield /[\r\n]/.test(text.slice(-1)) ? text : `${text}\n`;
  }
}
