import type { Expression, FunctionName, Operand } from "@curvesmith/core";

/** Any finite number, as a tree. */
export function number(value: number): Expression {
  return value < 0 ? negate(number(-value)) : { kind: "number", value: Math.abs(value) };
}

/** A name, as a tree. */
export function named(name: string): Expression {
  return { kind: "name", name };
}

/** Minus the operand. */
export function negate(operand: Expression): Expression {
  return { kind: "negate", operand };
}

/** The base to the power of the exponent. */
export function power(base: Expression, exponent: Expression): Expression {
  return { kind: "power", base, exponent };
}

/** A function of its arguments. */
export function call(name: FunctionName, ...args: Expression[]): Expression {
  return { kind: "call", name, args };
}

/** A well-formed sum or product of any count of operands. */
export function chain(kind: "sum" | "product", operands: readonly Operand[]): Expression {
  if (!operands.length) return number(kind === "sum" ? 0 : 1);
  const [first, ...rest] = operands;
  if (!first.inverse) return rest.length ? { kind, operands } : first.node;
  return chain(kind, kind === "sum" ? [plain(negate(first.node)), ...rest] : [plain(number(1)), ...operands]);
}

/** An operand that is added, or multiplied by. */
export function plain(node: Expression): Operand {
  return { inverse: false, node };
}

/** An operand that is subtracted, or divided by. */
function inverted(node: Expression): Operand {
  return { inverse: true, node };
}

/** The sum of the terms. */
export function sum(...terms: Expression[]): Expression {
  return chain("sum", terms.map(plain));
}

/** The product of the factors. */
export function product(...factors: Expression[]): Expression {
  return chain("product", factors.map(plain));
}

/** The first less the second. */
export function difference(left: Expression, right: Expression): Expression {
  return chain("sum", [plain(left), inverted(right)]);
}

/** The first over the second. */
export function quotient(top: Expression, bottom: Expression): Expression {
  return chain("product", [plain(top), inverted(bottom)]);
}

/** The subtrees directly under a node. */
export function childrenOf(node: Expression): readonly Expression[] {
  switch (node.kind) {
    case "negate":
      return [node.operand];
    case "sum":
    case "product":
      return node.operands.map((operand) => operand.node);
    case "power":
      return [node.base, node.exponent];
    case "call":
      return node.args;
    default:
      return [];
  }
}

/** A copy of a node with each subtree directly under it changed. */
export function mapChildren(node: Expression, change: (child: Expression) => Expression): Expression {
  switch (node.kind) {
    case "negate":
      return negate(change(node.operand));
    case "sum":
    case "product":
      return { kind: node.kind, operands: node.operands.map((item) => ({ ...item, node: change(item.node) })) };
    case "power":
      return power(change(node.base), change(node.exponent));
    case "call":
      return call(node.name, ...node.args.map(change));
    default:
      return node;
  }
}

/** The tree with names replaced. */
export function substitute(node: Expression, values: ReadonlyMap<string, Expression>): Expression {
  if (node.kind === "name") return values.get(node.name) ?? node;
  return mapChildren(node, (child) => substitute(child, values));
}

/** How often each name occurs, in the order of first appearance. */
export function countNames(node: Expression, counts = new Map<string, number>()): Map<string, number> {
  if (node.kind === "name") counts.set(node.name, (counts.get(node.name) ?? 0) + 1);
  for (const child of childrenOf(node)) countNames(child, counts);
  return counts;
}

/** Whether any of the names occurs in the tree. */
export function mentions(node: Expression, names: readonly string[]): boolean {
  return node.kind === "name" ? names.includes(node.name) : childrenOf(node).some((child) => mentions(child, names));
}

/** The terms of a sum or the factors of a product, with brackets opened. A product's minus signs become factors of -1. */
export function flatten(kind: "sum" | "product", node: Expression, inverse = false): Operand[] {
  if (node.kind === kind) return node.operands.flatMap((item) => flatten(kind, item.node, item.inverse !== inverse));
  if (node.kind !== "negate") return [{ inverse, node }];
  if (kind === "sum") return flatten(kind, node.operand, !inverse);
  return [plain(number(-1)), ...flatten(kind, node.operand, inverse)];
}

/** The node and all that lies under it. */
export function subtreesOf(node: Expression): Expression[] {
  const found = [node];
  for (const item of found) found.push(...childrenOf(item));
  return found;
}

/** The tree without its leading minus sign, if it has one. Signs move freely through a product with no change of bits. */
function withoutMinus(node: Expression): Expression | undefined {
  if (node.kind === "negate") return node.operand;
  if (node.kind !== "product") return undefined;
  const positive = withoutMinus(node.operands[0].node);
  return positive && { kind: "product", operands: node.operands.with(0, plain(positive)) };
}

/** The tree with numbers in place of names, and with `a + -2*x` tidied to `a - 2*x`. */
export function inlineValues(tree: Expression, values: ReadonlyMap<string, number>): Expression {
  if (tree.kind === "name") return values.has(tree.name) ? number(values.get(tree.name)!) : tree;
  const node = mapChildren(tree, (child) => inlineValues(child, values));
  if (node.kind === "negate") return withoutMinus(node.operand) ?? node;
  if (node.kind !== "sum") return node;
  const operands = node.operands.map((term, k) => {
    const positive = k > 0 && withoutMinus(term.node);
    return positive ? { inverse: !term.inverse, node: positive } : term;
  });
  return { kind: "sum", operands };
}
