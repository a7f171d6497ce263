// The letter e is Euler's number in a*e^(-b*x), and a coefficient in a + b*x + c*x^2 + d*x^3 + e*x^4.
import type { Expression } from "@curvesmith/core";
import { call, countNames, mapChildren, subtreesOf } from "./expression.js";

function exponentOfE(node: Expression): Expression | undefined {
  return node.kind === "power" && node.base.kind === "name" && node.base.name === "e" ? node.exponent : undefined;
}

/** The exponent of each power of e in the tree. */
export function exponentsOfE(node: Expression): Expression[] {
  return subtreesOf(node).flatMap((subtree) => exponentOfE(subtree) ?? []);
}

/**
 * What an e that nothing declares means in an equation. Raised to an expression with a name in it, it is Euler's number.
 * Standing alone it is a coefficient. `e^2` follows the other uses, since it may be the square of an eccentricity.
 */
export function meaningOfE(tree: Expression): "euler" | "coefficient" | "ambiguous" {
  const exponents = exponentsOfE(tree);
  const isExponential = exponents.some((exponent) => countNames(exponent).size > 0);
  const standsAlone = (countNames(tree).get("e") ?? 0) > exponents.length;
  if (exponents.length && isExponential === standsAlone) return "ambiguous";
  return isExponential ? "euler" : "coefficient";
}

/** The tree with exp(u) in place of each e^u. */
export function withExponentials(tree: Expression): Expression {
  const node = mapChildren(tree, withExponentials);
  const exponent = exponentOfE(node);
  return exponent ? call("exp", exponent) : node;
}
