import { isList, type Model, type ModelFunctions, type Range, type SavedFit } from "@curvesmith/core";
import { publicJacobian } from "../problem/change.js";
import type { FitRecord, LeanFit } from "../result/record.js";
import { thinnedProfile } from "../result/variance-profile.js";
import { publicFactor } from "../solve/covariance.js";

/** A copy in plain JSON: lists become arrays, dates and non-finite numbers text, and what is `undefined` is left out. */
export function encode(value: unknown): unknown {
  if (typeof value === "number") return Number.isFinite(value) ? value + 0 : String(value);
  if (typeof value !== "object" || value === null) return value ?? null;
  if (value instanceof Date) return value.toISOString();
  if (isList(value)) return Array.from(value, encode);
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  return Object.fromEntries(entries.map(([key, item]) => [key, encode(item)]));
}

/** Where in the range of each predictor a saved fit records its curve. The format sets them. */
export const probeFractions = [0, 0.19, 0.43, 0.71, 0.97];

/** The curve at a few places within the data. Loading compares them, to learn whether the model still means the same. */
export function probe(functions: ModelFunctions, p: Float64Array, ranges: readonly Range[]): Float64Array {
  const fractions = Float64Array.from(probeFractions);
  const x = ranges.map(([min, max]) => fractions.map((fraction) => min + fraction * (max - min)));
  const values = new Float64Array(fractions.length);
  functions.evaluate(x, p, values);
  return values;
}

/** What loading needs beyond the public members, to give the same values and intervals to the bit. */
export function stateOf({ model, estimate, scale, profile, ranges, noise }: FitRecord): object {
  const { map, working, factor, status, undetermined } = estimate;
  return {
    status,
    undetermined,
    scale,
    cost: noise.varianceFunction && estimate.cost,
    profile: thinnedProfile(profile()),
    factor: publicFactor(estimate),
    centred: map.change && {
      frame: map.frame,
      working,
      factor,
      formula: map.functions.formula,
      jacobian: publicJacobian(map, working),
    },
    columns: model.columns,
    probe: probe(map.functions, working, ranges),
  };
}

/** Version 2 of the saved form. */
export function saveFit(fit: LeanFit, home: Pick<Model, "package" | "needs">, state: object): SavedFit {
  return encode({
    format: "curvesmith-fit",
    version: 2,
    model: fit.spec,
    package: home.package,
    needs: home.needs,
    formula: fit.formula,
    coefficients: fit.coefficients,
    standardErrors: fit.standardErrors,
    covariance: fit.covariance,
    alternatives: fit.alternatives.length > 0 ? fit.alternatives : undefined,
    gof: fit.gof,
    warnings: fit.warnings,
    output: fit.output,
    options: fit.options,
    weighting: fit.weighting,
    predictors: fit.predictors,
    pp: fit.pp,
    state,
  }) as SavedFit;
}
