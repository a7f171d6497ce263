import type { Model } from "@curvesmith/core";
import { powerIntegrals } from "@curvesmith/equations";
import { libraryModel } from "./shared/define.js";

function logarithm(name: string, description: string, equivalentTo?: string): Model<"a" | "b"> {
  return libraryModel(name, {
    description,
    equivalentTo,
    formula: `a*${name}(x) + b`,
    derivations: [powerIntegrals],
    coefficients: ["a", "b"],
    domain: ([[least]]) => (least > 0 ? undefined : "x must be more than 0"),
  });
}

/** A logarithm: `a*log(x) + b`, for x above 0. */
export const log: Model<"a" | "b"> = /* @__PURE__ */ logarithm("log", "A logarithm and a constant");

/** `a*log10(x) + b`, so that a is the rise over a decade. */
export const log10: Model<"a" | "b"> = /* @__PURE__ */ logarithm(
  "log10",
  "A logarithm to base 10 and a constant",
  "log",
);

/** `a*log2(x) + b`, so that a is the rise over a doubling. */
export const log2: Model<"a" | "b"> = /* @__PURE__ */ logarithm("log2", "A logarithm to base 2 and a constant", "log");
