import type { Columns, ModelFunctions } from "@curvesmith/core";

/** One term of a sum, and where its coefficients lie among the sum's. */
export interface Part<Functions extends ModelFunctions = ModelFunctions> {
  readonly functions: Functions;
  /** What the term is called among the components of the sum. */
  readonly label: string;
  readonly from: number;
  readonly to: number;
  /** What the sum calls each of the term's coefficients and predictors. */
  readonly names: ReadonlyMap<string, string>;
}

/** The part's share of a vector of the sum's coefficients, as a view. */
export function shareOf({ from, to }: Part, p: Float64Array): Float64Array {
  return p.subarray(from, to);
}

/** A record by the part's own names, as entries under the sum's. */
export function renamedEntries<Value>(
  { names }: Part,
  record: Readonly<Record<string, Value>> = {},
): [string, Value][] {
  return Object.entries(record).map(([name, value]) => [names.get(name) ?? name, value]);
}

/** The lists with each name that is in two of them, or is `reserved`, prefixed by its list's position: `m1_a1`. */
export function withoutClashes(
  lists: readonly (readonly string[])[],
  reserved: readonly string[],
): (readonly string[])[] {
  const counts = new Map<string, number>();
  for (const name of [...reserved, ...lists.flat()]) counts.set(name, (counts.get(name) ?? 0) + 1);
  const clashes = (name: string) => counts.get(name)! > 1;
  if (!lists.flat().some(clashes)) return [...lists];
  const renamed = lists.map((names, k) => {
    const some = names.map((name) => (clashes(name) ? `m${k + 1}_${name}` : name));
    // Two names of one list that had become alike could never be told apart again.
    return new Set(some).size === some.length ? some : names.map((name) => `m${k + 1}_${name}`);
  });
  // A prefixed name may itself be taken, as in a sum of sums.
  return withoutClashes(renamed, reserved);
}

/** The value and the Jacobian of a model, if it gives its Jacobian in either way. */
export function kernelOf(functions: ModelFunctions): ModelFunctions["evaluateWithJacobian"] {
  if (functions.evaluateWithJacobian) return (...call) => functions.evaluateWithJacobian?.(...call);
  if (!functions.jacobian) return undefined;
  return (x, p, out, columns) => {
    functions.evaluate(x, p, out);
    functions.jacobian?.(x, p, columns);
  };
}

/** A buffer is kept between calls for the host's usual blocks, and not for a whole large data set. */
const mostKeptRows = 4096;

/** Makes a function that writes to `out` the total of what `write` gives for each part. */
export function totaller(parts: readonly Part[]) {
  let kept = new Float64Array(0);
  return (x: Columns, out: Float64Array, write: (part: Part, term: Float64Array, k: number) => void): void => {
    const rows = x[0].length;
    if (kept.length < rows && rows <= mostKeptRows) kept = new Float64Array(rows);
    const term = rows <= kept.length ? kept.subarray(0, rows) : new Float64Array(rows);
    out.fill(0, 0, rows);
    parts.forEach((part, k) => {
      write(part, term, k);
      for (let i = 0; i < rows; i++) out[i] += term[i];
    });
  };
}
