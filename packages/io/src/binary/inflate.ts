import { Inflate } from "fflate";
import { badFile, tooLarge } from "../problems.js";

/** The error for a binary file that is malformed. */
export function damaged(what: string, detail: string): Error {
  return badFile(`The ${what} is damaged or cut short: ${detail}. Save or copy it again.`);
}

/**
 * Whether content may be unpacked: up to 1 GiB, and above 64 MiB only if it shrank at most 200 times. Real measurements
 * never pack better.
 */
export function mayUnpack(unpacked: number, packed: number, most = 2 ** 30): boolean {
  return unpacked <= most && (unpacked <= 2 ** 26 || unpacked <= 200 * packed);
}

/** Refuses, before any unpacking, what may not be unpacked. */
export function checkUnpackedSize(unpacked: number, packed: number, most?: number): void {
  if (mayUnpack(unpacked, packed, most)) return;
  const sizes = `${packed} bytes would unpack to ${unpacked}`;
  throw tooLarge(`The file is past the limit for compressed data: ${sizes}. Save the columns that you need as CSV.`);
}

/** Unpacks a raw deflate stream a little at a time, so that the caller can stop as soon as there is too much. */
export function* inflated(packed: Uint8Array, what: string, step = 8192): Generator<Uint8Array, void, undefined> {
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
