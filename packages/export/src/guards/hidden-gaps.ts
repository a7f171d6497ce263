// A part that overflows or underflows may leave a number that is finite and wrong, as in (x^n + k^n)^(1/n) for a large n.
import { type Expression, leastNormal } from "@curvesmith/core";
import { subtreesOf } from "@curvesmith/equations";
import type { Formula } from "../recipe.js";
import type { Point } from "./arithmetic.js";
import { type Axis, evenlySpaced, type Interval, intervalsWhere } from "./grid.js";

/** An error under this share of the curve's size, there and over the data, does not count. */
const tolerance = 1e-9;
/** The size of the curve over the data is the greatest on this many equal steps. */
const sizeSteps = 16;

/** Where the target, whose values `plain` gives, has such a number. */
export function hiddenGaps(
  formula: Formula,
  plain: (node: Expression, at: Point) => number,
  truth: (at: Point) => number,
  axes: readonly Axis[],
): Interval[] {
  const { tree, ranges } = formula;
  const growing = subtreesOf(tree).filter((node) => node.kind === "power" || node.kind === "call");
  const isOutOfRange = (node: Expression, at: Point) => {
    const size = Math.abs(plain(node, at));
    const isPositive = node.kind === "power" ? plain(node.base, at) !== 0 : node.kind === "call" && node.name === "exp";
    return size === Infinity || (size < leastNormal && isPositive);
  };
  return axes.flatMap((axis, variable) => {
    const sizes = evenlySpaced(ranges[variable] ?? [0, 1], sizeSteps).map((x) => Math.abs(truth(axis.pointAt(x))));
    const size = Math.max(0, ...sizes.filter(Number.isFinite));
    const isWrong = (at: Point) => {
      const [found, value] = [plain(tree, at), truth(at)];
      const differs = Math.abs(found - value) > tolerance * (size + Math.abs(value));
      return differs && Number.isFinite(found) && growing.some((node) => isOutOfRange(node, at));
    };
    return intervalsWhere((x) => isWrong(axis.pointAt(x)), axis).map((range) => ({ variable, range }));
  });
}
