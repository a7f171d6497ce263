import type { Expression, Operand } from "@curvesmith/equations";

/** The tree without its leading minus sign, if it has one. Signs move freely through a product with no change of bits. */
function withoutMinus(node: Expression): Expression | undefined {
  if (node.kind === "negate") return node.operand;
  if (node.kind !== "product") return undefined;
  const [first, ...rest] = node.operands;
  const positive = withoutMinus(first.node);
  return positive && { kind: "product", operands: [{ inverse: false, node: positive }, ...rest] };
}

function foldSign(term: Operand, index: number): Operand {
  const positive = index > 0 && withoutMinus(term.node);
  return positive ? { inverse: !term.inverse, node: positive } : term;
}

/** The tree with numbers in place of names, and with `a + -2*x` tidied to `a - 2*x`. */
export function inlineValues(node: Expression, values: ReadonlyMap<string, number>): Expression {
  const inline = (child: Expression) => inlineValues(child, values);
  switch (node.kind) {
    case "name": {
      const value = values.get(node.name);
      if (value === undefined) return node;
      const size: Expression = { kind: "number", value: Math.abs(value) };
      return value < 0 ? { kind: "negate", operand: size } : size;
    }
    case "negate": {
      const operand = inline(node.operand);
      return withoutMinus(operand) ?? { ...node, operand };
    }
    case "power":
      return { ...node, base: inline(node.base), exponent: inline(node.exponent) };
    case "call":
      return { ...node, args: node.args.map(inline) };
    case "sum":
    case "product": {
      const operands = node.operands.map((operand) => ({ ...operand, node: inline(operand.node) }));
      return { ...node, operands: node.kind === "sum" ? operands.map(foldSign) : operands };
    }
    default:
      return node;
  }
}

/** One piece of a spline, as a sum of powers of the name `offset`. */
export function pieceTree(coefs: readonly number[], offset: string): Expression {
  const base: Expression = { kind: "name", name: offset };
  const operands = coefs.map((_, i): Operand => {
    const degree = coefs.length - 1 - i;
    const coefficient: Expression = { kind: "name", name: `#${i}` };
    const factor: Expression = degree > 1 ? { kind: "power", base, exponent: { kind: "number", value: degree } } : base;
    const factors = [coefficient, factor].map((node) => ({ inverse: false, node }));
    return { inverse: false, node: degree ? { kind: "product", operands: factors } : coefficient };
  });
  return inlineValues({ kind: "sum", operands }, new Map(coefs.map((value, i) => [`#${i}`, value])));
}
