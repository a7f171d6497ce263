import { expect, test } from "vitest";
import { analyze } from "../src/index.js";
import { t as x, tools, v as y } from "./support.js";

test.each([{ sigma: 3 }, { sigma: [1, 2, 3] }, { weight: [0.1, 0.2, 0.3] }])(
  "gives the bounds of new rows with %o",
  (bounds) => {
    const result = tools.fit(x, y, "poly1", { weights: x.map((t) => 1 + t) });
    const { lower, upper } = analyze(result, "1:3", { bounds });
    expect({ lower, upper }).toEqual({ ...result.predint([1, 2, 3], bounds), value: undefined });
    expect(upper![0]).toBeGreaterThan(result.predint(1).upper);
  },
);
