import { type Expression, limits } from "@curvesmith/core";
import { childrenOf } from "./syntax/expression.js";

/**
 * A largest set of coefficients in which the tree is jointly linear, in their order.
 *
 * A coefficient qualifies if only sums and multiplications lie above it. Two that multiply each other conflict, and
 * the set is built greedily: fewest conflicts first, and then the one that scales the most of the tree.
 */
export function linearCoefficients(tree: Expression, coefficients: readonly string[]): string[] {
  const conflicts = new Map(coefficients.map((name) => [name, new Set<string>()]));
  const depths = new Map<string, number>();

  function visit(node: Expression, linear: boolean, sumsAbove: number): Set<string> {
    const found = new Set<string>();
    if (node.kind === "name" && conflicts.has(node.name)) {
      if (linear) found.add(node.name);
      else conflicts.delete(node.name);
      depths.set(node.name, Math.max(sumsAbove, depths.get(node.name) ?? 0));
    }
    childrenOf(node).forEach((child, k) => {
      const multiplies = node.kind === "product" && !node.operands[k].inverse;
      const isBranch = node.kind === "call" && node.name === "if" && k > 0;
      const passes = multiplies || isBranch || node.kind === "sum" || node.kind === "negate";
      const below = visit(child, linear && passes, sumsAbove + Number(node.kind === "sum"));
      for (const name of multiplies ? below : []) {
        for (const other of found) {
          conflicts.get(name)?.add(other);
          conflicts.get(other)?.add(name);
        }
      }
      for (const name of below) found.add(name);
    });
    return found;
  }
  visit(tree, true, 0);

  if ([...conflicts.values()].every((others) => !others.size))
    return coefficients.filter((name) => conflicts.has(name) && depths.has(name));

  const chosen = new Set<string>();
  let open = [...depths.keys()].filter((name) => conflicts.get(name)?.has(name) === false);
  while (open.length) {
    const remaining = new Set(open);
    const costs = open.map((name) => {
      const conflictsLeft = [...conflicts.get(name)!].filter((other) => remaining.has(other)).length;
      return conflictsLeft + depths.get(name)! / (limits.equationDepth + 2);
    });
    const best = open[costs.indexOf(Math.min(...costs))];
    chosen.add(best);
    open = open.filter((name) => name !== best && !conflicts.get(best)!.has(name));
  }
  return coefficients.filter((name) => chosen.has(name));
}
