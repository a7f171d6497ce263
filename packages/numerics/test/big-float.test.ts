import fc from "fast-check";
import { expect, test } from "vitest";
import { bigFloat, minus, over, plus, times, toDouble } from "../src/elementary/big-float.js";

const settings = { seed: 1, numRuns: 300 };

test("holds every finite double exactly", () => {
  const any = fc.double({ noNaN: true, noDefaultInfinity: true });
  fc.assert(
    fc.property(any, (value) => toDouble(bigFloat(value)) === value),
    settings,
  );
});

test("keeps what cancellation takes from a double", () => {
  const moderate = fc.double({ min: 1e-20, max: 1e20, noNaN: true }).chain((size) => fc.constantFrom(size, -size));
  fc.assert(
    fc.property(moderate, moderate, (first, second) => {
      const [a, b] = [first, second].map(bigFloat);
      return toDouble(over(minus(times(plus(a, b), a), times(a, a)), a)) === second;
    }),
    settings,
  );
});

test("refuses what is not finite", () => {
  for (const value of [NaN, Infinity]) expect(() => bigFloat(value)).toThrow(RangeError);
  expect(() => over(bigFloat(1), bigFloat(0))).toThrow(RangeError);
});
