import type { TimeScale, TimeUnit } from "../data.js";
import { CurvesmithError } from "../errors.js";
import { mention, phrase } from "../problems/phrase.js";
import { type Allocator, type Column, readColumn } from "./column.js";
import { isRecord } from "./describe.js";
import { mapList } from "./lists.js";
import { countDates } from "./time.js";

/** A caller's column under the name that the caller knows it by. */
export interface NamedSource {
  readonly name: string;
  readonly source: unknown;
}

/**
 * Finds the column of each of a model's variables in x: by name where x has them all, and otherwise in the order of its
 * keys, as long as none of them is the name of another variable. Without `variables`, it gives all that x has.
 */
export function namePredictors(x: unknown, variables?: readonly string[]): NamedSource[] {
  if (!isRecord(x)) {
    if (!variables || variables.length === 1) return [{ name: variables?.[0] ?? "x", source: x }];
    throw new CurvesmithError(
      "bad-data",
      `The model has ${variables.length} predictors, so give x as { ${variables.join(", ")} }, with a column for each.`,
    );
  }
  const keys = Object.keys(x);
  if (!keys.length) throw new CurvesmithError("bad-data", "x has no columns. Give an array, or { name: column }.");
  if (variables?.every((name) => keys.includes(name))) return mapList(variables, (name) => ({ name, source: x[name] }));
  const inOrder = (key: string, index: number) => key === variables?.[index] || !variables?.includes(key);
  if (variables && (keys.length !== variables.length || !keys.every(inOrder))) {
    throw new CurvesmithError(
      "bad-data",
      phrase`The model is a function of ${variables.join(", ")}, and x has ${keys.join(", ")}. Give one column for each predictor, or name an equation's predictors with ${mention.option("independent")}.`,
    );
  }
  return mapList(keys, (name) => ({ name, source: x[name] }));
}

/** Copies a predictor, and counts its dates from `origin`, or else from the earliest. */
export function readPredictor(
  source: unknown,
  name: string,
  unit: TimeUnit,
  origin?: number,
  allocate?: Allocator,
): { column: Column; time?: TimeScale } {
  const column = readColumn(source, name, true, allocate);
  if (!column.dates || column.min > column.max) return { column };
  const time = { origin: origin ?? column.min, unit };
  return { column: countDates(column, time), time };
}

/** Refuses a column that is not as long as y. */
export function checkLength(column: ArrayLike<unknown>, label: string, rows: number): void {
  if (column.length === rows) return;
  throw new CurvesmithError(
    "length-mismatch",
    `${label} has ${column.length} values and y has ${rows}. Give one of each for every row.`,
  );
}
