import type { Expression, Operand, Range } from "@curvesmith/core";
import type { Scope } from "../compile/graph.js";
import { scalar } from "../compile/scalar.js";
import { chain, difference, flatten, mentions, number, plain, substitute, sum } from "../syntax/expression.js";

/** A change of some coefficients: the old values in terms of the new, and the new in terms of the old. */
export interface Change {
  readonly toOld: ReadonlyMap<string, Expression>;
  readonly toNew: ReadonlyMap<string, Expression>;
}

/** What the rules for centring share. Each rule returns a new node, and records the change that keeps the curve. */
export interface Rewriting {
  readonly rules: CentringRules;
  readonly scope: Scope;
  readonly changes: Change[];
  /** As in the frame. */
  readonly respells: boolean;
  /** The value about which to centre a function of one predictor, if it needs it: at an end of the data, or their middle. */
  originOf(carrier: Expression, middle: boolean): Expression | undefined;
  /** Whether a node is a coefficient that occurs once and that may be changed so: `scaled` keeps its sign. */
  isFree(node: Expression, how: "scaled" | "moved"): node is Extract<Expression, { kind: "name" }>;
}

/** A tree as the rules for centring get it. */
export interface Spelling {
  readonly tree: Expression;
  readonly respells: boolean;
  /** Whether a power of x - m was put together, which keeps digits even if no coefficient changes. */
  readonly regroups: boolean;
}

/** A tree with its like terms gathered, and the changes of coefficients that keep its curve. */
export interface Gathered {
  readonly tree: Expression;
  readonly changes: readonly Change[];
}

/** The rules that are applied to a tree. */
export interface CentringRules {
  readonly centreExponentials?: (node: Expression, rewriting: Rewriting) => Expression;
  readonly centrePolynomials?: (
    node: Expression,
    x: string,
    middle: boolean,
    rewriting: Rewriting,
    lowest?: number,
  ) => Expression;
  readonly centreWavePairs?: (node: Expression, rewriting: Rewriting) => Expression;
  readonly gatherExponentials?: (tree: Expression, scope: Scope, movable: readonly string[]) => Gathered | undefined;
  readonly respell?: (tree: Expression, scope: Scope) => Spelling;
}

/** The origins for data in these ranges. A carrier needs one if it stays further from 0 than half of its own width. */
export function originsIn(ranges: readonly Range[], scope: Scope): Rewriting["originOf"] {
  return (carrier, middle) => {
    const value = scalar(carrier, scope);
    const range = ranges[scope.independent.findIndex((name) => mentions(carrier, [name]))];
    const [one, other] = range.map((x) => value(new Float64Array(ranges.length).fill(x), new Float64Array(0)));
    const width = Math.abs(other - one);
    const nearest = Math.abs(one) < Math.abs(other) ? one : other;
    if (!(width > 0 && one > 0 === other > 0 && Math.abs(nearest) > width / 2 && width < Infinity)) return undefined;
    return number(middle ? one / 2 + other / 2 : nearest);
  };
}

/** The node less an origin. */
export function shifted(node: Expression, origin: Expression): Expression {
  return origin.kind === "negate" ? sum(node, origin.operand) : difference(node, origin);
}

/** A product without one of its factors. */
export function productWithout(factors: readonly Operand[], ...left: Operand[]): Expression {
  return chain(
    "product",
    factors.filter((factor) => !left.includes(factor)),
  );
}

/**
 * For a term slope*g, where g depends on one predictor and on no coefficient and stays far from 0: the term
 * slope*(g - g0), and the slope*g0 that it has lost.
 */
export function centreTerm(term: Expression, rewriting: Rewriting, middle: boolean) {
  const { independent, coefficients } = rewriting.scope;
  const factors = flatten("product", term);
  const varying = factors.filter((factor) => mentions(factor.node, independent));
  const carrier = chain("product", varying);
  if (independent.filter((name) => mentions(carrier, [name])).length !== 1 || mentions(carrier, coefficients))
    return undefined;

  const origin = rewriting.originOf(carrier, middle);
  if (!origin) return undefined;
  const steady = factors.filter((factor) => !varying.includes(factor));
  const withCarrier = (node: Expression) =>
    carrier.kind === "name"
      ? substitute(term, new Map([[carrier.name, node]]))
      : chain("product", [plain(node), ...steady]);
  return { centred: withCarrier(shifted(carrier, origin)), lost: withCarrier(origin) };
}
