import { isList } from "./series/describe.js";

/** Nothing that is valid lies deeper than the dates in the limits of an option's rule, and a fit will refuse what does. */
const deepest = 4;

/**
 * A copy of a column or of options that the caller's later changes cannot reach. A typed array is cut from its buffer, which
 * would otherwise travel whole to a worker. With `plain` it becomes an array, as JSON needs.
 */
export function snapshot<Value>(value: Value, plain = false, depth = 0): Value {
  if (typeof value !== "object" || value === null || depth > deepest) return value;
  if (value instanceof Date) return new Date(value) as Value;
  if (!plain && ArrayBuffer.isView(value) && "slice" in value) return (value as Value & number[]).slice() as Value;
  const copyOf = (item: unknown) => snapshot(item, plain, depth + 1);
  if (!isList(value)) {
    const copy = { ...value } as Record<string, unknown>;
    for (const key in copy) copy[key] = copyOf(copy[key]);
    return copy as Value;
  }
  const items = Array.from(value);
  const copy = items.some((item) => typeof item === "object") ? items.map(copyOf) : items;
  // A table's column of dates carries their times as numbers too.
  return ("milliseconds" in value ? Object.assign(copy, { milliseconds: copyOf(value.milliseconds) }) : copy) as Value;
}
