import { sinPi } from "./gamma.js";

/** sin(πx)/(πx), or its first or second derivative. */
export function sinc(x: number, order: 0 | 1 | 2 = 0): number {
  const t = Math.PI * x;
  if (Math.abs(t) < 1) {
    // The Taylor series, since the closed forms of the derivatives cancel.
    let sum = order ? 0 : 1;
    for (let k = 2, term = -1 / 6; k < 22; term *= (-t * t) / ((k + 2) * (k + 3)), k += 2)
      sum += term * (order === 0 ? t * t : order === 1 ? k * t : k * (k - 1));
    return sum * Math.PI ** order;
  }
  if (Math.abs(x) === Infinity) return 0;
  const value = sinPi(x) / t;
  if (!order) return value;
  const slope = (sinPi((x % 2) + 0.5) - value) / x;
  return order === 1 ? slope : -Math.PI * Math.PI * value - (2 * slope) / x;
}
