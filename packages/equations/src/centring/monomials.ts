// Expressions multiplied out into sums of monomials, from which other spellings are made.
import type { Expression } from "@curvesmith/core";
import { chain, number, plain, power } from "../syntax/expression.js";
import { printExpression } from "../syntax/print.js";

/** A number times whole powers of factors, each under its printed text. */
export interface Monomial {
  readonly multiplier: number;
  readonly powers: ReadonlyMap<string, readonly [factor: Expression, exponent: number]>;
}

/** Limits on the work of multiplying out. What exceeds them stays as it was typed. */
export const most = { terms: 64, exponent: 12 };

export const constant = (multiplier: number): Monomial => ({ multiplier, powers: new Map() });
export const factor = (node: Expression): Monomial => ({
  multiplier: 1,
  powers: new Map([[printExpression(node), [node, 1]]]),
});
export const exponentOf = ({ powers }: Monomial, name: string) => powers.get(name)?.[1] ?? 0;

/** a times b to a whole power. */
export function times(a: Monomial, b: Monomial, exponent = 1): Monomial {
  const powers = new Map(a.powers);
  for (const [key, [node, own]] of b.powers) {
    const total = exponentOf(a, key) + own * exponent;
    if (total) powers.set(key, [node, total]);
    else powers.delete(key);
  }
  return { multiplier: a.multiplier * b.multiplier ** exponent, powers };
}

/** Like terms have the same key. */
export const keyOf = ({ powers }: Monomial) =>
  [...powers]
    .map(([text, [, exponent]]) => `${text}^${exponent}`)
    .sort()
    .join(";");

/** Adds like terms, and drops those that cancel but for rounding. */
export function collected(terms: readonly Monomial[]): Monomial[] {
  const byKey = new Map<string, Monomial>();
  for (const term of terms) {
    const key = keyOf(term);
    const multiplier = term.multiplier + (byKey.get(key)?.multiplier ?? 0);
    if (Math.abs(multiplier) <= 4 * Number.EPSILON * Math.abs(term.multiplier)) byKey.delete(key);
    else byKey.set(key, { ...term, multiplier });
  }
  return [...byKey.values()];
}

/** A node as a sum of monomials. Only sums that `opens` are multiplied out, and `values` stand in for names. */
export function expand(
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
export function treeOf(terms: readonly Monomial[]): Expression | undefined {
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
