import { expect } from "vitest";

/** Seeded normal noise. */
export function noise(seed: number): () => number {
  let state = seed >>> 0;
  const uniform = () => {
    state = (state + 0x9e3779b9) >>> 0;
    const mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    return ((Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97) >>> 0) + 0.5) / 2 ** 32;
  };
  return () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}

/** `count` rows of a curve from x = `from` to `to`, with noise of this size. */
export function sample(curve: (x: number) => number, { count = 40, from = 0, to = 10, size = 0.05, seed = 1 } = {}) {
  const next = noise(seed);
  const x = Array.from({ length: count }, (_, i) => from + ((to - from) * i) / (count - 1));
  return { x, y: x.map((value) => curve(value) + size * next()) };
}

/** Matches an error or a warning of this code whose message holds these words. */
export function saying(code: string, words = ""): Error {
  return expect.objectContaining({ code, message: expect.stringContaining(words) }) as Error;
}

/** Asserts that the values agree to this fraction of the largest one expected. */
export function expectClose(actual: ArrayLike<number>, expected: ArrayLike<number>, tolerance: number): void {
  expect(actual.length).toBe(expected.length);
  const size = Math.max(...Array.from(expected, Math.abs));
  const error = Math.max(...Array.from(expected, (value, i) => Math.abs(actual[i] - value)));
  expect(error).toBeLessThanOrEqual(tolerance * size);
}
