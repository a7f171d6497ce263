// The rules for centring read a polynomial as a sum of monomials, and a place as x - m. Two other spellings are brought
// to those first: a nested polynomial is multiplied out, and a multiplied-out power of x - m is put together again.
import type { Expression } from "@curvesmith/core";
import type { Scope } from "../compile/graph.js";
import { constant, expand, exponentOf, factor, most, times, treeOf } from "./monomials.js";
import type { Spelling } from "./rewrite.js";
import { chain, countNames, difference, flatten, mapChildren, mentions, named, plain } from "../syntax/expression.js";

/** The sum in powers of x - m, for a coefficient m that makes it shorter so. */
function aboutCoefficient(sum: Expression, x: string, coefficients: readonly string[]): Expression | undefined {
  const opens = (inner: Expression) => inner === sum || mentions(inner, coefficients);
  const typed = flatten("sum", sum);
  const terms = expand(sum, opens);
  const degree = Math.max(...terms.map((term) => exponentOf(term, x)));
  if (!(degree > 1)) return undefined;
  for (const m of coefficients.filter((name) => terms.some((term) => exponentOf(term, name) >= degree))) {
    for (const sign of [1, -1]) {
      const distance = sign > 0 ? difference(named(x), named(m)) : chain("sum", [x, m].map(named).map(plain));
      const moved = expand(sum, opens, new Map([[x, [factor(distance), times(factor(named(m)), constant(sign))]]]));
      if (moved.length < typed.length && moved.length < terms.length) return treeOf(moved);
    }
  }
  return undefined;
}

/** The sum with its nested terms multiplied out, if it is then of degree 2 or more, and no coefficient is repeated by that. */
function multipliedOut(sum: Expression, x: string, coefficients: readonly string[]): Expression | undefined {
  // A sum with no coefficient, such as x - 2000, was typed to keep digits.
  const opens = (inner: Expression) => mentions(inner, [x]) && mentions(inner, coefficients);
  let degree = 0;
  let isChanged = false;
  const operands = flatten("sum", sum).map((operand) => {
    const terms = expand(operand.node, opens);
    const tree = treeOf(terms);
    if (!tree) return operand;
    const [before, after] = [countNames(operand.node), countNames(tree)];
    if (coefficients.some((name) => after.get(name) !== before.get(name))) return operand;
    const own = Math.max(...terms.map((term) => exponentOf(term, x)));
    degree = Math.max(degree, own);
    const isNested = flatten("product", operand.node).some(({ node }) => {
      const base = node.kind === "power" ? node.base : node;
      return (
        mentions(base, [x]) &&
        (base.kind === "product" || base.kind === "negate" || (base.kind === "sum" && opens(base)))
      );
    });
    if (own < 1 || !isNested) return operand;
    isChanged = true;
    return { ...operand, node: tree };
  });
  return isChanged && degree > 1 ? chain("sum", operands) : undefined;
}

/** The tree with its polynomials respelled. */
export function respell(tree: Expression, { independent, coefficients }: Scope): Spelling {
  let [regroups, isChanged] = [false, false];
  function visit(original: Expression): Expression {
    let node = original;
    const isShort = (node.kind === "sum" || node.kind === "product") && node.operands.length <= most.terms;
    for (const x of isShort ? independent : []) {
      const regrouped = node.kind === "sum" ? aboutCoefficient(node, x, coefficients) : undefined;
      regroups ||= regrouped !== undefined;
      node = regrouped ?? multipliedOut(node, x, coefficients) ?? node;
    }
    isChanged ||= node !== original;
    return mapChildren(node, visit);
  }
  const respelled = visit(tree);
  return { tree: isChanged ? respelled : tree, regroups, respells: true };
}
