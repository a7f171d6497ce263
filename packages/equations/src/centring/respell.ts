// The rules for centring read a polynomial as a sum of monomials, and a place as x - m. Two other spellings are brought
// to those first: a nested polynomial is multiplied out, and a multiplied-out power of x - m is put together again.
import type { Expression } from "@curvesmith/core";
import type { Scope } from "../compile/graph.js";
import type { Spelling } from "./rewrite.js";
import {
  chain,
  countNames,
  difference,
  flatten,
  mapChildren,
  mentions,
  named,
  number,
  plain,
  power,
} from "../syntax/expression.js";
import { printExpression } from "../syntax/print.js";

/** A number times whole powers of factors, each under its printed text. */
interface Monomial {
  readonly multiplier: number;
  readonly powers: ReadonlyMap<string, readonly [factor: Expression, exponent: number]>;
}

/** Limits on the work of multiplying out. What exceeds them stays as it was typed. */
const most = { terms: 64, exponent: 12 };

const constant = (multiplier: number): Monomial => ({ multiplier, powers: new Map() });
const factor = (node: Expression): Monomial => ({
  multiplier: 1,
  powers: new Map([[printExpression(node), [node, 1]]]),
});
const exponentOf = ({ powers }: Monomial, name: string) => powers.get(name)?.[1] ?? 0;

/** a times b to a whole power. */
function times(a: Monomial, b: Monomial, exponent = 1): Monomial {
  const powers = new Map(a.powers);
  for (const [key, [node, own]] of b.powers) {
    const total = exponentOf(a, key) + own * exponent;
    if (total) powers.set(key, [node, total]);
    else powers.delete(key);
  }
  return { multiplier: a.multiplier * b.multiplier ** exponent, powers };
}

/** Adds like terms, and drops those that cancel but for rounding. */
function collected(terms: readonly Monomial[]): Monomial[] {
  const byKey = new Map<string, Monomial>();
  for (const term of terms) {
    const key = [...term.powers]
      .map(([text, [, exponent]]) => `${text}^${exponent}`)
      .sort()
      .join(";");
    const multiplier = term.multiplier + (byKey.get(key)?.multiplier ?? 0);
    if (Math.abs(multiplier) <= 4 * Number.EPSILON * Math.abs(term.multiplier)) byKey.delete(key);
    else byKey.set(key, { ...term, multiplier });
  }
  return [...byKey.values()];
}

/** A node as a sum of monomials. Only sums that `opens` are multiplied out, and `values` stand in for names. */
function expand(
  node: Expression,
  opens: (sum: Expression) => boolean,
  values?: ReadonlyMap<string, Monomial[]>,
): Monomial[] {
  if (node.kind === "number") return [constant(node.value)];
  if (node.kind === "name") return values?.get(node.name) ?? [factor(node)];
  if (node.kind === "negate" || (node.kind === "sum" && opens(node))) {
    const terms = node.kind === "negate" ? [{ inverse: true, node: node.operand }] : node.operands;
    return collected(
      terms.flatMap((term) =>
        expand(term.node, opens, values).map((item) => times(item, constant(term.inverse ? -1 : 1))),
      ),
    );
  }
  const exponent = node.kind === "power" && node.exponent.kind === "number" ? node.exponent.value : NaN;
  const isWhole = node.kind === "power" && Number.isInteger(exponent) && exponent <= most.exponent;
  const operands = isWhole
    ? Array.from({ length: exponent }, () => plain(node.base))
    : node.kind === "product" && node.operands;
  if (!operands) return [factor(node)];
  let product = [constant(1)];
  for (const operand of operands) {
    const terms = expand(operand.node, opens, values);
    product = operand.inverse
      ? product.map((item) => times(item, terms.length === 1 ? terms[0] : factor(operand.node), -1))
      : collected(product.flatMap((item) => terms.map((term) => times(item, term))));
    if (product.length > most.terms) return [factor(node)];
  }
  return product;
}

/** The tree of a sum of monomials, or `undefined` if a multiplier is out of range. */
function treeOf(terms: readonly Monomial[]): Expression | undefined {
  if (!terms.every(({ multiplier }) => Number.isFinite(multiplier))) return undefined;
  const operands = terms.map(({ multiplier, powers }) => {
    const factors = [...powers.values()].map(([node, exponent]) => ({
      inverse: exponent < 0,
      node: Math.abs(exponent) === 1 ? node : power(node, number(Math.abs(exponent))),
    }));
    const size = Math.abs(multiplier) === 1 ? [] : [plain(number(Math.abs(multiplier)))];
    return { inverse: multiplier < 0, node: chain("product", [...size, ...factors]) };
  });
  return chain("sum", operands);
}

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
