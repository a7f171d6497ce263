import type { Expression } from "@curvesmith/core";
import { isDensity } from "../density.js";
import {
  call,
  chain,
  childrenOf,
  difference,
  flatten,
  mentions,
  named,
  negate,
  number,
  power,
  product,
  quotient,
  substitute,
} from "../syntax/expression.js";
import { centreTerm, type Change, productWithout, type Rewriting } from "./rewrite.js";

/** New values of coefficients that multiply some node by `scale`. */
type Scaling = (scale: Expression) => [string, Expression][];

/** The free coefficient under a node, and its value that gives the node a wanted value. */
function solveFor(node: Expression, rewriting: Rewriting): ((wanted: Expression) => [string, Expression]) | undefined {
  if (node.kind !== "sum" && node.kind !== "product") {
    return rewriting.isFree(node, "moved") ? (wanted) => [node.name, wanted] : undefined;
  }
  for (const [index, { inverse, node: child }] of node.operands.entries()) {
    const solve = solveFor(child, rewriting);
    if (!solve) continue;
    const rest = chain(node.kind, node.operands.toSpliced(index, 1));
    const undo = node.kind === "sum" ? difference : quotient;
    return (wanted) => solve(inverse ? undo(rest, wanted) : undo(wanted, rest));
  }
  return undefined;
}

/** How a node can be scaled by changing coefficients that occur nowhere else. */
function scalingOf(node: Expression, rewriting: Rewriting): Scaling | undefined {
  if (node.kind === "name")
    return rewriting.isFree(node, "scaled") ? (scale) => [[node.name, product(node, scale)]] : undefined;
  if (node.kind === "negate") return scalingOf(node.operand, rewriting);
  if (node.kind === "product") {
    for (const { inverse, node: factor } of node.operands) {
      const scaling = scalingOf(factor, rewriting);
      if (scaling) return inverse ? (scale) => scaling(quotient(number(1), scale)) : scaling;
    }
  }
  if (node.kind !== "sum") return undefined;
  const scalings = childrenOf(node).map((term) => scalingOf(term, rewriting));
  if (scalings.every((scaling) => scaling !== undefined))
    return (scale) => scalings.flatMap((scaling) => scaling(scale));
  // As in (start - end)*exp(-k*x), where end occurs again.
  const solve = mentions(node, rewriting.scope.independent) ? undefined : solveFor(node, rewriting);
  return solve && ((scale) => [solve(product(node, scale))]);
}

/** An exponent such as b*x + c*x^2 about the middle of the data, the value that it loses, and the change of its coefficients. */
function centreCurvedExponent(exponent: Expression, rewriting: Rewriting) {
  const [x, ...others] = rewriting.scope.independent;
  const { centrePolynomials } = rewriting.rules;
  const origin = rewriting.respells && !others.length && rewriting.originOf(named(x), true);
  if (!origin || !centrePolynomials) return undefined;
  const changes: Change[] = [];
  const centred = centrePolynomials(exponent, x, true, { ...rewriting, changes }, 1);
  const [before, after] = [exponent, centred].map((sum) => flatten("sum", sum).map(({ node }) => node));
  const isPowerOfX = (node: Expression) => (node.kind === "power" ? node.base : node).kind === "name";
  const isMonomial = (term: Expression) =>
    flatten("product", term).every(({ node }) => isPowerOfX(node) || !mentions(node, [x]));
  if (changes.length !== 1 || before.some((term) => after.includes(term) || !isMonomial(term))) return undefined;
  return { centred, lost: substitute(exponent, new Map([[x, origin]])), changes };
}

/** exp(k*x), b^x or x^n with its value at one end of the data taken out, and the logarithm of that value. */
function centreFactor(
  node: Expression,
  rewriting: Rewriting,
): { centred: Expression; logarithm: Expression; changes?: Change[] } | undefined {
  const { independent, coefficients } = rewriting.scope;
  if (node.kind === "power" && node.base.kind === "name" && independent.includes(node.base.name)) {
    const origin = rewriting.originOf(node.base, false);
    if (!origin || origin.kind === "negate") return undefined;
    if (!mentions(node.exponent, coefficients) || mentions(node.exponent, independent)) return undefined;
    const logarithm = product(node.exponent, call("log", origin));
    return { centred: power(quotient(node.base, origin), node.exponent), logarithm };
  }

  const base = node.kind === "power" && !mentions(node.base, independent) ? node.base : undefined;
  if (!base && (node.kind !== "call" || node.name !== "exp")) return undefined;
  const exponent = childrenOf(node).at(-1)!;
  const terms = flatten("sum", exponent);
  // An exponent with a constant term has an origin of its own.
  if (!terms.every((term) => mentions(term.node, independent))) return undefined;
  const curved = base ? undefined : centreCurvedExponent(exponent, rewriting);
  if (curved) return { centred: call("exp", curved.centred), logarithm: curved.lost, changes: curved.changes };
  const results = terms.map((term) => centreTerm(term.node, rewriting, false));
  if (!results.some(Boolean)) return undefined;
  const centred = chain(
    "sum",
    terms.map((term, k) => ({ ...term, node: results[k]?.centred ?? term.node })),
  );
  const lost = chain(
    "sum",
    terms.map((term, k) => ({ ...term, node: results[k]?.lost ?? number(0) })),
  );
  return base
    ? { centred: power(base, centred), logarithm: product(lost, call("log", base)) }
    : { centred: call("exp", centred), logarithm: lost };
}

/** Makes each exponential factor of a product 1 at one end of the data, where a coefficient can absorb the change. */
export function centreExponentials(node: Expression, rewriting: Rewriting): Expression {
  // A normalised density is of ordinary size as it stands, and its amplitude would overflow if it took in one factor.
  if (isDensity(node)) return node;
  const factors = flatten("product", node);
  const before = rewriting.changes.length;
  factors.forEach((factor, index) => {
    const result = centreFactor(factor.node, rewriting);
    const scaling = result && scalingOf(productWithout(factors, factor), rewriting);
    if (!scaling) return;
    const logarithm = factor.inverse ? negate(result.logarithm) : result.logarithm;
    rewriting.changes.push(
      {
        toOld: new Map(scaling(call("exp", negate(logarithm)))),
        toNew: new Map(scaling(call("exp", logarithm))),
      },
      ...(result.changes ?? []),
    );
    factors[index] = { ...factor, node: result.centred };
  });
  return rewriting.changes.length > before ? chain("product", factors) : node;
}
