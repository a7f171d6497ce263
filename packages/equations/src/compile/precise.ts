import { big, type BigFloat } from "@curvesmith/numerics";
import type { Expression } from "@curvesmith/core";
import { hasJump, switchesOf } from "../syntax/conditions.js";
import { operations } from "./operations.js";

/** A function of doubles, carried linearly to arguments between them, so that a sine of Unix time keeps its digits. */
function interpolated(f: (a: number, b: number, c: number) => number, args: readonly BigFloat[]): BigFloat {
  const near = args.map(big.toDouble);
  const at = ([a, b, c]: readonly number[]) => f(a, b, c);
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
export function evaluatePrecisely(
  node: Expression,
  valueOf: (name: string) => BigFloat,
  known = new Map<Expression, BigFloat>(),
): BigFloat {
  const of = (child: Expression) =>
    known.get(child) ?? known.set(child, evaluatePrecisely(child, valueOf, known)).get(child)!;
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
      if (switchesOf(node).some((factor) => !big.toDouble(of(factor)))) return big.bigFloat(0);
      return node.operands.reduce((all, it) => (it.inverse ? big.over : big.times)(all, of(it.node)), big.bigFloat(1));
    case "power": {
      const [base, exponent] = [of(node.base), of(node.exponent)];
      const whole = big.toDouble(exponent);
      return Number.isSafeInteger(whole) ? wholePower(base, whole) : interpolated(operations.power, [base, exponent]);
    }
    case "call": {
      if (node.name === "if") return of(node.args[big.toDouble(of(node.args[0])) ? 1 : 2]);
      const [args, f] = [node.args.map(of), operations[node.name]];
      if (hasJump(node)) return big.bigFloat(f(big.toDouble(args[0]), big.toDouble(args.at(-1)!), 0));
      return node.name === "min" || node.name === "max"
        ? args.reduce((a, b) => interpolated(f, [a, b]))
        : interpolated(f, args);
    }
  }
}
