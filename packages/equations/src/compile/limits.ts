// The fast loops give NaN wherever they meet 0*Infinity or 0/0, though the curve is often well defined there: a dose of
// 0, a field of 0, the far side of a steep step. Such rows are computed again, by the first of these that
// gives a number: the guarded graph, arithmetic with a wide exponent, and extrapolation from both sides.
import type { Columns } from "@curvesmith/core";
import { generate } from "./generate.js";
import { type Node, stepsFor } from "./graph.js";
import { interpret } from "./interpret.js";
import type { Operation } from "./operations.js";
import { applyWide, narrow, scaled, type Wide, widen } from "./wide.js";

/** Replaces results that are not finite by their limits, where they have one. */
export type Fallback = (x: Columns, p: Float64Array, results: Columns) => void;

/** After this many rows with no limit, the coefficients are taken to be a bad trial, and only rows at 0 are tried. */
const mostFailures = 3;
/** The rows that go through the guarded graph together. */
const batch = 32;
/** A sum that is under this share of its first term has cancelled, and a tiny x in it shows only rounding. */
const cancellation = 1e-9;
/**
 * Extrapolation starts from the largest step over which no function's argument changes by more than this. Its error is
 * of the sixth order, about 1e-12 here, and a shorter step would lose more than that to cancellation.
 */
const largestChange = 0.02;
/** At a quarter of the step, the gap between the sides falls to 1/4 and the correction to 1/4, if there is a limit. */
const convergence = 0.3;

/** Some outputs, as a function of up to `size` rows. A dose of 0 needs a batch in every pass, so that is compiled. */
function evaluator(outputs: readonly Node[], size: number): (x: Columns, p: Float64Array, count?: number) => Columns {
  const loop = (size === batch && generate(outputs)) || interpret(outputs, size);
  const values = outputs.map(() => new Float64Array(size));
  const others = values.slice(1);
  const places = [...others.keys()];
  return (x, p, count = size) => {
    loop(x, p, values[0].subarray(0, count).fill(0), others, places);
    return values;
  };
}

/**
 * The outputs at a point in wide numbers, and `undefined` outside the domain. With `beside`, 0 in a predictor stands for
 * a vanishingly small positive number. That is of no use when terms cancel, as in (1 - exp(-x))/x, unless they are
 * vanishing terms of a derivative: those come after the curve, which is the last output.
 */
function inWideNumbers(
  steps: readonly Node[],
  outputs: readonly Node[],
  point: number[],
  p: Float64Array,
  beside: boolean,
) {
  const values: Wide[] = [];
  for (const { id, op, args, value, varies } of steps) {
    if (op === "predictor") values[id] = beside && point[value] === 0 ? [1, -(2 ** 14)] : widen(point[value]);
    else if (!args.length) values[id] = widen(op === "constant" ? value : p[value]);
    else {
      const a = values[args[0].id];
      const b = values[args[args.length - 1].id];
      const wide = (values[id] = applyWide(op as Operation, a, b, values[args[1]?.id]));
      const result = wide[0];
      if (result && !(beside && varies)) continue;
      if (!(a[0] && b[0] && Number.isFinite(a[0]) && Number.isFinite(b[0]))) continue;
      const isSum = op === "add" || op === "subtract";
      const cancels = isSum ? Math.abs(scaled(result / a[0], wide[1] - a[1])) < cancellation : op === "log" && !result;
      const isHarmless = id > outputs[outputs.length - 1].id && a[1] < 0;
      if (Number.isNaN(result) || (beside && varies && cancels && !isHarmless)) return undefined;
    }
  }
  return outputs.map((node) => narrow(values[node.id]));
}

/** The limits from both sides in the first predictor, by Richardson's extrapolation, and `NaN` where there is none. */
function twoSidedLimits(steps: readonly Node[], outputs: readonly Node[]) {
  const arithmetic = ["add", "subtract", "multiply", "strongMultiply", "divide", "square", "abs", "sign"];
  const phases = steps.flatMap((node) => (node.args[0]?.varies && !arithmetic.includes(node.op) ? [node.args[0]] : []));
  const phasesAt = phases.length ? evaluator(phases, 2) : () => [];
  const outputsAt = evaluator(outputs, 6);

  return (point: number[], p: Float64Array): number[] => {
    const around = (offsets: number[]) =>
      point.map((value, column) => new Float64Array(offsets.map((offset) => (column ? value : value + offset))));
    // Bisection on the step's exponent.
    let [low, high] = [-1000, Math.ceil(Math.log2(Math.abs(point[0]) / 64 || 1e300))];
    const pair = around([0, 0]);
    while (high - low > 1) {
      const middle = Math.floor((low + high) / 2);
      pair[0][1] = point[0] + 2 ** middle;
      if (phasesAt(pair, p).every(([here, there]) => Math.abs(there - here) <= largestChange)) low = middle;
      else high = middle;
    }
    if (low === -1000 || low > 900 || point[0] + 2 ** (low - 2) === point[0]) return outputs.map(() => NaN);
    return outputsAt(around([1, -1, 0.5, -0.5, 0.25, -0.25].map((share) => share * 2 ** low)), p).map((f) => {
      const [far, middle, near] = [(f[0] + f[1]) / 2, (f[2] + f[3]) / 2, (f[4] + f[5]) / 2];
      const noise = 1e-8 * Math.max(Math.abs(f[0]), Math.abs(f[1]));
      const closes = Math.abs(f[4] - f[5]) <= convergence * Math.abs(f[0] - f[1]) + noise;
      const settles = Math.abs(near - middle) <= convergence * Math.abs(middle - far) + noise;
      return closes && settles ? near + (19 * (near - middle) - (middle - far)) / 45 : NaN;
    });
  };
}

function isFiniteRow(columns: Columns, row: number): boolean {
  for (const column of columns) if (!Number.isFinite(column[row])) return false;
  return true;
}

/**
 * The fallback for a fast loop, given the same outputs in a guarded graph. Guarded derivatives take 0*Infinity as 0,
 * which is valid only where `curve`, the function that they are derivatives of, is finite.
 */
export function singularityFallback(outputs: readonly Node[], curve: Node): Fallback {
  const checked = [...outputs, curve];
  const steps = stepsFor(checked);
  const guarded = evaluator(checked, batch);
  const gathered: Float64Array[] = [];
  let fromBothSides: ReturnType<typeof twoSidedLimits> | undefined;

  /** The checked outputs at a point, each by the first method that gives a number. */
  function limitsAt(point: number[], p: Float64Array): number[] | undefined {
    let found = inWideNumbers(steps, checked, point, p, false);
    if (!found) return undefined;
    const methods = [
      () => (point.includes(0) ? inWideNumbers(steps, checked, point, p, true) : undefined),
      () => (point.length ? (fromBothSides ??= twoSidedLimits(steps, checked))(point, p) : undefined),
    ];
    for (const next of methods) {
      if (!found.some(Number.isNaN)) break;
      const limits = next();
      if (!limits) continue;
      const hasValue: boolean = !Number.isNaN(found.at(-1));
      found = found.map((value, k) => (hasValue && !Number.isNaN(value) ? value : limits[k]));
    }
    return found;
  }

  return (x, p, results) => {
    let failures = 0;
    const rows: number[] = [];
    const recomputeRows = () => {
      x.forEach((column, j) => rows.forEach((row, i) => ((gathered[j] ??= new Float64Array(batch))[i] = column[row])));
      const values = guarded(gathered, p, rows.length);
      rows.forEach((row, i) => {
        if (isFiniteRow(values, i)) return results.forEach((column, k) => (column[row] = values[k][i]));
        const point = x.map((column) => column[row]);
        if (!point.every(Number.isFinite) || (failures >= mostFailures && !point.includes(0))) return;
        const limits = limitsAt(point, p);
        results.forEach((column, k) => {
          if (limits && !Number.isNaN(limits[k])) column[row] = limits[k];
        });
        if (!isFiniteRow(results, row)) failures++;
      });
      rows.length = 0;
    };
    for (let row = 0; row < results[0].length; row++) {
      if (failures >= mostFailures && x[0][row] !== 0) continue;
      if (!isFiniteRow(results, row) && rows.push(row) === batch) recomputeRows();
    }
    if (rows.length) recomputeRows();
  };
}
