import type { CoefficientValues, GuessContext, GuessRows, Model, ModelFunctions, Refined } from "@curvesmith/core";
import { libraryModel } from "../shared/define.js";
import { coarsened } from "./rows.js";

/** Enough rows to rank rough trials of a curve with one feature. */
const screeningRows = 48;
/** The trials of each group that are refined on all rows. */
const refinedTrials = 2;
/** Two descents into one minimum end with sums of squares within this share of each other. */
const sameMinimum = 1e-3;

/** The limits of `refine` that solve the linear coefficients, and move no others. */
export const linearOnly = { maxIter: 0 };

const auxiliaries = /* @__PURE__ */ new Map<string, Model>();

/** A curve that a guess fits on its way, such as a sum with fewer terms. Each formula is compiled once. */
export function auxiliaryModel(formula: string, coefficients: readonly string[], lower?: CoefficientValues): Model {
  if (!auxiliaries.has(formula)) auxiliaries.set(formula, libraryModel("guess", { formula, coefficients, lower }));
  return auxiliaries.get(formula)!;
}

/** The trials that are defined, best first. */
export function ranked(trials: readonly Refined[]): Refined[] {
  return trials.filter(({ sse }) => sse < Infinity).sort((a, b) => a.sse - b.sse);
}

/** Whether `sse` belongs to a lower minimum than `other` does. */
export function clearlyBelow(sse: number, other: number): boolean {
  return sse < other * (1 - sameMinimum);
}

/** The trials best first, with one for each minimum. */
export function distinct(trials: readonly Refined[]): Refined[] {
  return ranked(trials).filter(({ sse }, k, all) => k === 0 || clearlyBelow(all[k - 1].sse, sse));
}

/** y less the curve. */
export function residualsOf(functions: ModelFunctions, p: Float64Array, { x, y }: GuessRows): Float64Array {
  const residuals = new Float64Array(y.length);
  functions.evaluate(x, p, residuals);
  for (let i = 0; i < y.length; i++) residuals[i] = y[i] - residuals[i];
  return residuals;
}

/** The nonlinear coefficients, by name. */
export function asGuess({ coefficients, linear = [] }: ModelFunctions, p: Float64Array): CoefficientValues {
  return Object.fromEntries(coefficients.flatMap((name, j) => (linear.includes(name) ? [] : [[name, p[j]]])));
}

/** Ranks each group of trials on a few rows, refines the best of each, and gives the minima that they reach, best first. */
export function* bestStarts(
  functions: ModelFunctions,
  rows: GuessRows,
  groups: readonly (readonly number[][])[],
  { refine }: GuessContext,
): Generator<CoefficientValues> {
  const few = coarsened(rows, screeningRows);
  const minima = groups.flatMap((trials) =>
    ranked(trials.map((p) => refine(functions, few, p, linearOnly)))
      .slice(0, refinedTrials)
      .map(({ p }) => refine(functions, rows, p)),
  );
  for (const { p } of distinct(minima)) yield asGuess(functions, p);
}
