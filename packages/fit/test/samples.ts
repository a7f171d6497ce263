import type { Fit } from "@curvesmith/core";

/** Standard normal numbers that depend on the seed alone. */
export function noise(seed: number): () => number {
  let state = (Math.abs(seed) % 2147483646) + 1;
  const uniform = () => (state = (state * 48271) % 2147483647) / 2147483647;
  for (let i = 0; i < 5; i++) uniform();
  return () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}

export function evenly(from: number, to: number, count: number): number[] {
  return Array.from({ length: count }, (_, i) => from + ((to - from) * i) / (count - 1));
}

/** Noisy values of a curve, with the sum of squares of the true curve, which the global minimum cannot exceed. */
export function sample(x: readonly number[], curve: (x: number) => number, sigma: number, seed = 1) {
  const normal = noise(seed);
  const errors = x.map(() => sigma * normal());
  return {
    y: x.map((value, i) => curve(value) + errors[i]),
    trueSse: errors.reduce((sum, error) => sum + error ** 2, 0),
  };
}

export const codes = (result: Fit) => result.warnings.map(({ code }) => code);
export const messages = (result: Fit) => result.warnings.map(({ message }) => message).join("\n");
