import { defineModel, type Model, type Refined } from "@curvesmith/core";
import { expect, it } from "vitest";
import { fit } from "../src/index.js";

it("lends the solver to a guess, which can solve the linear coefficients alone or descend within the bounds", () => {
  const seen: Refined[] = [];
  const decay: Model = defineModel({
    apiVersion: 1,
    name: "decay",
    coefficients: ["a", "k"],
    linear: ["a"],
    lower: { k: 0 },
    evaluate: ([x], [a, k], out) => out.set(x.map((t) => a * Math.exp(-k * t))),
    guess(x, y, weights, { refine }) {
      const rows = { x, y, weights };
      seen.push(
        refine(decay, rows, [0, -1], { maxIter: 0 }),
        refine(decay, rows, [0, 2]),
        refine(decay, rows, [0, NaN]),
      );
      return [{ k: seen[1].p[1] }];
    },
  });
  const x = [0, 1, 2, 3, 4, 5];
  const y = x.map((t) => 3 * Math.exp(-0.5 * t));
  fit(x, y, decay);
  expect([...seen[0].p]).toEqual([expect.closeTo(y.reduce((a, b) => a + b) / 6, 10), 0]);
  expect([...seen[1].p]).toEqual([expect.closeTo(3, 6), expect.closeTo(0.5, 6)]);
  expect(seen[2].sse).toBe(Infinity);
});
