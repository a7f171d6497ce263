import type { CentredForm } from "@curvesmith/core";

/** A smooth change from working coefficients to as many public ones. */
export type CoefficientChange = Pick<CentredForm, "toPublic" | "fromPublic" | "publicJacobian" | "periods">;

/** What has a change, as a parameter map does. `undefined` is none. */
export interface Changed {
  readonly change: CoefficientChange | undefined;
}

/** The model's own coefficients, in a new array. */
export function toPublic({ change }: Changed, working: Float64Array): Float64Array {
  const coefficients = working.slice();
  change?.toPublic(working, coefficients);
  return coefficients;
}

/** The derivatives of the model's own coefficients in the working ones, stored by rows. */
export function publicJacobian({ change }: Changed, working: Float64Array): Float64Array {
  const count = working.length;
  const matrix = new Float64Array(count * count);
  if (change) change.publicJacobian(working, matrix);
  else for (let j = 0; j < count; j++) matrix[j * count + j] = 1;
  return matrix;
}

/** `inner` and then `outer`, with the chain rule. */
export function composed(outer: CoefficientChange, inner: CoefficientChange): CoefficientChange {
  const between = (working: Float64Array) => toPublic({ change: inner }, working);
  return {
    periods: outer.periods,
    toPublic: (working, out) => outer.toPublic(between(working), out),
    fromPublic(coefficients, out) {
      const middle = coefficients.slice();
      outer.fromPublic(coefficients, middle);
      inner.fromPublic(middle, out);
    },
    publicJacobian(working, out) {
      const [left, right] = [
        publicJacobian({ change: outer }, between(working)),
        publicJacobian({ change: inner }, working),
      ];
      out.set(squareProduct(left, right, working.length));
    },
  };
}

/** The product of two square matrices, stored by rows. Zeros are skipped, so an entry that overflowed makes no `NaN`. */
export function squareProduct(left: Float64Array, right: Float64Array, size: number): Float64Array {
  const product = new Float64Array(size * size);
  for (let i = 0; i < size; i++) {
    for (let k = 0; k < size; k++) {
      const entry = left[i * size + k];
      if (entry === 0) continue;
      for (let j = 0; j < size; j++) if (right[k * size + j]) product[i * size + j] += entry * right[k * size + j];
    }
  }
  return product;
}
