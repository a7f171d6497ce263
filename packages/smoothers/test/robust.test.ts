import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { loess, rloess, rlowess, smooth } from "../src/index.js";
import { uniform } from "./samples.js";

const settings = { seed: 11, numRuns: 60 };
const wave = Array.from({ length: 160 }, (_, i) => Math.sin(i / 25));

function withNoise(curve: number[], seed: number): number[] {
  const random = uniform(seed);
  return curve.map((value) => value + 0.1 * (random() + random() + random() - 1.5));
}

const greatestError = (smoothed: Float64Array, curve: number[]) =>
  Math.max(...curve.map((value, i) => Math.abs(smoothed[i] - value)));

test.each([loess, rloess])("the default span of $name is 7", (method) => {
  const y = withNoise(wave, 1);
  expect(smooth(y, { method })).toEqual(smooth(y, { method, span: 7 }));
});

test("rloess returns the plain pass where the parabolas only repeat the data", () => {
  const y = withNoise(wave, 1);
  expect(smooth(y, { method: rloess, span: 5 })).toEqual(smooth(y, { method: loess, span: 5 }));
});

describe.each([rlowess, rloess])("$name", (method) => {
  test("stays with a noisy wave at any span", () => {
    fc.assert(
      fc.property(fc.nat(1e5), fc.constantFrom(undefined, 3, 5, 9, 15), (seed, span) => {
        expect(greatestError(smooth(withNoise(wave, seed), { method, span }), wave)).toBeLessThan(0.5);
      }),
      settings,
    );
  });

  test("keeps a peak or a dip", () => {
    fc.assert(
      fc.property(fc.nat(1e5), fc.constantFrom(10, -10), fc.integer({ min: 7, max: 25 }), (seed, height, span) => {
        const curve = wave.map((value, i) => value + height * Math.exp(-(((i - 80) / 8) ** 2)));
        expect(greatestError(smooth(withNoise(curve, seed), { method, span }), curve)).toBeLessThan(3.5);
      }),
      settings,
    );
  });

  test("keeps a peak that is little wider than the default span", () => {
    const width = method === "rloess" ? 2 : 6;
    fc.assert(
      fc.property(fc.nat(1e5), (seed) => {
        const curve = wave.map((value, i) => value + 10 * Math.exp(-(((i - 80) / width) ** 2)));
        expect(smooth(withNoise(curve, seed), { method })[80]).toBeGreaterThan(9);
      }),
      settings,
    );
  });

  test("removes two spikes that are so close that all their neighbours are rejected", () => {
    fc.assert(
      fc.property(fc.nat(1e5), fc.integer({ min: 1, max: 12 }), (seed, distance) => {
        const y = withNoise(wave, seed);
        y[70] += 20;
        y[70 + distance] += 20;
        expect(greatestError(smooth(y, { method, span: 13 }), wave)).toBeLessThan(0.5);
      }),
      settings,
    );
  });
});
