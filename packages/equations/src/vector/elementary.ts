// exp, log, pow, sin and cos on two doubles at once, without a branch, and each within 2 units in the last place.
// expm1, log1p and tanh are built on them, and are within 4.
import { leastNormal } from "@curvesmith/core";
import type { Local, Routine, Vector } from "./routine.js";
import { addresses, powersLength } from "./workspace.js";

/** An unevaluated sum of a double and a far smaller one: Dekker, Numer. Math. 18 (1971). */
type Pair = readonly [high: Vector, low: Vector];

/** Adding this rounds to a whole number, which the lowest bits of the sum then hold. */
const rounder = 1.5 * 2 ** 52;
export const signBit = 1n << 63n;
const bitsOfOne = 0x3ffn << 52n;
const bitsOfRootHalf = 0x3fe6a09e667f3bcdn;

// Each constant is split so that its leading parts, times the whole numbers that they meet, are exact (Cody and Waite,
// 1980). These parts, and the minimax coefficients of the sine and the cosine, are those of Sun's fdlibm.
const ln2 = [0.6931471803691238, 1.9082149292705877e-10];
const halfPi = [1.5707963267341256, 6.077100506303966e-11, 2.0222662487111665e-21, 8.4784276603689e-32];
// prettier-ignore
const sineTerms = [-0.16666666666666632, 0.00833333333332249, -0.0001984126982985795, 2.7557313707070068e-6,
  -2.5050760253406863e-8, 1.58969099521155e-10];
// prettier-ignore
const cosineTerms = [0.0416666666666666, -0.001388888888887411, 2.480158728947673e-5, -2.7557314351390663e-7,
  2.087572321298175e-9, -1.1359647557788195e-11];
/** Past 2^20 quarter turns, the products with `halfPi` are not exact. */
const largestAngle = 1.6e6;

/** Estrin's scheme, whose products do not wait for each other as Horner's do. The constant term is first. */
function polynomial(routine: Routine, x: Vector, terms: readonly Vector[]): Vector {
  const { add, multiply } = routine;
  const pairs: Vector[] = [];
  for (let k = 0; k < terms.length; k += 2)
    pairs.push(k + 1 < terms.length ? add(terms[k], multiply(x, terms[k + 1])) : terms[k]);
  return pairs.length > 1 ? polynomial(routine, multiply(x, x), pairs) : pairs[0];
}

/** e^(x + tail), by Tang's method (ACM TOMS 15, 1989): x = k ln(2)/512 + r, and a table has 2^(k/512) but for its exponent. */
export function exp(routine: Routine, x: Vector, tail?: Vector): Local {
  const { add, subtract, multiply, shift, addBits, subtractBits, and } = routine;
  const clamped = routine.instruction("pseudoMin")(routine.instruction("pseudoMax")(x, -746), 710);
  const rounded = add(multiply(clamped, powersLength / Math.LN2), rounder);
  const k = subtract(rounded, rounder);
  const reduced = subtract(subtract(clamped, multiply(k, ln2[0] / powersLength)), multiply(k, ln2[1] / powersLength));
  const r = tail ? add(reduced, tail) : reduced;
  const square = multiply(r, r);
  const rest = add(r, multiply(square, add(add(0.5, multiply(r, 1 / 6)), multiply(square, 1 / 24))));
  // The exponent is set 64 nearer to 0, and a last product puts that back, so that overflow and underflow round properly.
  const factor = subtractBits(2 ** 64, shift(and(x, signBit), -4));
  const exponent = subtractBits(shift(shift(rounded, -Math.log2(powersLength)), 52), subtractBits(factor, 1));
  const base = addBits(routine.lookUp(addresses.powers, powersLength, rounded), exponent);
  return multiply(add(base, multiply(base, rest)), factor);
}

/** A positive x as 2^k (1 + f), with 1 + f between the roots of 1/2 and 2. */
function splitExponent({ add, subtract, multiply, less, choose, and, or, shift, addBits }: Routine, x: Vector) {
  const isSubnormal = less(x, leastNormal);
  const bits = addBits(choose(isSubnormal, multiply(x, 2 ** 54), x), bitsOfOne - bitsOfRootHalf);
  const k = subtract(or(shift(bits, -52), 2 ** 52), add(2 ** 52 + 1023, and(isSubnormal, 54)));
  return { k, f: subtract(addBits(and(bits, (1n << 52n) - 1n), bitsOfRootHalf), 1) };
}

/** `logarithm` where x is positive and finite, and elsewhere what the logarithm is there. */
function withEdgesOfLog({ less, equal, choose, and, or }: Routine, x: Vector, logarithm: Vector): Local {
  return choose(and(less(0, x), less(x, Infinity)), logarithm, choose(equal(x, 0), -Infinity, or(x, less(x, 0))));
}

/** With s = f/(2 + f), log(1 + f) = 2s + 2s³/3 + 2s⁵/5 + … These are `count` of the factors, from that of s^`first`. */
const seriesOfLog = (first: number, count: number) => Array.from({ length: count }, (_, n) => 2 / (first + 2 * n));

export function log(routine: Routine, x: Vector): Local {
  const { add, subtract, multiply, divide } = routine;
  const { k, f } = splitExponent(routine, x);
  const s = divide(f, add(2, f));
  const square = multiply(s, s);
  // 2s = f - sf, which leaves the exact f as the leading term.
  const rest = multiply(s, subtract(f, multiply(square, polynomial(routine, square, seriesOfLog(3, 10)))));
  return withEdgesOfLog(routine, x, add(multiply(k, ln2[0]), subtract(f, subtract(rest, multiply(k, ln2[1])))));
}

/** a + b and its rounding error, where a is 0 or the larger. */
function exactSum({ add, subtract }: Routine, a: Vector, b: Vector): Pair {
  const sum = add(a, b);
  return [sum, add(subtract(a, sum), b)];
}

/** The product of two pairs, to about 100 bits. */
function pairProduct({ add, subtract, multiply, and }: Routine, [a, aLow]: Pair, [b, bLow]: Pair): Pair {
  const halves = (whole: Vector) => {
    const high = and(whole, -1n << 27n);
    return [high, subtract(whole, high)];
  };
  const [[a1, a2], [b1, b2], product] = [halves(a), halves(b), multiply(a, b)];
  const error = add(
    add(add(subtract(multiply(a1, b1), product), multiply(a1, b2)), multiply(a2, b1)),
    multiply(a2, b2),
  );
  return [product, add(error, add(multiply(a, bLow), multiply(aLow, b)))];
}

/** log(x) to 64 bits, since an exponential multiplies its relative error by up to 745. */
function longLog(routine: Routine, x: Vector): Pair {
  const { add, subtract, multiply, divide } = routine;
  const { k, f } = splitExponent(routine, x);
  const divisor = exactSum(routine, 2, f);
  const quotient = divide(f, divisor[0]);
  const [back, backLow] = pairProduct(routine, [quotient, 0], divisor);
  const s: Pair = [quotient, divide(subtract(subtract(f, back), backLow), divisor[0])];
  const square = pairProduct(routine, s, s);
  const higher = multiply(square[0], polynomial(routine, square[0], seriesOfLog(5, 11)));
  const [factor, factorLow] = exactSum(routine, 2 / 3, higher);
  const twoThirdsLow = 2 ** -53 / 3;
  const rest = pairProduct(routine, pairProduct(routine, square, s), [factor, add(factorLow, twoThirdsLow)]);
  const [series, seriesLow] = exactSum(routine, add(s[0], s[0]), rest[0]);
  const [sum, sumLow] = exactSum(routine, multiply(k, ln2[0]), series);
  const lows = add(add(add(add(s[1], s[1]), rest[1]), seriesLow), add(sumLow, multiply(k, ln2[1])));
  const [high, low] = exactSum(routine, sum, lows);
  return [withEdgesOfLog(routine, x, high), low];
}

/** a^b as JavaScript has it, except that 1^b is always 1. */
export function pow(routine: Routine, a: Vector, b: Vector): Local {
  const { multiply, abs, less, equal, unequal, choose, and, andNot, or } = routine;
  const [high, low] = pairProduct(routine, longLog(routine, abs(a)), [b, 0]);
  const size = exp(routine, high, and(low, less(abs(high), 746)));
  const hasFraction = (value: Vector) => unequal(routine.instruction("truncate")(value), value);
  const isFraction = hasFraction(b);
  const sign = and(and(a, signBit), andNot(hasFraction(multiply(b, 0.5)), isFraction));
  const isComplex = and(isFraction, and(less(a, 0), less(-Infinity, a)));
  return choose(or(equal(b, 0), equal(a, 1)), 1, or(or(size, sign), isComplex));
}

/** The sine and the cosine, from x = k pi/2 + r. Past `largestAngle` they are `NaN`, which leaves the row to JavaScript. */
export function sinCos(routine: Routine, x: Vector): { sin: Local; cos: Local } {
  const { add, subtract, multiply, abs, less, and, or, xor, shift, subtractBits } = routine;
  const rounded = add(multiply(x, 2 / Math.PI), rounder);
  const k = subtract(rounded, rounder);
  const [high, low] = exactSum(routine, subtract(x, multiply(k, halfPi[0])), multiply(k, -halfPi[1]));
  const reduced = subtract(add(high, subtract(low, multiply(k, halfPi[2]))), multiply(k, halfPi[3]));
  const r = or(reduced, less(largestAngle, abs(x)));
  const square = multiply(r, r);
  const sine = add(r, multiply(multiply(r, square), polynomial(routine, square, sineTerms)));
  const cosine = subtract(
    1,
    multiply(square, subtract(0.5, multiply(square, polynomial(routine, square, cosineTerms)))),
  );
  // An odd k exchanges the two. The sine changes sign with bit 1 of k, and the cosine with that of k + 1.
  const exchange = and(xor(sine, cosine), subtractBits(0, and(rounded, 1n)));
  const sineSign = and(shift(rounded, 62), signBit);
  return {
    // The last term keeps the sign of a zero.
    sin: or(xor(xor(sine, exchange), sineSign), and(x, routine.equal(x, 0))),
    cos: xor(xor(cosine, exchange), xor(sineSign, shift(rounded, 63))),
  };
}

/** 1/1!, 1/2!, … 1/15!, which give (e^x - 1)/x to rounding for x within 1/2 of 0. */
const seriesOfExp = () => {
  let factorial = 1;
  return Array.from({ length: 15 }, (_, n) => 1 / (factorial *= n + 1));
};

export function expm1(routine: Routine, x: Vector): Local {
  const { subtract, multiply, abs, less, choose } = routine;
  return choose(less(abs(x), 0.5), multiply(x, polynomial(routine, x, seriesOfExp())), subtract(exp(routine, x), 1));
}

/** The logarithm of the rounded 1 + x, corrected to first order for that rounding. It is `NaN` at -1 and at infinity. */
export function log1p(routine: Routine, x: Vector): Local {
  const { add, subtract, divide } = routine;
  const sum = add(1, x);
  return add(log(routine, sum), divide(subtract(x, subtract(sum, 1)), sum));
}

export function tanh(routine: Routine, x: Vector): Local {
  const { add, multiply, divide, abs, and, or } = routine;
  const decay = expm1(routine, multiply(abs(x), -2));
  return or(abs(divide(decay, add(decay, 2))), and(x, signBit));
}
