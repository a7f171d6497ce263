import { describe, expect, it } from "vitest";
import { fit } from "../src/index.js";

const noise = (i: number, seed: number) => Math.sin((i + seed) * (i + 7.3 * seed));

describe("an unknown breakpoint", () => {
  const x = Array.from({ length: 60 }, (_, i) => i);

  it.each([
    ["a jump", "if(x < t, a + b*x, c)", (u: number) => (u < 23 ? 0.01 * u : 1.3)],
    ["a kink", "a + b*x + (x > t)*c*(x - t)", (u: number) => 0.06 * Math.abs(u - 31)],
  ])("is at least as good for %s as any place on a fine grid", (_, text, curve) => {
    for (const seed of [1, 2, 3]) {
      const y = x.map((u, i) => curve(u) + 0.6 * noise(i, seed));
      const onGrid = Array.from({ length: 110 }, (_, k) => fit(x, y, text, { fixed: { t: 2 + k / 2 } }).gof.sse);
      expect(fit(x, y, text).gof.sse).toBeLessThanOrEqual(Math.min(...onGrid) * (1 + 1e-9));
    }
  });

  it("is found to the row among more rows than the search has bins", () => {
    const many = Array.from({ length: 20_000 }, (_, i) => i);
    const y = many.map((i) => Number(i > 12_345) + 0.05 * noise(i, 1));
    expect(fit(many, y, "a + h*(x > t)").coefficients.t).toBeCloseTo(12_345.5, 6);
  });
});
