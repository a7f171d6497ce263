import type { Model } from "@curvesmith/core";
import { exponentialIntegrals } from "@curvesmith/equations";
import { guessStep } from "./guess/steps.js";
import { libraryModel } from "./shared/define.js";

/** The logistic curve, `a/(1 + exp(-b*(x - c)))`: it goes between 0 and a, and is half way at x = c. */
export const logistic: Model<"a" | "b" | "c"> = /* @__PURE__ */ libraryModel("logistic", {
  description: "Logistic growth or decline",
  formula: "a/(1 + exp(-b*(x - c)))",
  derivations: [exponentialIntegrals],
  coefficients: ["a", "b", "c"],
  roles: { b: "rate", c: "centre" },
  guess: (x, y, weights, context) => guessStep(logistic, { x, y, weights }, context),
});
