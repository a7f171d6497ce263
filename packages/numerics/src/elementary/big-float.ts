// Binary floating point on BigInt, for the rare sum whose terms cancel by more digits than a double has.

/** The number mantissa * 2^exponent. It is always finite. */
export interface BigFloat {
  readonly mantissa: bigint;
  readonly exponent: number;
}

/** Bits kept. A polynomial of degree 12 over one second of Unix time cancels by some 380, which leaves ample. */
const precision = 640;

const bitsOf = (mantissa: bigint): number => 4 * mantissa.toString(16).length;

function truncated(mantissa: bigint, exponent: number, bits = precision): BigFloat {
  if (mantissa === 0n) return { mantissa, exponent: 0 };
  const excess = bitsOf(mantissa) - bits;
  return { mantissa: mantissa >> BigInt(excess), exponent: exponent + excess };
}

/** A double, exactly. Throws a `RangeError` if it is not finite, as does a division by 0. */
export function bigFloat(value: number): BigFloat {
  const exponent = value ? Math.max(-1074, Math.floor(Math.log2(Math.abs(value))) - 54) : 0;
  return truncated(BigInt(value / 2 ** exponent), exponent);
}

/** The nearest double, but for the last bit. */
export function toDouble(value: BigFloat): number {
  const { mantissa, exponent } = truncated(value.mantissa, value.exponent, 80);
  const half = Math.trunc(exponent / 2);
  return Number(mantissa) * 2 ** half * 2 ** (exponent - half);
}

/** a + b. */
export function plus(a: BigFloat, b: BigFloat): BigFloat {
  if (a.mantissa === 0n || b.mantissa === 0n) return a.mantissa === 0n ? b : a;
  if (a.exponent < b.exponent) return plus(b, a);
  const shift = a.exponent - b.exponent;
  return shift > 2 * precision ? a : truncated((a.mantissa << BigInt(shift)) + b.mantissa, b.exponent);
}

/** a − b. */
export function minus(a: BigFloat, b: BigFloat): BigFloat {
  return plus(a, { mantissa: -b.mantissa, exponent: b.exponent });
}

/** a × b. */
export function times(a: BigFloat, b: BigFloat): BigFloat {
  return truncated(a.mantissa * b.mantissa, a.exponent + b.exponent);
}

/** a / b. */
export function over(a: BigFloat, b: BigFloat): BigFloat {
  return truncated((a.mantissa << BigInt(precision)) / b.mantissa, a.exponent - b.exponent - precision);
}
