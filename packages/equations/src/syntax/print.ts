import type { Expression } from "@curvesmith/core";
import { isCondition, operatorSymbol } from "./conditions.js";

const binding = { condition: 0, sum: 1, product: 2, negate: 3, power: 4, number: 5, pi: 5, name: 5, call: 5 };

/** `2i`, for the product that the parser makes of it. */
function imaginaryLiteral(node: Expression): string | undefined {
  if (node.kind !== "product" || node.operands.length !== 2) return undefined;
  const [{ node: size }, { node: unit, inverse }] = node.operands;
  return size.kind === "number" && unit.kind === "name" && unit.name === "1i" && !inverse
    ? `${size.value}i`
    : undefined;
}

/** How tightly the text of a node holds together. */
export function bindingOf(node: Expression): number {
  if (imaginaryLiteral(node)) return binding.number;
  return binding[isCondition(node) ? "condition" : node.kind];
}

function bracketed(node: Expression, weakest: number): string {
  return bindingOf(node) < weakest ? `(${printExpression(node)})` : printExpression(node);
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
    case "call": {
      const symbol = operatorSymbol(node.name);
      if (symbol) return node.args.map((arg) => bracketed(arg, binding.sum)).join(` ${symbol} `);
      return `${node.name}(${node.args.map(printExpression).join(", ")})`;
    }
    default: {
      const literal = imaginaryLiteral(node);
      if (literal) return literal;
      const [join, undo] = node.kind === "sum" ? [" + ", " - "] : ["*", "/"];
      const weakest = binding[node.kind] + 1;
      return node.operands
        .map((item, i) => (i ? (item.inverse ? undo : join) : "") + bracketed(item.node, weakest))
        .join("");
    }
  }
}
