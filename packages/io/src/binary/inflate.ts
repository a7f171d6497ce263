import { Inflate } from "fflate";
import { badFile, tooLarge } from "../problems.js";

/** The error for a binary file that is malformed. */
export function damaged(what: string, detail: string): Error {
  return badFile(`The ${what} is damaged or cut short: ${detail}. Save or copy it again.`);
}

/**
 * Refuses, before any unpacking, content of more than 1 GiB, or more than 64 MiB that shrank over 200 times. Real
 * measurements never pack that well.
 */
export function checkUnpackedSize(unpacked: number, packed: number, most = 2 ** 30): void {
  if (unpacked <= most && (unpacked <= 2 ** 26 || unpacked <= 200 * packed)) return;
  const sizes = `${packed} bytes would unpack to ${unpacked}`;
  throw tooLarge(`The file is past the limit for compressed data: ${sizes}. Save the columns that you need as CSV.`);
}

/** Unpacks a raw deflate stream a little at a time, so that the caller can stop as soon as there is too much. */
export function* inflated(packed: Uint8Array, what: string): Generator<Uint8Array, void, undefined> {
  const step = 8192;
  const pieces: Uint8Array[] = [];
  const inflater = new Inflate((piece) => pieces.push(piece));
  for (let at = 0; at < packed.length; at += step) {
    try {
      inflater.push(packed.subarray(at, at + step), at + step >= packed.length);
    } catch {
      throw damaged(what, "its compressed data cannot be unpacked");
    }
    yield* pieces.splice(0);
  }
}
