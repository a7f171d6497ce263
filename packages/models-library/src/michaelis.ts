import type { Model } from "@curvesmith/core";
import { poleScan, powerIntegrals } from "@curvesmith/equations";
import { bestStarts } from "./guess/starts.js";
import { libraryModel, times } from "./shared/define.js";

/** km is tried on a geometric grid from `below` times the least positive x to `above` times the greatest. Empirical. */
const grid = { points: 12, below: 0.25, above: 10 };

/** Michaelis-Menten saturation, `vmax*x/(km + x)`: y levels off at vmax, and is half of that at x = km. */
export const michaelis: Model<"vmax" | "km"> = /* @__PURE__ */ libraryModel("michaelis", {
  description: "Michaelis-Menten saturation",
  formula: "vmax*x/(km + x)",
  derivations: [poleScan, powerIntegrals],
  coefficients: ["vmax", "km"],
  lower: { km: 0 },
  roles: { km: "scale" },
  guess([x], y, weights, context) {
    const largest = Math.max(-x[0], x[x.length - 1]);
    const [low, high] = [grid.below * (x.find((value) => value > 0) ?? largest), grid.above * largest];
    const trials = times(grid.points, (k) => [0, low * (high / low) ** ((k - 1) / (grid.points - 1))]);
    return bestStarts(michaelis, { x: [x], y, weights }, [trials], context);
  },
});
