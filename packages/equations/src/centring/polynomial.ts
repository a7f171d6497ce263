import type { Expression, Operand } from "@curvesmith/core";
import {
  chain,
  flatten,
  mentions,
  named,
  negate,
  number,
  plain,
  power,
  product,
  quotient,
  sum,
} from "../syntax/expression.js";
import { printExpression } from "../syntax/print.js";
import { productWithout, type Rewriting, shifted } from "./rewrite.js";

/** The binomial coefficients are exact doubles up to this degree. */
const highestDegree = 40;

/** A term of a sum, as its `constant` factors, times x^degree, times its `other` factors. */
interface Monomial {
  readonly index: number;
  readonly inverse: boolean;
  readonly degree: number;
  readonly constant: readonly Operand[];
  readonly other: readonly Operand[];
}

function degreeOf({ inverse, node }: Operand, x: string): number {
  const [base, exponent] = node.kind === "power" ? [node.base, node.exponent] : [node, number(1)];
  const whole = exponent.kind === "number" && Number.isInteger(exponent.value);
  return whole && !inverse && base.kind === "name" && base.name === x ? exponent.value : 0;
}

function binomial(n: number, k: number): number {
  return k ? Math.round((binomial(n - 1, k - 1) * n) / k) : 1;
}

function signedConstant({ inverse, constant }: Monomial, ...left: Operand[]): Expression {
  return chain("sum", [{ inverse, node: productWithout(constant, ...left) }]);
}

/** The coefficient of a polynomial that can absorb what the expansion of higher terms adds to this degree, and its multiplier. */
function absorberOf(terms: readonly Monomial[], degree: number, rewriting: Rewriting) {
  for (const term of terms.filter((item) => item.degree === degree)) {
    for (const factor of term.constant) {
      const { inverse, node } = factor;
      const multiplier = signedConstant(term, factor);
      if (inverse || !rewriting.isFree(node, "moved") || mentions(multiplier, rewriting.scope.coefficients)) continue;
      if (term.constant.some((item) => item.node.kind === "number" && item.node.value === 0)) continue;
      return { name: node.name, degree, multiplier };
    }
  }
  return undefined;
}

/** Records the change that expands a polynomial about `origin`, if each of its lower degrees has a coefficient to absorb it. */
function expand(
  terms: readonly Monomial[],
  degree: number,
  origin: Expression,
  rewriting: Rewriting,
  lowest: number,
): boolean {
  const absorbers = Array.from({ length: degree - lowest }, (_, k) => absorberOf(terms, lowest + k, rewriting));
  const size = origin.kind === "negate" ? origin.operand : origin;
  const overflows = size.kind === "number" && !Number.isFinite((2 * size.value) ** degree);
  if (overflows || !absorbers.every((absorber) => absorber !== undefined)) return false;
  const about = (shift: Expression) =>
    new Map(
      absorbers.map((absorber) => {
        const added = terms
          .filter((term) => term.degree > absorber.degree)
          .map((term) =>
            product(
              number(binomial(term.degree, absorber.degree)),
              power(shift, number(term.degree - absorber.degree)),
              signedConstant(term),
            ),
          );
        return [absorber.name, sum(named(absorber.name), quotient(sum(...added), absorber.multiplier))];
      }),
    );
  rewriting.changes.push({ toOld: about(negate(origin)), toNew: about(origin) });
  return true;
}

/**
 * Expands each complete polynomial among the terms of a sum (m*x + c, w*x + phi, a quartic) about a point in the data.
 * With `lowest` 1, the constant that this adds is left to the caller.
 */
export function centrePolynomials(
  node: Expression,
  x: string,
  middle: boolean,
  rewriting: Rewriting,
  lowest = 0,
): Expression {
  const { independent, coefficients } = rewriting.scope;
  const origin = rewriting.originOf(named(x), middle);
  if (!origin) return node;

  const operands = flatten("sum", node);
  const polynomials = new Map<string, Monomial[]>();
  operands.forEach(({ inverse, node: term }, index) => {
    const factors = flatten("product", term);
    const degree = factors.reduce((total, factor) => total + degreeOf(factor, x), 0);
    const constant = factors.filter((factor) => !mentions(factor.node, independent));
    const other = factors.filter((factor) => !degreeOf(factor, x) && !constant.includes(factor));
    const key = printExpression(chain("product", other));
    polynomials.set(key, [...(polynomials.get(key) ?? []), { index, inverse, degree, constant, other }]);
  });

  const before = rewriting.changes.length;
  for (const terms of polynomials.values()) {
    const degree = Math.max(...terms.map((term) => term.degree));
    // x - x0 is centred already.
    const needed = degree > 1 || terms.some((term) => term.degree && mentions(signedConstant(term), coefficients));
    if (!needed || degree <= lowest || degree > highestDegree || !expand(terms, degree, origin, rewriting, lowest))
      continue;
    const distance = shifted(named(x), origin);
    for (const term of terms.filter((item) => item.degree)) {
      const raised = term.degree > 1 ? power(distance, number(term.degree)) : distance;
      operands[term.index] = {
        inverse: term.inverse,
        node: chain("product", [...term.constant, plain(raised), ...term.other]),
      };
    }
  }
  return rewriting.changes.length > before ? chain("sum", operands) : node;
}
