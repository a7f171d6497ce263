// The calculus of the two peak shapes, in z = (x - b)/c.
import { erf, erfc, exp } from "@curvesmith/numerics";

/** A derivative of `exp(-z^2)`. */
export function gaussianDerivative(z: number, order: 1 | 2): number {
  const shape = exp(-z * z);
  return shape === 0 ? 0 : shape * (order === 1 ? -2 * z : 4 * z * z - 2);
}

/** The integral of `exp(-z^2)`. Within one tail it is a difference of erfc, which keeps its digits there. */
export function gaussianIntegral(from: number, to: number): number {
  if (from < -0.5 && to < -0.5) return gaussianIntegral(-to, -from);
  return (Math.sqrt(Math.PI) / 2) * (from > 0.5 && to > 0.5 ? erfc(from) - erfc(to) : erf(to) - erf(from));
}

/** A derivative of `1/(1 + z^2)`. */
export function lorentzianDerivative(z: number, order: 1 | 2): number {
  const shape = 1 / (1 + z * z);
  return shape === 0 ? 0 : shape * shape * (order === 1 ? -2 * z : 6 - 8 * shape);
}

/** The integral of `1/(1 + z^2)`, as one angle so that the tails keep their digits. */
export function lorentzianIntegral(from: number, to: number): number {
  const product = from * to;
  return Number.isFinite(product) ? Math.atan2(to - from, 1 + product) : Math.atan(to) - Math.atan(from);
}
