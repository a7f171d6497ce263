// Bessel functions of whole order. For large x they are Hankel's expansions (Abramowitz and Stegun 9.2.5 and 9.7.1).
// Otherwise J and I come from Miller's backward recurrence, Y from Neumann's series in J (9.1.88), and K from the
// trapezoid rule on its integral (9.6.24). Y and K reach higher orders by the forward recurrence, which is stable for them.

/** The work grows with the order, so higher ones are `NaN`. */
const highestOrder = 10_000;
/** From this x, the least term of Hankel's expansion is below rounding. */
const large = 25;
/** Under this x, the first term of each power series has all the digits. */
const tiny = 1e-9;
const euler = 0.5772156649015329;

const isOrder = (n: number) => Number.isInteger(n) && Math.abs(n) <= highestOrder;
const alternating = (n: number) => (n % 2 ? -1 : 1);

/** The even and the odd terms of Hankel's expansion, with each pair of terms `turn` times the sign of the one before. */
function hankel(n: number, x: number, turn: 1 | -1): [even: number, odd: number] {
  let [even, odd] = [1, 0];
  for (let k = 1, term = 1; Math.abs(term) > 1e-17 && k < 2 * large; k += 2) {
    odd += term *= (4 * n * n - (2 * k - 1) ** 2) / (8 * k * x);
    even += term *= (turn * (4 * n * n - (2 * k + 1) ** 2)) / (8 * (k + 1) * x);
  }
  return [even, odd];
}

/** J, or else Y, of order 0 or 1 at large x. The phase is not subtracted from x, which would round it. */
function wave(n: 0 | 1, x: number, isFirstKind: boolean): number {
  const [p, q] = hankel(n, x, -1);
  const [sum, gap] = [Math.sin(x) + Math.cos(x), Math.sin(x) - Math.cos(x)];
  const [cos, sin] = n ? [gap, -sum] : [sum, gap];
  return (isFirstKind ? p * cos - q * sin : p * sin + q * cos) / Math.sqrt(Math.PI) / Math.sqrt(x);
}

/** Order n from orders 0 and 1, by f(k + 1) = (2k/x) f(k) + sign f(k − 1). */
function upwards(n: number, x: number, zeroth: number, first: number, sign: 1 | -1): number {
  for (let k = 1; k < n && Number.isFinite(first); k++)
    [zeroth, first] = [first, ((2 * k) / x) * first + sign * zeroth];
  return n ? first : zeroth;
}

/** J of order n, and Y of orders 0 and 1. */
function miller(n: number, x: number): [j: number, y0: number, y1: number] {
  const top = Math.max(n, x);
  let [above, here, wanted, norm, even, odd] = [0, 1, 0, 0, 0, 0];
  for (let k = 2 * Math.ceil((top + 8 + 10 * Math.cbrt(top)) / 2); k > 0; k--) {
    const below = ((2 * k) / x) * here - above;
    if (k === n) wanted = here;
    if (k % 2 === 0) {
      norm += 2 * here;
      even += (alternating(k / 2) * 2 * here) / k;
      odd += (alternating(k / 2) * 2 * (below - above)) / k;
    }
    above = here;
    here = below;
    if (Math.abs(here) > 2 ** 500)
      [above, here, wanted, norm, even, odd] = [above, here, wanted, norm, even, odd].map((value) => value * 2 ** -500);
  }
  norm += here;
  const [logarithm, scale] = [Math.log(x / 2) + euler, 2 / (Math.PI * norm)];
  return [
    (n ? wanted : here) / norm,
    scale * (logarithm * here - 2 * even),
    scale * (logarithm * above - here / x + odd),
  ];
}

/** (x/2)^n/n!, which is J and I for tiny x. */
function firstTerm(n: number, x: number): number {
  let term = 1;
  for (let k = 1; k <= n && term; k++) term *= x / (2 * k);
  return term;
}

/** The Bessel function of the first kind, of whole order n. */
export function besselJ(n: number, x: number): number {
  if (!isOrder(n) || Number.isNaN(x)) return NaN;
  if (n < 0 || x < 0) return (n < 0 === x < 0 ? 1 : alternating(n)) * besselJ(Math.abs(n), Math.abs(x));
  if (x < tiny) return firstTerm(n, x);
  if (x < large || x < n) return miller(n, x)[0];
  return x === Infinity ? 0 : upwards(n, x, wave(0, x, true), wave(1, x, true), -1);
}

/** The Bessel function of the second kind, of whole order n, for x ≥ 0. */
export function besselY(n: number, x: number): number {
  if (!isOrder(n) || !(x >= 0)) return NaN;
  if (n < 0) return alternating(n) * besselY(-n, x);
  if (x < tiny) return upwards(n, x, (2 / Math.PI) * (Math.log(x) - Math.LN2 + euler), -2 / (Math.PI * x), -1);
  if (x >= large) return x === Infinity ? 0 : upwards(n, x, wave(0, x, false), wave(1, x, false), -1);
  const [, zeroth, first] = miller(0, x);
  return upwards(n, x, zeroth, first, -1);
}

/** exp(-|x|) times the modified Bessel function of the first kind, of whole order n. */
export function scaledBesselI(order: number, x: number): number {
  const n = Math.abs(order);
  if (!isOrder(n) || Number.isNaN(x)) return NaN;
  if (x < 0) return alternating(n) * scaledBesselI(n, -x);
  if (x > large + n * n) {
    const [even, odd] = hankel(n, x, 1);
    return (even - odd) / Math.sqrt(2 * Math.PI) / Math.sqrt(x);
  }
  // The ratios of successive orders, normalised by exp(x) = I0 + 2 I1 + 2 I2 + …
  let [ratio, tail, product] = [0, 0, 1];
  for (let k = Math.ceil(n + 12 + 9 * Math.sqrt(x)); k > 0; k--) {
    ratio = x / (2 * k + x * ratio);
    tail = ratio * (1 + tail);
    if (k <= n) product *= ratio;
  }
  return product / (1 + 2 * tail);
}

/** exp(x) times the modified Bessel function of the second kind, of whole order n, for x ≥ 0. */
export function scaledBesselK(order: number, x: number): number {
  const n = Math.abs(order);
  if (!isOrder(n) || !(x >= 0)) return NaN;
  if (x < tiny) return Math.exp(x) * upwards(n, x, Math.LN2 - Math.log(x) - euler, 1 / x, 1);
  if (x === Infinity) return 0;
  // The rule's error is about exp(-π²/step) for small x, and exp(-2π²/(x step²)) for large.
  const step = Math.min(0.2, 0.6 / Math.sqrt(x));
  let [zeroth, first] = [0.5, 0.5];
  for (let k = 1, term = 1; term > 1e-19; k++) {
    const rise = 2 * Math.sinh((k * step) / 2) ** 2;
    zeroth += term = Math.exp(-x * rise);
    first += term * (1 + rise);
  }
  return upwards(n, x, step * zeroth, step * first, 1);
}
