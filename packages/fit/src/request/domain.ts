import { CurvesmithError, mention, phrase } from "@curvesmith/core";
import { clamp } from "../problem/box.js";
import { pickRows } from "../problem/observations.js";
import { boxMap, strictFrame } from "../problem/parameter-map.js";
import { curveAt } from "../problem/problem.js";
import type { Estimate, Task } from "../problem/task.js";
import { sumOfSquaresAt } from "../solve/sum-of-squares.js";
import type { Prepared } from "./prepare.js";

/** How many sets of coefficients a row must fail at. Each is evaluated only on the rows that all before it failed on. */
const trials = 200;

/** The rows at which the model is not finite for coefficients of any sign, at the sizes of 1, x and 1/x. */
function undefinedRows(task: Task): Uint32Array {
  const map = boxMap(task, strictFrame(task, task.ranges), []);
  const size = 3 * Math.max(...task.ranges.flat().map(Math.abs)) || 1;
  let rows = Uint32Array.from(task.rows.y.keys());
  for (let trial = 0; trial < trials && rows.length > 0; trial++) {
    const p = map.lower.map((_, j) => {
      const draw = (6 * trial * Math.sqrt(j + 2.1)) % 6;
      return (draw < 3 ? 1 : -1) * [1, size, 1 / size][Math.floor(draw) % 3] * (0.5 + (draw % 1));
    });
    const curve = curveAt(map.functions, pickRows(task.rows, rows), clamp(map, p));
    rows = rows.filter((_, i) => !Number.isFinite(curve[i]));
  }
  return rows;
}

/** The error that names the rows at which no coefficients give a finite value, if there are any. `of` names their series. */
export function undefinedRowsError({ task, context: { sample } }: Prepared, of = ""): CurvesmithError | undefined {
  const rows = undefinedRows(task);
  if (rows.length === 0) return undefined;
  const { series } = sample.smoothed ?? sample;
  const named = mention.rows(
    Array.from(rows.subarray(0, 5), (i) => series.indices?.[i] ?? i),
    rows.length,
  );
  const place = series.names.map((name, k) => `${name} = ${series.rows.x[k][rows[0]]}`).join(", ");
  const [first, them] = rows.length > 1 ? ["first ", "those rows"] : ["", "that row"];
  const advice = sample.predictors[0].normalization
    ? phrase`Fit without ${mention.option("normalize")}`
    : `Exclude ${them}`;
  return new CurvesmithError(
    "outside-domain",
    phrase`The model is infinite or undefined ${first}at ${place} (${named}${of && ` of ${of}`}), whatever its coefficients. ${advice}, or change the model.`,
  );
}

/** A finite sum of squares proves nothing about a term whose coefficient is 0, or a row that a robust fit rejected. */
function hidesInfiniteRows(task: Task, { map, working, status }: Estimate): boolean {
  const isZero = (value: number, j: number) => value === 0 && status[j] !== "fixed";
  if (!task.estimator.resistsOutliers && !working.some(isZero)) return false;
  const nonzero = working.map((value, j) => (isZero(value, j) ? 1 : value));
  return !(sumOfSquaresAt(task, map, task.rows, nonzero) < Infinity) && undefinedRows(task).length > 0;
}

/** The estimate that `solve` gives, if its sum of squares is finite. A failure is blamed on the rows that cause it. */
export function finiteEstimate(prepared: Prepared, solve: () => Estimate): Estimate {
  try {
    const estimate = solve();
    if (estimate.sse < Infinity && !hidesInfiniteRows(prepared.task, estimate)) return estimate;
    throw new CurvesmithError(
      "outside-domain",
      "No coefficients were found at which the sum of squares is finite. Rescale y or its weights, or change the model.",
    );
  } catch (error) {
    const isNotFinite =
      error instanceof CurvesmithError && (error.code === "outside-domain" || error.problem.option === "start");
    throw (isNotFinite && undefinedRowsError(prepared)) || error;
  }
}
