// A condition is a call whose value is 1 or 0, so that whatever walks a tree needs no case for it.
import type { Expression, FunctionName } from "@curvesmith/core";
import { flatten } from "./expression.js";

/** The operators that make conditions, by their symbols. The loosest come first, as in C. */
export const operatorLevels: readonly ReadonlyMap<string, FunctionName>[] = [
  new Map([["||", "or"]]),
  new Map([["&&", "and"]]),
  new Map([
    ["==", "equal"],
    ["!=", "unequal"],
  ]),
  new Map([
    ["<", "less"],
    ["<=", "atMost"],
    [">", "greater"],
    [">=", "atLeast"],
  ]),
];

/** The symbol of a comparison or a logical operator, and `undefined` for any other function. */
export function operatorSymbol(name: string): string | undefined {
  for (const level of operatorLevels) for (const [symbol, operator] of level) if (operator === name) return symbol;
  return undefined;
}

/** Whether a node is a comparison, or joins conditions. */
export function isCondition(node: Expression): boolean {
  return node.kind === "call" && operatorSymbol(node.name) !== undefined;
}

/** Whether the function at a node is discontinuous. */
export function hasJump(node: Expression): boolean {
  return isCondition(node) || (node.kind === "call" && ["sign", "floor", "ceil", "round", "mod"].includes(node.name));
}

/** Whether a node is a condition, 1 less a condition, or the 1 + sign(u) of `heaviside`. */
function isSwitch(node: Expression): boolean {
  if (node.kind !== "sum" || node.operands.length > 2) return isCondition(node);
  const [{ node: one }, { node: other, inverse }] = node.operands;
  if (one.kind !== "number" || one.value !== 1) return false;
  return (other.kind === "call" && other.name === "sign") || (inverse && (isCondition(other) || isStep(other)));
}

function isStep(node: Expression): boolean {
  return node.kind === "product" && node.operands.length === 2 && isSwitch(node.operands[0].node);
}

/** The factors of a product that make all of it 0 where they are 0, even if another factor is undefined there. */
export function switchesOf(product: Expression): Expression[] {
  return flatten("product", product).flatMap(({ inverse, node }) => (!inverse && isSwitch(node) ? node : []));
}
