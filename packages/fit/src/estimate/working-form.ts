import { CurvesmithError, type Frame } from "@curvesmith/core";
import type { Problem } from "./problem.js";
import type { Task, WorkingForm } from "./types.js";

function given(values: readonly number[] | undefined, j: number, otherwise: number): number {
  const value = values === undefined ? NaN : values[j];
  return Number.isNaN(value) ? otherwise : value;
}

function toKeep({ lower, upper, fixed }: Task, j: number): Frame["keep"][number] {
  if (!Number.isNaN(given(fixed, j, NaN))) return "value";
  const low = given(lower, j, -Infinity);
  const high = given(upper, j, Infinity);
  if (low === -Infinity && high === Infinity) return "none";
  return (low === 0 && high === Infinity) || (low === -Infinity && high === 0) ? "sign" : "value";
}

/** A coefficient's entry in a model's `lower` or `upper`, or else `none`. */
export function defaultBound(bounds: Readonly<Record<string, number>> | undefined, name: string, none: number): number {
  return bounds && Object.hasOwn(bounds, name) ? bounds[name] : none;
}

/** Chooses the coefficients to work in, and states the task in them. The frame makes the bounds carry over unchanged. */
export function workingProblem(task: Task): { form: WorkingForm; problem: Problem } {
  const { model, rows, solver } = task;
  const count = model.coefficients.length;
  const lower = new Float64Array(count);
  const upper = new Float64Array(count);
  const keep: Frame["keep"][number][] = [];
  for (let j = 0; j < count; j++) {
    const name = model.coefficients[j];
    lower[j] = given(task.fixed, j, given(task.lower, j, defaultBound(model.lower, name, -Infinity)));
    upper[j] = given(task.fixed, j, given(task.upper, j, defaultBound(model.upper, name, Infinity)));
    if (lower[j] > upper[j]) {
      throw new CurvesmithError(
        "bad-option",
        `No value of ${name} is both at least ${lower[j]} and at most ${upper[j]}. Give it both a lower and an upper bound.`,
      );
    }
    keep.push(toKeep(task, j));
  }
  const frame = { ranges: task.ranges, keep };
  const centred = model.centred?.(frame);
  const functions = centred ?? model;
  return { form: { functions, centred, frame }, problem: { functions, rows, lower, upper, solver } };
}

/** The model's own coefficients, in a new array. */
export function toPublic({ centred }: WorkingForm, working: Float64Array): Float64Array {
  const coefficients = working.slice();
  centred?.toPublic(working, coefficients);
  return coefficients;
}

/** The caller's start in working coefficients, with `NaN` for each that it does not settle. */
export function workingStart(task: Task, { centred }: WorkingForm, { lower, upper }: Problem): Float64Array {
  const start = new Float64Array(lower.length);
  for (let j = 0; j < start.length; j++) start[j] = lower[j] === upper[j] ? lower[j] : given(task.start, j, NaN);
  if (!centred || !task.start) return start;
  const working = start.slice();
  centred.fromPublic(start, working);
  for (let j = 0; j < start.length; j++) if (lower[j] === upper[j]) working[j] = lower[j];
  return working;
}
