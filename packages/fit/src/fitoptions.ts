import type { FitOptions, Interpolant, Model } from "@curvesmith/core";
import { checkTimeUnit } from "@curvesmith/core/internal";
import { readConstraints, readGiven } from "./request/coefficients.js";
import { checkFitOptions } from "./request/options.js";
import { byName } from "./result/identity.js";

/**
 * Checks options for a model, and gives them as a plain object with the defaults filled in. Options whose default
 * depends on the data, such as the tolerances, stay out. Fitting with the result is fitting with `overrides`.
 */
export function fitoptions(model: Model | Interpolant, overrides: FitOptions = {}): FitOptions {
  checkFitOptions(model, overrides);
  const given: FitOptions = Object.fromEntries(Object.entries(overrides).filter(([, value]) => value != null));
  const common = { normalize: false, ...given, timeUnit: checkTimeUnit(given.timeUnit) };
  if (model.kind === "interpolant") return common;

  readGiven(given.problem, "problem", model.problem ?? [], { what: "constant" });
  const constraints = readConstraints(model, given);
  const names = model.coefficients;
  const bounds = (side: "lower" | "upper", open: number) => {
    const defaults = new Map(Object.entries(model[side] ?? {}));
    const values = names.map((name, j) => {
      const bound = constraints[side]?.[j] ?? NaN;
      return Number.isNaN(bound) ? (defaults.get(name) ?? open) : bound;
    });
    return byName(names, values);
  };
  return {
    robust: "off",
    algorithm: "trust-region",
    ...common,
    lower: bounds("lower", -Infinity),
    upper: bounds("upper", Infinity),
  };
}
