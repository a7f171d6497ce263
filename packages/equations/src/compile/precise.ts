import { big, type BigFloat } from "@curvesmith/numerics";
import type { Expression } from "@curvesmith/core";
import { operations } from "./operations.js";

/** A function of doubles, carried linearly to arguments between them, so that a sine of Unix time keeps its digits. */
function interpolated(f: (a: number, b: number, c: number) => number, args: readonly BigFloat[]): BigFloat {
  const near = args.map(big.toDouble);
  const at = ([a, b]: readonly number[]) => f(a, b, 0);
  return args.reduce(
    (value, arg, k) => {
      const step = 4 * Number.EPSILON * near[k];
      const slope = (at(near.with(k, near[k] + step)) - at(near)) / (near[k] + step - near[k]);
      return big.plus(value, big.bigFloat(slope * big.toDouble(big.minus(arg, big.bigFloat(near[k]))) || 0));
    },
    big.bigFloat(at(near)),
  );
}

function wholePower(base: BigFloat, exponent: number): BigFloat {
  if (exponent <= 0) return exponent ? big.over(big.bigFloat(1), wholePower(base, -exponent)) : big.bigFloat(1);
  const half = wholePower(big.times(base, base), Math.floor(exponent / 2));
  return exponent % 2 ? big.times(base, half) : half;
}

/**
 * The value of a tree, with sums, products and whole powers in extended precision, and other functions to that of a
 * double. Throws a `RangeError` where a part of it is not finite.
 */
export function evaluatePrecisely(node: Expression, valueOf: (name: string) => BigFloat): BigFloat {
  const of = (child: Expression) => evaluatePrecisely(child, valueOf);
  switch (node.kind) {
    case "number":
      return big.bigFloat(node.value);
    case "pi":
      return big.bigFloat(Math.PI);
    case "name":
      return valueOf(node.name);
    case "negate":
      return big.minus(big.bigFloat(0), of(node.operand));
    case "sum":
      return node.operands.reduce((sum, it) => (it.inverse ? big.minus : big.plus)(sum, of(it.node)), big.bigFloat(0));
    case "product":
      return node.operands.reduce((all, it) => (it.inverse ? big.over : big.times)(all, of(it.node)), big.bigFloat(1));
    case "power": {
      const [base, exponent] = [of(node.base), of(node.exponent)];
      const whole = big.toDouble(exponent);
      return Number.isSafeInteger(whole) ? wholePower(base, whole) : interpolated(operations.power, [base, exponent]);
    }
    case "call": {
      const [first, ...rest] = node.args.map(of);
      const f = operations[node.name];
      return rest.length ? rest.reduce((a, b) => interpolated(f, [a, b]), first) : interpolated(f, [first]);
    }
  }
}
