import type { FunctionName } from "@curvesmith/core";
import { digamma, erf, erfc, exp, gamma, trigamma } from "@curvesmith/numerics";

/**
 * A step of a computation. Beside arithmetic and the typed functions:
 * - `raise(a, b, log|a|)` is a^b, from a logarithm that its derivative needs too.
 * - `strongMultiply` gives 0 for 0 times anything: a link of the chain rule that is 0 stops the chain.
 * - `atMost(a, b)` is 1 or 0.
 */
export type Operation =
  | FunctionName
  | "add"
  | "subtract"
  | "multiply"
  | "divide"
  | "square"
  | "power"
  | "raise"
  | "strongMultiply"
  | "atMost"
  | "digamma"
  | "trigamma";

/** What each operation computes. Arguments that it does not take are ignored. */
export const operations: Readonly<Record<Operation, (a: number, b: number, c: number) => number>> = {
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  multiply: (a, b) => a * b,
  divide: (a, b) => a / b,
  square: (a) => a * a,
  power: (a, b) => (a === 1 ? 1 : a ** b),
  raise: (a, b, logarithm) => (a > 0 ? exp(b * logarithm) : a ** b),
  strongMultiply: (a, b) => (a === 0 || b === 0 ? 0 : a * b),
  atMost: (a, b) => (a <= b ? 1 : 0),
  min: (a, b) => Math.min(a, b),
  max: (a, b) => Math.max(a, b),
  exp,
  expm1: (a) => Math.expm1(a),
  log: (a) => Math.log(a),
  log1p: (a) => Math.log1p(a),
  log10: (a) => Math.log10(a),
  log2: (a) => Math.log2(a),
  sqrt: (a) => Math.sqrt(a),
  cbrt: (a) => Math.cbrt(a),
  abs: (a) => Math.abs(a),
  sign: (a) => Math.sign(a),
  sin: (a) => Math.sin(a),
  cos: (a) => Math.cos(a),
  tan: (a) => Math.tan(a),
  asin: (a) => Math.asin(a),
  acos: (a) => Math.acos(a),
  atan: (a) => Math.atan(a),
  atan2: (a, b) => Math.atan2(a, b),
  sinh: (a) => Math.sinh(a),
  cosh: (a) => Math.cosh(a),
  tanh: (a) => Math.tanh(a),
  asinh: (a) => Math.asinh(a),
  acosh: (a) => Math.acosh(a),
  atanh: (a) => Math.atanh(a),
  erf,
  erfc,
  gamma,
  digamma,
  trigamma,
};
