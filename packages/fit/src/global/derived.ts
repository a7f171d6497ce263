// Given the shared coefficients, the series are independent. So each row of a series' covariance factor splits into a
// part in the span of the shared rows, which is common to all series, and a rest that is its own. That gives the joint
// covariance from the blocks alone, which is all that a saved fit has.
import { badOption, type DerivedValue, didYouMean, type Fit, listed, quoted } from "@curvesmith/core";
import { compileExpression } from "@curvesmith/equations";
import { dot } from "@curvesmith/numerics";
import { intervalFactor } from "@curvesmith/stats";
import { deltaMethod, quantityOf } from "../inference/derived.js";
import { LeanModelFit } from "../result/lean-model-fit.js";
import { publicFactorRows } from "../solve/covariance.js";
import type { GlobalFit } from "./types.js";

/** A name, perhaps with a series in brackets. Function names and the exponents of numbers do not match. */
const reference = /(?<![\p{L}\p{N}_.])([\p{L}_][\p{L}\p{N}_]*)(?:\[\s*("(?:[^"\\]|\\.)*"|'[^']*')\s*\])?/gu;
/** A shared row that keeps less than this share of its length, beside the earlier ones, adds no direction. */
const leastNewShare = 1e-12;

/** Whether an expression names a series, as `ec50["B"]` does. */
export const namesSeries = (expression: string): boolean => /\[\s*["']/.test(expression);

/** A row's coordinates in an orthonormal basis, and what is left of it. */
function project(row: Float64Array, basis: readonly Float64Array[]) {
  let rest = row;
  const along = basis.map((unit) => {
    const length = dot(rest, unit);
    rest = rest.map((entry, i) => entry - length * unit[i]);
    return length;
  });
  return { along, rest };
}

/** The rows of the joint covariance factor for the coefficients of these series, one series after another. */
function jointRows(fits: readonly Fit[], shared: readonly string[]): Float64Array[] {
  return fits.flatMap((fit, k) => {
    const { estimate, scale, model } = LeanModelFit.recordOf(fit)!;
    const rows = publicFactorRows(estimate).map((row) => row.map((entry) => entry * Math.sqrt(scale.variance)));
    const basis: Float64Array[] = [];
    for (const name of shared) {
      const row = rows[model.coefficients.indexOf(name)];
      const { rest } = project(row, basis);
      const length = Math.hypot(...rest);
      basis.push(rest.map((entry) => (length > leastNewShare * Math.hypot(...row) ? entry / length : 0)));
    }
    return rows.map((row) => {
      const { along, rest } = project(row, basis);
      const joint = new Float64Array(shared.length + fits.length * row.length);
      joint.set(along);
      joint.set(rest, shared.length + k * row.length);
      return joint;
    });
  });
}

function seriesIndex(names: readonly string[], literal: string): number {
  const name = literal.slice(1, -1).replace(/\\(["\\])/g, "$1");
  const index = names.indexOf(name);
  if (index >= 0 && index === names.lastIndexOf(name)) return index;
  if (index >= 0) throw badOption(`Two series are named ${quoted(name)}. Rename one.`);
  throw badOption(
    `There is no series ${quoted(name)}.${didYouMean(name, names)} They are ${listed(names.map(quoted))}.`,
  );
}

/** A function of the coefficients of any of the series, with bounds by the delta method. */
export function deriveAcross(
  { fits, names, shared }: Pick<GlobalFit, "fits" | "names" | "shared">,
  expression: string,
  level: number,
): DerivedValue {
  const { model, scale } = LeanModelFit.recordOf(fits[0])!;
  const known = [...model.coefficients, ...Object.keys({ ...fits[0].problem, ...model.quantities })];
  const count = model.coefficients.length;
  const used: Fit[] = [];
  const variables = new Map<string, (p: Float64Array) => number>();
  const text = expression.replace(reference, (whole, name: string, literal?: string) => {
    if (!known.includes(name) && literal === undefined) return whole;
    const index = literal === undefined ? 0 : seriesIndex(names, literal);
    const fit = fits[index];
    const { value } = quantityOf(name, fit, LeanModelFit.recordOf(fit)!);
    const own = literal === undefined && !Object.hasOwn(shared, name) && fit.derived(name).value;
    if (own !== false && fits.some((other) => other.derived(name).value !== own)) {
      throw badOption(`Each series has its own ${name}. Say which, as in ${name}[${JSON.stringify(names[0])}].`);
    }
    const from = count * (used.includes(fit) ? used.indexOf(fit) : used.push(fit) - 1);
    const variable = literal === undefined ? name : `${name}__${index}`;
    variables.set(variable, (p) => value(p.subarray(from, from + count)));
    return variable;
  });
  if (!namesSeries(expression)) return fits[0].derived(expression, { level });

  const compiled = compileExpression(text, [...variables.keys()]);
  const estimates = used.map((fit) => LeanModelFit.recordOf(fit)!.estimate);
  const joint = {
    coefficients: Float64Array.from(estimates.flatMap(({ coefficients }) => [...coefficients])),
    status: estimates.flatMap(({ status }) => status),
    undetermined: estimates.flatMap(({ undetermined }, k) => undetermined.map((j) => j + k * count)),
  };
  const value = (p: Float64Array) => compiled.value(Float64Array.from(variables.values(), (of) => of(p)));
  return deltaMethod({ value }, joint, jointRows(used, Object.keys(shared)), 1, intervalFactor(level, scale.dfe));
}
