import { horner } from "./horner.js";
import { stirlingError } from "./stirling.js";

// (1/Γ(1 + z) - 1)/z for |z| ≤ 1/2, interpolated at 16 Chebyshev points.
const reciprocalSeries = [
  5.1041498417163275e-9, 4.939580133523849e-9, -2.056750434568255e-7, 1.1335045480626792e-6, -1.250484796492716e-6,
  -2.01349556850396e-5, 0.0001280502813722699, -0.00021524166229467653, -0.0011651675917944975, 0.007218943245911072,
  -0.00962197152787899, -0.04219773455552084, 0.1665386113822915, -0.042002635034095515, -0.6558780715202539,
  0.5772156649015329,
];

/** sin(πx), exactly 0 at whole numbers. */
export function sinPi(x: number): number {
  const whole = Math.round(x);
  return (whole % 2 ? -1 : 1) * Math.sin(Math.PI * (x - whole));
}

const isPole = (x: number): boolean => x <= 0 && x === Math.floor(x);

/** The gamma function. It is infinite at 0 and `NaN` at the negative whole numbers. */
export function gamma(x: number): number {
  if (isPole(x)) return x === 0 ? 1 / x : NaN;
  if (x < -0.5) return Math.PI / (sinPi(x) * -x * gamma(-x));
  if (x < 0.5) return 1 / (x * (1 + x * horner(reciprocalSeries, x)));
  if (x > 172) return Infinity;
  if (x > 24) {
    // The power is taken in two halves, because it overflows before Γ does.
    const half = x ** (x / 2 - 0.25);
    return Math.sqrt(2 * Math.PI) * Math.exp(stirlingError(x)) * (half * Math.exp(-x)) * half;
  }
  let product = 1;
  while (x > 1.5) product *= --x;
  return product / (1 + (x - 1) * horner(reciprocalSeries, x - 1));
}

/** log |Γ(x)|, which stays finite where Γ overflows. */
export function logGamma(x: number): number {
  if (isPole(x) || x === Infinity) return Infinity;
  if (x < -0.5) return Math.log(Math.PI / Math.abs(x * sinPi(x))) - logGamma(-x);
  if (x > 12) return (x - 0.5) * (Math.log(x) - 1) + (Math.log(2 * Math.PI) - 1) / 2 + stirlingError(x);
  if (x >= 2.5) return Math.log(gamma(x));
  // Kept apart so that the zeros at 1 and 2 have relative precision.
  const z = x - Math.round(x);
  const step = x < 0.5 ? -Math.log(Math.abs(x)) : x < 1.5 ? 0 : Math.log1p(z);
  return step - Math.log1p(z * horner(reciprocalSeries, z));
}

/** The derivative of `logGamma`. */
export function digamma(x: number): number {
  if (isPole(x)) return NaN;
  if (x < 0) return digamma(1 - x) - Math.PI / Math.tan(Math.PI * (x - Math.round(x)));
  let sum = 0;
  for (; x < 12; x++) sum -= 1 / x;
  const t = 1 / (x * x);
  const series = horner([1 / 12, -691 / 32760, 1 / 132, -1 / 240, 1 / 252, -1 / 120, 1 / 12], t);
  return sum + Math.log(x) - 0.5 / x - t * series;
}

/** The derivative of `digamma`. */
export function trigamma(x: number): number {
  if (isPole(x)) return Infinity;
  if (x < 0) return (Math.PI / sinPi(x)) ** 2 - trigamma(1 - x);
  let sum = 0;
  for (; x < 14; x++) sum += 1 / (x * x);
  const t = 1 / (x * x);
  const series = horner([7 / 6, -691 / 2730, 5 / 66, -1 / 30, 1 / 42, -1 / 30, 1 / 6], t);
  return sum + (1 + 0.5 / x + t * series) / x;
}

/** The beta function, Γ(a)Γ(b)/Γ(a + b). */
export function beta(a: number, b: number): number {
  const [small, big, total] = [Math.min(a, b), Math.max(a, b), a + b];
  if (isPole(total) && !isPole(a) && !isPole(b)) return 0;
  if (big < 24 || total < 12) return (gamma(big) / gamma(total)) * gamma(small);
  // Stirling's formula, arranged so that nothing large cancels.
  const exponent = stirlingError(big) - stirlingError(total) - (big - 0.5) * Math.log1p(small / big);
  if (small < 24) return gamma(small) * total ** -small * Math.exp(exponent + small);
  return Math.sqrt((2 * Math.PI) / small) * (small / total) ** small * Math.exp(exponent + stirlingError(small));
}
