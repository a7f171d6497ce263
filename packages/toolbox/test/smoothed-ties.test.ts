import { expect, it } from "vitest";
import { fit, smooth } from "../src/index.js";

const x = Array.from({ length: 30 }, (_, i) => i / 3);
const rawY = x.map((t, i) => 1 + 2 * t + 0.2 * t * t + Math.sin(1.7 * i * i));

it.each(["bisquare", "lar"] as const)(
  "counts a tied coefficient as a written-out one in the %s scatter of raw rows",
  (robust) => {
    const y = smooth(rawY);
    const tied = fit(x, y, "a + b*x + c*x^2", { robust, rawY, tie: { c: "b/10" } });
    const written = fit(x, y, "a + b*(x + x^2/10)", { robust, rawY });
    expect(tied.gof.rmse).toBeCloseTo(written.gof.rmse, 6);
  },
);
