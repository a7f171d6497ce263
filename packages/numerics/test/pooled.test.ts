import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { pooled, unpooled } from "../src/index.js";

describe("pooled arrays", () => {
  it("start as zeros, and never overlap", () => {
    const holds = fc.property(fc.array(fc.nat(300), { maxLength: 40 }), (lengths) => {
      const arrays = lengths.map((length, k) => {
        const values = pooled(length);
        expect([...values]).toEqual(Array(length).fill(0));
        return values.fill(k + 1);
      });
      arrays.forEach((values, k) =>
        expect([...new Float64Array(unpooled(values).buffer)]).toEqual(Array(lengths[k]).fill(k + 1)),
      );
    });
    fc.assert(holds, { seed: 1, numRuns: 30 });
  });
});
