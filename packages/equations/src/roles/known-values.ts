import type { Expression } from "@curvesmith/core";
import type { Scope } from "../compile/graph.js";
import { type Scalar, scalar } from "../compile/scalar.js";
import {
  call,
  chain,
  childrenOf,
  difference,
  flatten,
  mapChildren,
  mentions,
  number,
  power,
  product,
  quotient,
  sum,
} from "../syntax/expression.js";

/** The same function in fewer kinds of node, none of them shared, so that the rules for roles have fewer cases. */
export function simplified(tree: Expression, independent: readonly string[]): Expression {
  const node = mapChildren(tree, (child) => simplified(child, independent));
  if (node.kind === "negate") return product(number(-1), node.operand);
  if (node.kind === "power" && mentions(node.exponent, independent)) {
    return call("exp", product(node.exponent, call("log", node.base)));
  }
  // In x - (x0 + d), each coefficient is a term beside x.
  if (
    node.kind === "sum" &&
    node.operands.some((item) => item.node.kind === "name" && independent.includes(item.node.name))
  )
    return chain("sum", flatten("sum", node));
  if (node.kind !== "call") return { ...node };
  const [u] = node.args;
  switch (node.name) {
    case "sqrt":
      return power(u, number(0.5));
    case "cbrt":
      return power(call("abs", u), number(1 / 3));
    case "log10":
      return quotient(call("log", u), number(Math.LN10));
    case "log2":
      return quotient(call("log", u), number(Math.LN2));
    case "atan2":
      return call("atan", quotient(u, node.args[1]));
    case "log1p":
      return call("log", sum(number(1), u));
    case "expm1":
      return difference(call("exp", u), number(1));
    default:
      return node;
  }
}

/** What can be computed of a tree when some of its coefficients have values. */
export class KnownValues {
  readonly scope: Scope;
  private readonly drawn: ReadonlySet<string>;
  private readonly names: WeakMap<Expression, readonly string[]>;
  private readonly estimates = new Map<Expression, Expression | undefined>();

  constructor(scope: Scope, drawn: Iterable<string> = [], names = new WeakMap<Expression, readonly string[]>()) {
    this.scope = scope;
    this.drawn = new Set([...scope.independent, ...drawn]);
    this.names = names;
  }

  /** What is known once these have values too. */
  with(names: readonly string[]): KnownValues {
    return new KnownValues(this.scope, [...this.drawn, ...names], this.names);
  }

  namesIn(node: Expression): readonly string[] {
    let names = this.names.get(node);
    if (!names) {
      names =
        node.kind === "name" ? [node.name] : [...new Set(childrenOf(node).flatMap((child) => this.namesIn(child)))];
      this.names.set(node, names);
    }
    return names;
  }

  /** The first predictor that a node depends on, or -1. */
  columnOf(node: Expression): number {
    const names = this.namesIn(node);
    return this.scope.independent.findIndex((name) => names.includes(name));
  }

  varies(node: Expression): boolean {
    return this.columnOf(node) >= 0;
  }

  hasCoefficients(node: Expression): boolean {
    return this.namesIn(node).some((name) => !this.scope.independent.includes(name));
  }

  knows(node: Expression): boolean {
    return this.namesIn(node).every((name) => this.drawn.has(name));
  }

  /** The value of a node that has no names, and otherwise `NaN`. */
  constant(node: Expression): number {
    const none = new Float64Array(0);
    return this.namesIn(node).length ? NaN : scalar(node, this.scope)(none, none);
  }

  /** The node as a function, made when it is first called: most candidates for a role never are. */
  compile(node: Expression): Scalar {
    let compiled: Scalar | undefined;
    return (x, p) => (compiled ??= scalar(node, this.scope))(x, p);
  }

  /** A known tree of about the node's size, if there is one. Unknown terms are dropped, and unknown functions are 1. */
  estimate(node: Expression): Expression | undefined {
    if (!this.estimates.has(node)) this.estimates.set(node, this.knows(node) ? node : this.approximate(node));
    return this.estimates.get(node);
  }

  private approximate(node: Expression): Expression | undefined {
    switch (node.kind) {
      case "sum":
      case "product": {
        const operands = node.operands.flatMap(({ inverse, node: child }) => {
          const size = this.estimate(child);
          return size ? [{ inverse, node: size }] : [];
        });
        if (operands.length < (node.kind === "sum" ? 1 : node.operands.length)) return undefined;
        // In 1 - exp(-k*x), two estimates of 1 must not cancel.
        const exact = node.operands.filter((item) => this.knows(item.node));
        return chain(node.kind, node.kind === "product" ? operands : exact.length ? exact : operands.slice(0, 1));
      }
      case "power": {
        const base = this.estimate(node.base);
        if (this.knows(node.exponent)) return base && power(call("abs", base), node.exponent);
        return base && this.constant(base) === 1 ? base : undefined;
      }
      case "call": {
        if (!["abs", "min", "max", "if"].includes(node.name)) return number(1);
        const sizes = node.args.slice(Number(node.name === "if")).map((arg) => this.estimate(arg));
        const size = sizes.find((item) => item && this.constant(item) !== 0);
        return size && call("abs", size);
      }
      default:
        return undefined;
    }
  }
}
