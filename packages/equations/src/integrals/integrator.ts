// Integrals in closed form: sums and constant multiples of a table of standard integrands in u = slope*x + intercept.
// The table's parts are in the files beside this one. Each entry is arranged to keep its digits on a short interval and
// in a tail. NaN asks the host for quadrature.
import type { Expression, ModelFunctions, Operand } from "@curvesmith/core";
import type { Scope } from "../compile/graph.js";
import { scalar } from "../compile/scalar.js";
import { chain, flatten, mentions } from "../syntax/expression.js";

/** The integral over x between two limits. */
export type Area = (from: number, to: number) => number;
/** The integral over u from u0 to u1. `du` is their difference, free of their rounding errors. */
export type Rule = (u0: number, u1: number, du: number) => number;

/** u as a function of x. */
export interface Line {
  readonly at: (x: number) => number;
  readonly slope: number;
}

/** A part of the table. It is given the one or two factors of a term that vary with x, and gives their integral if it has it. */
export type Integrands = (read: TermReader, first: Operand, second?: Operand) => Area | undefined;

/** The parts of the table that a model lists. No term is in two of them. */
export interface IntegralTable {
  readonly integratePowers?: Integrands;
  readonly integrateExponentials?: Integrands;
  readonly integrateWaves?: Integrands;
  readonly integratePeaks?: Integrands;
}

/** On an interval under this share of the integrand's scale, a difference loses four digits, and a short series has all. */
export const shortInterval = 1e-4;

/** The integral over x of a rule in u. */
export function over(u: Line | undefined, rule: Rule): Area | undefined {
  return u && ((from, to) => rule(u.at(from), u.at(to), u.slope * (to - from)) / u.slope);
}

/** A constant multiple of an integral. */
export function scaled(factor: number, area: Area | undefined): Area | undefined {
  return area && ((from, to) => factor * area(from, to));
}

/** Reads the parts of a term, at given values of the coefficients. */
export class TermReader {
  constructor(
    private readonly scope: Scope,
    private readonly p: Float64Array,
  ) {}

  /** `factor` times the node, plus `shift`, if that is a line and not a level one. */
  line(node: Expression, factor = 1, shift = 0): Line | undefined {
    const [slope, value] = [factor * this.slope(node), scalar(node, this.scope)];
    return slope ? { slope, at: (x) => factor * value(Float64Array.of(x), this.p) + shift } : undefined;
  }

  /** The slope in x, or `NaN` if the node is not a line. */
  private slope(node: Expression): number {
    if (!this.varies(node)) return 0;
    if (node.kind === "name") return 1;
    if (node.kind === "power" || node.kind === "call") return NaN;
    if (node.kind === "sum")
      return node.operands.reduce((total, term) => total + (term.inverse ? -1 : 1) * this.slope(term.node), 0);
    const [factor, first, second] = this.factors(node);
    return second || first.inverse ? NaN : factor * this.slope(first.node);
  }

  /** The exponent and the rate of exp(rate*exponent), which may be written as a power of a constant. */
  exponential(node: Expression): [Expression, number] | undefined {
    if (node.kind === "call" && node.name === "exp") return [node.args[0], 1];
    if (node.kind !== "power" || this.varies(node.base)) return undefined;
    return [node.exponent, Math.log(this.constant(node.base))];
  }

  /** The term and c of c + term, where c is above 0 and free of x. */
  raisedTerm(node: Expression): [Expression, number] | undefined {
    const terms = flatten("sum", node);
    const [term, ...others] = terms.filter((item) => this.varies(item.node));
    const c = this.constant(chain("sum", terms.toSpliced(terms.indexOf(term), 1)));
    return others.length || term.inverse || !(c > 0) ? undefined : [term.node, c];
  }

  /** The product of the factors that are free of x, and then the others. */
  factors(node: Expression): [number, ...Operand[]] {
    const all = flatten("product", node);
    const steady = all.filter((item) => !this.varies(item.node));
    return [this.constant(chain("product", steady)), ...all.filter((item) => !steady.includes(item))];
  }

  varies(node: Expression): boolean {
    return mentions(node, this.scope.independent);
  }

  constant(node: Expression): number {
    return scalar(node, this.scope)(new Float64Array(0), this.p);
  }
}

function areaOf(node: Expression, read: TermReader, parts: readonly (Integrands | undefined)[]): Area | undefined {
  if (!read.varies(node)) return scaled(read.constant(node), (from, to) => to - from);
  if (node.kind === "sum") {
    const terms = node.operands.map((term) => scaled(term.inverse ? -1 : 1, areaOf(term.node, read, parts)));
    if (!terms.every((term) => term !== undefined)) return undefined;
    return (from, to) => terms.reduce((total, term) => total + term(from, to), 0);
  }
  const [factor, first, second, ...others] = read.factors(node);
  if (others.length) return undefined;
  if (!second && !first.inverse && first.node.kind === "sum") return scaled(factor, areaOf(first.node, read, parts));
  return scaled(factor, parts.map((part) => part?.(read, first, second)).find(Boolean));
}

/** The `integral` of a model of one predictor. It writes `NaN` where the table has no entry for some term. */
export function closedFormIntegral(
  tree: Expression,
  scope: Scope,
  table: IntegralTable,
): NonNullable<ModelFunctions["integral"]> {
  return ([x], p, x0, out) => {
    const parts = [table.integratePowers, table.integrateExponentials, table.integrateWaves, table.integratePeaks];
    const area = areaOf(tree, new TermReader(scope, p), parts);
    for (let i = 0; i < x.length; i++) out[i] = !area ? NaN : x[i] === x0 ? 0 : area(x0, x[i]);
  };
}
