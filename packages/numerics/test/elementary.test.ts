import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { exp, sinCos } from "../src/index.js";

const runs = { seed: 1, numRuns: 3000 };
const spread = (limit: number) => fc.noBias(fc.integer()).map((whole) => (whole / 2 ** 31) * limit);

describe("exp", () => {
  it("agrees with Math.exp to the last place or two, subnormal results included", () => {
    const argument = fc.oneof(
      spread(1),
      spread(709),
      spread(20).map((x) => x - 725),
    );
    fc.assert(
      fc.property(argument, (x) => Math.abs(exp(x) - Math.exp(x)) <= 2 * Number.EPSILON * Math.exp(x)),
      runs,
    );
  });

  it("has the exact special values", () => {
    const values = [0, -0, NaN, Infinity, -Infinity, 710, -750, -745].map(exp);
    expect(values).toEqual([1, 1, NaN, Infinity, 0, Infinity, 0, Number.MIN_VALUE]);
  });
});

describe("sinCos", () => {
  const out = new Float64Array(2);

  it("agrees with Math for small, large and huge angles", () => {
    fc.assert(
      fc.property(fc.oneof(spread(7), spread(2e7), spread(1e18)), (angle) => {
        sinCos(angle, out);
        return Math.max(Math.abs(out[0] - Math.sin(angle)), Math.abs(out[1] - Math.cos(angle))) <= Number.EPSILON;
      }),
      runs,
    );
  });

  it("keeps its relative accuracy at the zeros of the sine", () => {
    for (const angle of [1e-200, Math.PI, -2 * Math.PI, 3.14159]) {
      sinCos(angle, out);
      expect(out[0] / Math.sin(angle)).toBeCloseTo(1, 13);
    }
  });

  it("gives NaN for an angle that is not finite", () => {
    sinCos(Infinity, out);
    expect([...out]).toEqual([NaN, NaN]);
  });
});
