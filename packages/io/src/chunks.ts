import { badOption, limits } from "@curvesmith/core";
import { tooLarge } from "./problems.js";
import type { ReadOptions, TableSource } from "./table.js";

/** A file in pieces. A piece may be overwritten once the next is asked for, so copy what must be kept. */
export type Chunks = AsyncGenerator<Uint8Array, void, undefined>;

/** The text of a piece this small is freed by the young generation's collector, which is much the quicker. */
const chunkBytes = 1 << 16;
const longestLine = 1 << 24;

/** A copy of these pieces, end to end. */
export function joinBytes(pieces: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(pieces.reduce((sum, piece) => sum + piece.length, 0));
  let at = 0;
  for (const piece of pieces) {
    whole.set(piece, at);
    at += piece.length;
  }
  return whole;
}

async function* piecesOf(source: TableSource): AsyncGenerator<unknown> {
  if (typeof source === "string" || ArrayBuffer.isView(source) || source instanceof ArrayBuffer) yield source;
  else if (typeof source !== "object" || source === null) yield undefined;
  else if ("stream" in source) yield* piecesOf(source.stream());
  else if ("getReader" in source) {
    // Not every browser can iterate over a stream.
    const reader = source.getReader();
    try {
      for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
    } finally {
      await reader.cancel();
    }
  } else if (Symbol.asyncIterator in source) yield* source;
  else yield undefined;
}

function asBytes(piece: unknown): Uint8Array {
  if (typeof piece === "string") return new TextEncoder().encode(piece);
  if (piece instanceof ArrayBuffer) return new Uint8Array(piece);
  if (ArrayBuffer.isView(piece)) return new Uint8Array(piece.buffer, piece.byteOffset, piece.byteLength);
  throw badOption("A table is read from text, bytes, a Blob or a stream of bytes.");
}

/** The size of a source in bytes, or about that, where it is known. A Blob tells it, and so may a stream. */
export function sizeOf(source: TableSource): number | undefined {
  const { size, byteLength, length } = Object(source) as Record<string, unknown>;
  return [size, byteLength, length].find((count): count is number => typeof count === "number" && count > 0);
}

/** Any source as pieces of at most `chunkBytes`, with progress reported and the limit on size enforced. */
export async function* chunksOf(source: TableSource, { onProgress }: ReadOptions): Chunks {
  let total = sizeOf(source);
  let done = 0;
  for await (const piece of piecesOf(source)) {
    const bytes = asBytes(piece);
    if (piece === source) total = bytes.length;
    if (Math.max(total ?? 0, done + bytes.length) > limits.fileBytes) {
      throw tooLarge("The file is larger than 2 GiB, which is the limit. Split or thin it.");
    }
    for (let at = 0; at < bytes.length; at += chunkBytes) {
      const chunk = bytes.subarray(at, at + chunkBytes);
      yield chunk;
      done += chunk.length;
      onProgress?.(done, total);
    }
  }
}

/** At least `count` bytes from the start, if there are that many, and the chunks again from the start. */
export async function peek(chunks: Chunks, count: number): Promise<[Uint8Array, Chunks]> {
  const pieces: Uint8Array[] = [];
  for (let size = 0; size < count; size += pieces.at(-1)!.length) {
    const next = await chunks.next();
    if (next.done) break;
    pieces.push(next.value.slice());
  }
  const head = joinBytes(pieces);
  async function* again(): Chunks {
    yield head;
    yield* chunks;
  }
  return [head, again()];
}

/** The whole file, which may have `most` bytes. */
export async function allBytes(chunks: Chunks, most = Infinity): Promise<Uint8Array> {
  const [bytes] = await peek(chunks, most + 1);
  if (bytes.length <= most) return bytes;
  throw tooLarge(`The file is larger than ${most >> 20} MiB, which is the limit in its encoding. Save it as UTF-8.`);
}

/** Where the last whole line ends. In the generator below, these loops would have V8 optimise all of it, which takes long. */
function endOfLines(chunk: Uint8Array): number {
  // A carriage return at the very end may be the first half of a pair.
  let end = chunk.length;
  while (chunk[end - 1] === 0x0d && end > chunk.length - 2) end--;
  while (end > 0 && chunk[end - 1] !== 0x0a && !(chunk[end - 1] === 0x0d && chunk[end] !== 0x0d)) end--;
  return end;
}

/** The same bytes in pieces that each end with a line end. One is added to the last line if it has none. */
export async function* wholeLines(chunks: Chunks, longest = longestLine): Chunks {
  let held: Uint8Array[] = [];
  let heldBytes = 0;
  for await (const chunk of chunks) {
    const end = endOfLines(chunk);
    if (end > 0) {
      // Only the line that straddles two chunks is copied.
      const split = chunk.indexOf(0x0a) + 1 || end;
      yield joinBytes([...held, chunk.subarray(0, split)]);
      if (split < end) yield chunk.subarray(split, end);
      [held, heldBytes] = [[], 0];
    }
    held.push(chunk.slice(end));
    heldBytes += chunk.length - end;
    if (heldBytes > longest) throw tooLarge(`A line is longer than ${longest >> 20} MiB, which is the limit.`);
  }
  if (heldBytes) yield joinBytes([...held, Uint8Array.of(0x0a)]);
}

/** A view of just these bytes. */
export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
