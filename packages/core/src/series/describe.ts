/** Names a wrong value in a message, briefly, whatever it is. */
export function describeValue(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  if (value instanceof Date) return "a Date";
  return isList(value) ? `a list of ${value.length}` : "an object";
}

/** Whether a value is an array, a typed array or the like. Text is not. */
export function isList(value: unknown): value is ArrayLike<unknown> {
  if (typeof value !== "object" || value === null) return false;
  return (
    Array.isArray(value) || (Symbol.iterator in value && typeof (value as { length?: unknown }).length === "number")
  );
}

/** Whether a value is an object of names and values, and no list, date, map or set. */
export function isRecord(value: unknown): value is Readonly<Record<string, unknown>> {
  return typeof value === "object" && value !== null && !(Symbol.iterator in value) && !(value instanceof Date);
}

/** The object without its members that are `undefined`. */
export function defined<Value extends object>(value: Value): Value {
  return Object.fromEntries(Object.entries(value).filter(([, member]) => member !== undefined)) as Value;
}
