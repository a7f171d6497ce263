// Conditions and special functions, as the elementary ones whose coefficients have the same roles. A stand-in only
// guides draws, so it need have no more than the right size and features in the right places. None repeats an argument,
// so the tree does not grow.
import type { Expression } from "@curvesmith/core";
import { switchesOf } from "../syntax/conditions.js";
import {
  call,
  countNames,
  difference,
  mapChildren,
  number,
  power,
  product,
  quotient,
  sum,
} from "../syntax/expression.js";

const step = (u: Expression) => quotient(sum(number(1), call("sign", u)), number(2));
const lengthTo = (exponent: number, ...sides: Expression[]) =>
  power(sum(...sides.map((side) => power(side, number(2)))), number(exponent));
/** A peak of unit area, as wide as the other sides. */
const peak = (...sides: Expression[]) => quotient(number(0.3), lengthTo(0.5, ...sides));
const cycles = (u: Expression) => call("sin", product(number(2 * Math.PI), u));

/** The tree with stand-ins. In a branch, which may be undefined where it is not taken, roots and logarithms take sizes. */
export function withStandIns(tree: Expression, independent: readonly string[], isBranch = false): Expression {
  const branches =
    isBranch || (tree.kind === "call" ? tree.name === "if" : tree.kind === "product" && switchesOf(tree).length > 0);
  const node = mapChildren(tree, (child) => withStandIns(child, independent, branches));
  if (node.kind === "power" && isBranch && !(node.exponent.kind === "number" && Number.isInteger(node.exponent.value)))
    return power(call("abs", node.base), node.exponent);
  if (node.kind !== "call") return node;
  const [a, b, c] = node.args;
  const hasCoefficients = (part: Expression) =>
    [...countNames(part).keys()].some((name) => !independent.includes(name));
  switch (node.name) {
    case "sqrt":
    case "log":
    case "log10":
    case "log2":
      return isBranch ? call(node.name, call("abs", a)) : node;
    case "less":
    case "atMost":
      return step(difference(b, a));
    case "greater":
    case "atLeast":
      return step(difference(a, b));
    case "hypot":
      return lengthTo(0.5, a, b);
    case "voigt":
      return peak(a, b, c);
    case "normpdf":
      return c.kind === "number"
        ? quotient(
            call("exp", product(number(-0.5), power(quotient(difference(a, b), c), number(2)))),
            number(2.5 * c.value),
          )
        : peak(difference(a, b), c);
    case "normcdf":
      return quotient(sum(number(1), call("erf", quotient(difference(a, b), c))), number(2));
    case "mod":
      return hasCoefficients(node) ? cycles(quotient(a, b)) : node;
    case "floor":
    case "ceil":
    case "round":
      return hasCoefficients(a) ? cycles(a) : node;
    default:
      return node;
  }
}
