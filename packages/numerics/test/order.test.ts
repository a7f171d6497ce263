import { gather } from "@curvesmith/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { median, sampledMedian, select, sortOrder } from "../src/index.js";

const patterns: Record<string, (i: number, count: number) => number> = {
  scattered: (i) => Math.sin(i * i) * 10 ** (i % 40),
  ascending: (i) => i,
  descending: (i) => -i,
  "organ-pipe": (i, count) => Math.min(i, count - i),
  constant: () => 3,
  "three-valued": (i) => ((i * i) % 7) % 3,
  "Unix time": (i) => 1.7e9 + Math.sin(i * i),
};

test.each(Object.keys(patterns))("selection and sorting agree with a plain sort on %s values", (name) => {
  for (const count of [2, 301, 602, 20_001]) {
    const values = new Float64Array(count).map((_, i) => patterns[name](i, count) + 0);
    const sorted = values.toSorted();
    expect(gather(values, sortOrder(values)).every((value, i) => value === sorted[i])).toBe(true);
    expect(median(values.slice())).toBe((sorted[count >> 1] + sorted[(count - 1) >> 1]) / 2);
    for (const k of [0, 1, count >> 2, count - 1]) {
      const parted = values.slice();
      expect(select(parted, k)).toBe(sorted[k]);
      expect(parted.every((value, i) => (i < k ? value <= sorted[k] : value >= sorted[k]))).toBe(true);
    }
  }
});

test("sortOrder keeps ties in input order, takes -0 for 0, and puts NaN last", () => {
  const value = fc.oneof(fc.double(), fc.constantFrom(0, -0, NaN, Infinity, -Infinity, 1));
  fc.assert(
    fc.property(fc.array(value, { minLength: 2, maxLength: 700, size: "max" }), (list) => {
      const indices = [...list.keys()];
      const expected = [
        ...indices.filter((i) => !Number.isNaN(list[i])).sort((i, j) => +(list[i] > list[j]) - +(list[i] < list[j])),
        ...indices.filter((i) => Number.isNaN(list[i])),
      ];
      expect([...(sortOrder(Float64Array.from(list)) ?? indices)]).toEqual(expected);
    }),
    { seed: 1, numRuns: 40 },
  );
});

test("sorted values have no order to apply", () => {
  expect(sortOrder(Float64Array.of(1, 1, 2))).toBeUndefined();
  expect(sortOrder(new Float64Array(0))).toBeUndefined();
});

test("the median of nothing is NaN, and that of huge values does not overflow", () => {
  expect(median(new Float64Array(0))).toBeNaN();
  expect(median(Float64Array.of(1.5e308, 1.5e308))).toBe(1.5e308);
});

test("the median from a sample's bracket is the exact one, for any order, ties and count left out", () => {
  const shapes = [Math.sin, (i: number) => i, (i: number) => i % 3, (i: number) => (i % 32 === 0 ? 9 : Math.cos(i))];
  const cases = fc.tuple(
    fc.constantFrom(...shapes),
    fc.integer({ min: 3990, max: 4200 }),
    fc.nat(5),
    fc.constantFrom(NaN, 0.3),
  );
  const holds = fc.property(cases, ([shape, length, leftOut, centre]) => {
    const values = Float64Array.from({ length }, (_, i) => shape(i));
    const rest = values
      .map((value) => (Number.isNaN(centre) ? value : Math.abs(value - centre)))
      .sort()
      .subarray(leftOut);
    const expected = (rest[rest.length >> 1] + rest[(rest.length - 1) >> 1]) / 2;
    for (const likely of [undefined, [expected - 0.01, expected + 0.01], [expected + 0.1, 9]] as const)
      expect(sampledMedian(values, centre, leftOut, new Float64Array(length), likely)).toBe(expected);
  });
  fc.assert(holds, { seed: 1, numRuns: 30 });
});
