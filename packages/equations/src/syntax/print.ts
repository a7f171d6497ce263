import type { Expression } from "@curvesmith/core";

const binding = { sum: 1, product: 2, negate: 3, power: 4, number: 5, pi: 5, name: 5, call: 5 };

function bracketed(node: Expression, weakest: number): string {
  return binding[node.kind] < weakest ? `(${printExpression(node)})` : printExpression(node);
}

/** Text that parses to the same tree. */
export function printExpression(node: Expression): string {
  switch (node.kind) {
    case "number":
      return String(node.value);
    case "pi":
      return "pi";
    case "name":
      return node.name;
    case "negate":
      return `-${bracketed(node.operand, binding.negate)}`;
    case "power":
      return `${bracketed(node.base, binding.name)}^${bracketed(node.exponent, binding.name)}`;
    case "call":
      return `${node.name}(${node.args.map(printExpression).join(", ")})`;
    default: {
      const [join, undo] = node.kind === "sum" ? [" + ", " - "] : ["*", "/"];
      const weakest = binding[node.kind] + 1;
      return node.operands
        .map((item, i) => (i ? (item.inverse ? undo : join) : "") + bracketed(item.node, weakest))
        .join("");
    }
  }
}
