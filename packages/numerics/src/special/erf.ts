import { horner } from "./horner.js";

// (1 + 2x) exp(x²) erfc(x) is nearly constant in t = (x - 4)/(x + 4), so one polynomial covers all x ≥ 0 (Shepherd and
// Laframboise, Math. Comp. 36, 1981). This one interpolates it at 24 Chebyshev points.
const scaledTail = [
  9.655408225482863e-10, 1.5712153638319064e-9, -1.2544825403855518e-8, -1.6357383982124768e-8, 1.0683442926744586e-7,
  7.111912428010423e-8, -8.218020654813044e-7, 2.980596055322769e-7, 5.707239573693257e-6, -1.1225140354449658e-5,
  -2.439811794207995e-5, 0.0001506231178516207, -0.00019925700412184815, -0.0007577737141838885, 0.005031970032548695,
  -0.01619773397992426, 0.0371675155318432, -0.06633036582050367, 0.09373283499865172, -0.10103906603585294,
  0.0680970542546862, 0.015379652102610162, -0.1396211168405625, 1.2329951186255526,
];

function erfNearZero(x: number): number {
  let sum = 0;
  for (let k = 12; k > 0; k--) sum = (-x * x * (1 / (2 * k + 1) + sum)) / k;
  return (2 / Math.sqrt(Math.PI)) * (x + x * sum);
}

/** exp(-x²), with x split so that the rounding of its square is not magnified. */
function gaussian(x: number): number {
  const head = Math.fround(x);
  return Math.exp(-head * head) * Math.exp((head - x) * (head + x));
}

/** The error function. */
export function erf(x: number): number {
  const size = Math.abs(x);
  if (x === 0) return x;
  return size < 0.5 ? erfNearZero(x) : Math.sign(x) * (1 - erfc(size));
}

/** 1 - erf(x), to full relative precision far into the tail. */
export function erfc(x: number): number {
  const size = Math.abs(x);
  if (size < 0.5) return 1 - erfNearZero(x);
  const tail = size > 28 ? 0 : (horner(scaledTail, (size - 4) / (size + 4)) / (1 + 2 * size)) * gaussian(size);
  return x < 0 ? 2 - tail : tail;
}

/** exp(x²) erfc(x), which does not underflow for large x. */
export function erfcx(x: number): number {
  if (x < 0) return x < -27 ? Infinity : 2 / gaussian(x) - erfcx(-x);
  return x === Infinity ? 0 : horner(scaledTail, (x - 4) / (x + 4)) / (0.5 + x) / 2;
}

/** The first or second derivative of `erfcx`. */
export function erfcxDerivative(order: 1 | 2, x: number): number {
  const value = erfcx(x);
  if (x < 3) {
    const slope = 2 * x * value - 2 / Math.sqrt(Math.PI);
    return order === 1 ? slope : 2 * (value + x * slope);
  }
  // Those differences cancel for large x. The ratios of successive derivatives are the tails of a continued fraction.
  let ratio = 0;
  for (let k = Math.ceil(8 + 120 / x); k > 1; k--) ratio = k / (x + ratio / 2);
  return (value * (order === 1 ? -1 : ratio)) / (x + ratio / 2);
}

/** The inverse of `erf`, by Halley's method from Winitzki's approximation, which is within 0.2%. */
export function erfinv(y: number): number {
  const size = Math.abs(y);
  if (!(size < 1)) return size === 1 ? y * Infinity : NaN;
  const logarithm = Math.log1p(-size) + Math.log1p(size);
  const middle = 2 / (Math.PI * 0.147) + logarithm / 2;
  let x = size < 0.01 ? size : Math.sqrt(Math.sqrt(middle * middle - logarithm / 0.147) - middle);
  for (let k = 0; k < 3; k++) {
    const newton = ((size < 0.5 ? erf(x) - size : 1 - size - erfc(x)) * Math.sqrt(Math.PI)) / (2 * gaussian(x));
    x -= newton / (1 + x * newton);
  }
  return y < 0 ? -x : x;
}
