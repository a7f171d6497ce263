// A periodic function, or a power of a negative base, can fail and recover between any two places of a grid. The gaps of
// such a formula cannot be listed. But each needs a part to overflow or underflow, so they lie beyond where that starts.
import type { Expression } from "@curvesmith/core";
import { mentions, subtreesOf } from "@curvesmith/equations";
import type { Formula } from "../recipe.js";
import { type Arithmetic, ieeeArithmetic, plainValue, type Point } from "./arithmetic.js";
import type { Axis, Interval } from "./grid.js";

/** For each side of 0 on each axis, all that lies beyond the last place before a failure that came of a range error. */
export function possibleGaps(formula: Formula, arithmetic: Arithmetic, axes: readonly Axis[]): Interval[] {
  let isOutOfRange = false;
  const watched = plainValue(formula, (operation, a, b, c) => {
    const result = ieeeArithmetic(operation, a, b, c);
    const canUnderflow = operation === "exp" || operation === "power" || operation === "erfc";
    const isPole = a === 0 || (operation === "divide" && b === 0) || operation === "atanh" || operation === "log1p";
    if (Number.isFinite(a + b) && !isPole)
      isOutOfRange ||= Math.abs(result) === Infinity || (canUnderflow && result === 0);
    return result;
  });
  const plain = plainValue(formula, arithmetic);
  function failsByRange(at: Point): boolean {
    isOutOfRange = false;
    watched(formula.tree, at);
    return isOutOfRange && !Number.isFinite(plain(formula.tree, at));
  }

  return axes.flatMap(({ grid, pointAt }, variable) => {
    const varies = (node: Expression) => mentions(node, [formula.variables[variable]]);
    const isIrregular = (node: Expression) =>
      node.kind === "call"
        ? /^(?:sin|cos|tan)$/.test(node.name) && varies(node)
        : node.kind === "power" && varies(node.exponent) && grid.some((x) => plain(node.base, pointAt(x)) < 0);
    if (!subtreesOf(formula.tree).some(isIrregular)) return [];
    return [-1, 1].flatMap((side): Interval[] => {
      const outward = grid.filter((x) => side * x > 0).sort((a, b) => side * (a - b));
      const first = outward.findIndex((x) => failsByRange(pointAt(x)));
      const start = outward[first - 1] ?? 0;
      return first < 0 ? [] : [{ variable, range: side < 0 ? [-Infinity, start] : [start, Infinity] }];
    });
  });
}
