import type { CustomRole, Expression } from "@curvesmith/core";
import type { Scope } from "../compile/graph.js";
import { scalar } from "../compile/scalar.js";
import { difference, mentions, subtreesOf } from "../syntax/expression.js";

/** Steps of the secant method: one solves x - x0, and the rest serve such forms as 1 - x/Tc near the present value. */
const secantSteps = 4;

/** What changes sign where a node jumps or has a kink. */
function boundaryOf(node: Expression): Expression | undefined {
  if (node.kind !== "call") return undefined;
  if (node.name === "sign" || node.name === "abs") return node.args[0];
  const compares = ["less", "atMost", "greater", "atLeast", "min", "max"].includes(node.name);
  return compares ? difference(node.args[0], node.args[1]) : undefined;
}

/** The `breakpoints` of each coefficient that moves a jump or a kink along x. One in several is given the first. */
export function breakpointsIn(tree: Expression, scope: Scope): (name: string) => CustomRole["breakpoints"] {
  const boundaries = subtreesOf(tree)
    .flatMap((node) => boundaryOf(node) ?? [])
    .filter((node) => mentions(node, scope.independent));
  return (name) => {
    const boundary = boundaries.find((node) => mentions(node, [name]));
    if (!boundary) return undefined;
    const [gap, index] = [scalar(boundary, scope), scope.coefficients.indexOf(name)];
    return (x, p) => {
      const [point, trial] = [new Float64Array(x.length), p.slice()];
      const gapAt = (value: number) => ((trial[index] = value), gap(point, trial));
      return x[0].map((_, row) => {
        for (let column = 0; column < x.length; column++) point[column] = x[column][row];
        let before = p[index] * 1.001 || 1;
        let value = p[index];
        for (let k = 0, gapBefore = gapAt(before); k < secantSteps; k++) {
          const gapHere = gapAt(value);
          if (gapHere === gapBefore) return k ? value : NaN;
          const next = value - (gapHere * (value - before)) / (gapHere - gapBefore);
          before = value;
          gapBefore = gapHere;
          value = next;
        }
        return value;
      });
    };
  };
}
