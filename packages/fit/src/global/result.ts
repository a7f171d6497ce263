import { checkValue, type Fit, rule } from "@curvesmith/core";
import { levelOf } from "../result/base-fit.js";
import { encode } from "../saved/save.js";
import { deriveAcross } from "./derived.js";
import { globalReport } from "./report.js";
import type { GlobalFit } from "./types.js";

/** A global fit from the fits of its series, whether they were just made or loaded. */
export function globalResult(
  fits: readonly Fit[],
  sharedNames: readonly string[],
  overall: Pick<GlobalFit, "gof" | "warnings" | "names">,
  responses?: GlobalFit["responses"],
): GlobalFit {
  const sharedOf = <Value>(all: Readonly<Record<string, Value>>): Record<string, Value> =>
    Object.fromEntries(Object.entries(all).filter(([name]) => sharedNames.includes(name)));
  const summary = {
    shared: sharedOf(fits[0].coefficients),
    standardErrors: sharedOf(fits[0].standardErrors),
    ...overall,
  };
  const result: GlobalFit = {
    ...summary,
    fits,
    ...(responses && { responses }),
    confint: (level) => sharedOf(fits[0].confint(level)),
    derived(expression, options) {
      checkValue("expression", expression, rule.text);
      return deriveAcross(result, expression, levelOf("derived", options));
    },
    toString: ({ terms, ...settings } = {}) => globalReport(result, levelOf("toString", settings), terms),
    toJSON: () => ({
      format: "curvesmith-global-fit",
      version: 1,
      ...(encode(summary) as typeof summary),
      fits: (responses ?? fits).map((fit) => fit.toJSON()),
    }),
  };
  return result;
}
