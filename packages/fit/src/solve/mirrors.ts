// Mirror solutions give one curve from different coefficients, as the rates of absorption and elimination do when they
// change places. The data cannot choose between them, so a rule does, and every data set lands on the same branch.
import { holding } from "../problem/box.js";
import { toPublic } from "../problem/change.js";
import { violation } from "../problem/constraint.js";
import { magnitudeOf, spacedRows } from "../problem/observations.js";
import { type ParameterMap, toWorking } from "../problem/parameter-map.js";
import { asWeightedLeastSquares, curveAt, type FitProblem } from "../problem/problem.js";
import { withScratch } from "../problem/scratch.js";
import type { Task } from "../problem/task.js";
import { Deviance } from "./objective.js";
import { Solver } from "./solver.js";

/**
 * Two curves are one if they agree to this share of their size, on this many rows for each coefficient. Differential
 * equations are solved to a tenth of it.
 */
const sameCurve = { tolerance: 1e-8, rowsEach: 12 };
/** Two values are one if they agree to this share. */
const sameValue = 1e-6;
/** Four rates have this many orders. */
const mostSolutions = 24;

const agree = (a: number, b: number) => a === b || Math.abs(a - b) <= sameValue * Math.abs(a);

/** The working coefficients that give the curve of `rows.y` and keep each `moved` value, if there are any. */
function completed(
  problem: FitProblem,
  map: ParameterMap,
  from: Float64Array,
  moved: Float64Array,
): Float64Array | undefined {
  const q = toWorking(map, [...moved]);
  if (!q.every((value, j) => value >= map.lower[j] && value <= map.upper[j])) return undefined;
  const enough = (sameCurve.tolerance * magnitudeOf(problem.rows)) ** 2;
  const held = [...q.keys()].filter((j) => moved[j] !== from[j]);
  const objective = new Deviance(holding(problem, held, q));
  if (objective.residuals(q) <= enough) return q;
  if (objective.free.length === 0) return undefined;
  const solver = new Solver(objective);
  solver.descend(q, { relativeTolerance: 1e-9, maxIter: 40 });
  return solver.cost <= enough ? q : undefined;
}

/**
 * Moves `p` to the mirror solution that is nearest to the caller's start, or with none to the one that is greater in the first
 * coefficient, in the order written, in which they differ. Returns the others, as the model's own coefficients, without those
 * that only relabel terms. `undefined` means that there are none, and that `p` is as it was.
 */
export function chooseMirror(
  task: Task,
  map: ParameterMap,
  problem: FitProblem,
  p: Float64Array,
): Float64Array[] | undefined {
  const { start, model } = task;
  const { mirrors } = model;
  if (!mirrors || task.isRefit) return undefined;
  const solutions = [{ working: p, values: toPublic(map, p), branch: 0 }];
  let onCurve: FitProblem | undefined;
  for (const { values, branch } of solutions) {
    for (const { moved, relabels } of solutions.length <= mostSolutions ? mirrors.moves(values) : []) {
      const isKnown = (other: Float64Array) =>
        solutions.some((known) => known.values.every((value, j) => agree(value, other[j])));
      if (isKnown(moved)) continue;
      if (!onCurve) {
        const rows = spacedRows(problem.rows, sameCurve.rowsEach * p.length);
        onCurve = {
          ...asWeightedLeastSquares(problem, p),
          rows: { x: rows.x, y: curveAt(map.functions, rows, p), weights: undefined },
        };
      }
      const working = withScratch(() => completed(onCurve!, map, values, moved));
      if (
        working &&
        map.constraints.every((constraint) => violation(constraint, working) === 0) &&
        !isKnown(toPublic(map, working))
      )
        solutions.push({ working, values: toPublic(map, working), branch: relabels ? branch : solutions.length });
    }
  }
  // More branches than that are points of a continuum, as when only the sum of two rates is determined.
  if (solutions.length === 1 || new Set(solutions.map(({ branch }) => branch)).size > mostSolutions) return undefined;

  const distance = (values: Float64Array) =>
    start?.reduce(
      (sum, given, j) => sum + (((values[j] - given) / (Math.abs(values[j]) + Math.abs(given))) ** 2 || 0),
      0,
    ) ?? 0;
  solutions.sort(({ values: a }, { values: b }) => {
    const first = mirrors.order.find((j) => !agree(a[j], b[j])) ?? 0;
    return agree(distance(a), distance(b)) ? b[first] - a[first] : distance(a) - distance(b);
  });
  const others = solutions
    .filter(({ branch }, k) => k > 0 && solutions.findIndex((other) => other.branch === branch) === k)
    .map(({ values }) => values);
  if (solutions[0].working === p && others.length === 0) return undefined;
  p.set(solutions[0].working);
  return others;
}
