import { type CurvesmithError, toError } from "@curvesmith/core";

/** What `work` gives, or its error as a value, so that one part of a job can fail and the rest go on. */
export function attempt<Result extends object>(
  work: () => Result,
):
  | (Result & { readonly error?: undefined })
  | ({ [Key in keyof Result]?: undefined } & { readonly error: CurvesmithError }) {
  try {
    return work();
  } catch (thrown) {
    return { error: toError(thrown) };
  }
}

/** A function that computes its value when it is first called. */
export function once<Value>(compute: () => Value): () => Value {
  let held: { readonly value: Value } | undefined;
  return () => (held ??= { value: compute() }).value;
}
