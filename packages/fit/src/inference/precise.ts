/**
 * The delta method for an expression whose terms cancel, as those of a parabola's least value do on Unix time. There a
 * double cannot hold the model's own coefficients well enough, but it holds the centred ones. For a linear model the
 * first are M times the second, and M follows in extended precision from equating the two formulas at as many places as
 * there are coefficients. The expression is then differenced, in that precision, along each column of the factor M F.
 */
import type { CoefficientValues, ModelFunctions } from "@curvesmith/core";
import { compileExpression } from "@curvesmith/equations";
import { big, type BigFloat } from "@curvesmith/numerics";
import { publicJacobian } from "../problem/change.js";
import type { FitRecord } from "../result/record.js";

const { bigFloat, minus, over, plus, times, toDouble } = big;

/** A function of the model's coefficients in extended precision. It throws a `RangeError` where it is not finite. */
export type PreciseFunction = (p: readonly BigFloat[]) => BigFloat;

/** The step of the differences, in standard errors: the cube root of a double's precision, as for any central one. */
const step = 2 ** -17;

/** The cost of M grows as the cube of the count of coefficients, and is about a second at this one. */
const mostCoefficients = 30;

const dot = (a: readonly BigFloat[], b: readonly BigFloat[]) =>
  a.reduce((sum, value, j) => plus(sum, times(value, b[j])), bigFloat(0));

/** Solves A X = B for the rows of [A B], by Gauss-Jordan elimination with partial pivoting. */
function solveRows(rows: BigFloat[][]): BigFloat[][] {
  for (let j = 0; j < rows.length; j++) {
    const sizes = rows.map((row, i) => (i >= j && row[j].mantissa ? row[j].exponent : -Infinity));
    const best = Math.max(j, sizes.indexOf(Math.max(...sizes)));
    const pivot = rows[best].map((value) => over(value, rows[best][j]));
    rows[best] = rows[j];
    rows = rows.map((row, i) => (i === j ? pivot : row.map((value, k) => minus(value, times(row[j], pivot[k])))));
  }
  return rows.map((row) => row.slice(rows.length));
}

/** M, with a last column for the constant part of the map. `undefined` unless the model is linear and centred. */
function exactMap({ model, estimate, ranges }: FitRecord, problem: CoefficientValues) {
  const { coefficients, independent, linear } = model;
  const centred = estimate.map.change && estimate.map.functions;
  if (linear?.length !== coefficients.length || !model.formula || !centred?.formula) return undefined;
  if (coefficients.length > mostCoefficients) return undefined;
  const names = [...coefficients, ...independent, ...Object.keys(problem)];
  /** At any x: the formula's term for each coefficient, and then the part that has none. */
  const termsOf = ({ formula }: ModelFunctions) => {
    const { precise } = compileExpression(formula!, names);
    return (x: readonly number[]) => {
      const at = (j: number) =>
        precise([...coefficients.map((_, k) => Number(k === j)), ...x, ...Object.values(problem)].map(bigFloat));
      const offset = at(-1);
      return [...coefficients.map((_, j) => minus(at(j), offset)), offset];
    };
  };
  const [ownTerms, centredTerms] = [termsOf(model), termsOf(centred)];
  const rows = coefficients.map((_, i) => {
    // Irrational fractions keep the places off any curve on which the terms would be dependent.
    const x = ranges.map(([min, max], k) => min + (max - min) * (Math.sqrt((i + 2) ** (k + 1) * Math.PI) % 1));
    const [own, other] = [ownTerms(x), centredTerms(x)];
    return [...own.slice(0, -1), ...other.slice(0, -1), minus(other.at(-1)!, own.at(-1)!)];
  });
  return solveRows(rows);
}

/**
 * The value of f and its standard error, or `undefined` if a part of it is not finite. `isExact` tells that the
 * coefficients were taken past the precision of a double.
 */
export function derivePrecisely(
  f: PreciseFunction,
  record: FitRecord,
  problem: CoefficientValues,
): { value: number; standardError: number; isExact: boolean } | undefined {
  const { map, working, coefficients, factor, status } = record.estimate;
  const count = working.length;
  const deviation = Math.sqrt(record.scale.variance);
  try {
    const exact = exactMap(record, problem);
    const jacobian = publicJacobian(map, working);
    const rows = status.map((_, i) =>
      exact ? exact[i].slice(0, count) : Array.from(jacobian.subarray(i * count, (i + 1) * count), bigFloat),
    );
    const p = exact?.map((row) => dot(row, [...working, 1].map(bigFloat))) ?? Array.from(coefficients, bigFloat);
    const slopes = status.map((_, k) => {
      const move = status.map((_state, j) => bigFloat(step * deviation * factor[j * count + k] || 0));
      const [ahead, behind] = [plus, minus].map((shift) => f(p.map((value, i) => shift(value, dot(rows[i], move)))));
      return toDouble(minus(ahead, behind)) / (2 * step);
    });
    const standardError = Number.isNaN(deviation) ? NaN : Math.hypot(...slopes);
    return { value: toDouble(f(p)), standardError, isExact: exact !== undefined };
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}
