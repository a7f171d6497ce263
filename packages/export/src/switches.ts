import { CurvesmithError, type Expression, limits } from "@curvesmith/core";
import { childrenOf, mapChildren, subtreesOf, switchesOf } from "@curvesmith/equations";

const zero: Expression = { kind: "number", value: 0 };

/** Whether a part can be infinite or undefined where its names are finite. */
function mayFail(node: Expression): boolean {
  if (node.kind === "product" && node.operands.some((it) => it.inverse && it.node.kind !== "number")) return true;
  const isTotal =
    node.kind !== "power" && (node.kind !== "call" || /^(?:sign|less|greater|at[ML]|and|or)/.test(node.name));
  return !isTotal || childrenOf(node).some(mayFail);
}

/** The tree with an explicit `if` round each product that a condition switches off, since 0 times `NaN` is `NaN` elsewhere. */
export function withExplicitSwitches(tree: Expression): Expression {
  const node = mapChildren(tree, withExplicitSwitches);
  if (node.kind !== "product" || !mayFail(node)) return node;
  const guarded = switchesOf(node).reduce<Expression>(
    (on, factor) => ({ kind: "call", name: "if", args: [factor, on, zero] }),
    node,
  );
  // Each switch is written twice, so switches within switches double the formula.
  if (guarded === node || subtreesOf(guarded).length <= limits.equationSize) return guarded;
  throw new CurvesmithError("too-large", "The formula nests too many conditions as factors. Write them with if(...).");
}
