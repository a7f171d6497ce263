// Where plain arithmetic fails on a formula that has a limit, as sin(x)/x does at 0. A model's own loops find the limit
// row by row. Code that runs elsewhere cannot, so it is given these points and their limits in advance.
import type { Expression, Range } from "@curvesmith/core";
import { valueKernel } from "./compile/kernel.js";
import { scalar } from "./compile/scalar.js";
import { childrenOf, mentions, subtreesOf } from "./syntax/expression.js";

/** A value of each predictor, and the limit of the curve there. */
export interface Limit {
  readonly at: readonly number[];
  readonly value: number;
}

/** The places at which a formula needs its limit. */
export interface RemovableSingularities {
  readonly points: readonly Limit[];
  /** A place in a region that no list of points covers: a line of a surface, or a stretch where a part overflows. */
  readonly region: readonly number[] | undefined;
}

/** Intervals of the grid on which a predictor's range is scanned. */
const intervals = 128;
/** The most combinations of the predictors' zeros that are tried. */
const mostPoints = 10_000;

/** The operands of a node at whose zeros it may be undefined. */
function criticalOperands(node: Expression): readonly Expression[] {
  if (node.kind === "product") return node.operands.filter((item) => item.inverse).map((item) => item.node);
  if (node.kind === "power") return node.exponent.kind === "number" ? [] : [node.base];
  return node.kind === "call" && /^(log|gamma|atanh)/.test(node.name) ? node.args : [];
}

/** The doubles at which a function is exactly 0, at or between the ascending places of `grid`. */
function exactZeros(f: (x: number) => number, grid: readonly number[]): number[] {
  const values = grid.map(f);
  return grid.flatMap((x, k) => {
    if (values[k] !== 0 && !(Math.sign(values[k]) * values[k + 1] < 0)) return [];
    let [root, high] = [x, grid[k + 1]];
    for (
      let middle = root / 2 + high / 2;
      f(root) !== 0 && root < middle && middle < high;
      middle = root / 2 + high / 2
    ) {
      if (Math.sign(values[k]) * f(middle) >= 0) root = middle;
      else high = middle;
    }
    // A function that is 0 along a stretch has no isolated zero there. Rounding can make neighbouring doubles zeros too.
    if (values[k] === 0 && (values[k - 1] === 0 || values[k + 1] === 0)) return [];
    const neighbours = [-4, -3, -2, -1, 0, 1, 2, 3, 4].map((steps) => root + (root * steps * Number.EPSILON) / 2);
    return neighbours.filter((near) => f(near) === 0);
  });
}

/**
 * Finds where a formula with these values of its coefficients is not finite in plain arithmetic, but has a finite limit.
 * `ranges` has the range of each predictor. With `strict`, arithmetic has no infinity and no 0^0, as in a spreadsheet.
 */
export function removableSingularities(
  tree: Expression,
  ranges: ReadonlyMap<string, Range>,
  values: ReadonlyMap<string, number>,
  strict: boolean,
): RemovableSingularities {
  const scope = { independent: [...ranges.keys()], coefficients: [...values.keys()] };
  const p = Float64Array.from(values.values());
  const plain = (node: Expression) => {
    const value = scalar(node, scope);
    return (at: readonly number[]) => value(Float64Array.from(at), p);
  };
  const nodes = subtreesOf(tree);
  const critical = nodes.filter((node) => criticalOperands(node).length);
  const whole = plain(tree);
  const failsStrictly = critical.map((node) => {
    const [value, parts] = [plain(node), childrenOf(node).map(plain)];
    return (at: readonly number[]) =>
      criticalOperands(node).some((operand) => plain(operand)(at) === 0) &&
      (!Number.isFinite(value(at)) || (node.kind === "power" && parts[1](at) === 0));
  });
  const kernel = valueKernel(tree, scope);
  function limitAt(at: readonly number[]): Limit[] {
    if (Number.isFinite(whole(at)) && !(strict && failsStrictly.some((fails) => fails(at)))) return [];
    const out = new Float64Array(1);
    kernel(
      at.map((x) => Float64Array.of(x)),
      p,
      out,
    );
    return Number.isFinite(out[0]) ? [{ at, value: out[0] }] : [];
  }

  const bounded = [...ranges.values()].map((range) => (range[1] - range[0] < Infinity ? range : undefined));
  const along = (column: number, share: number) => {
    const [low, high] = bounded[column] ?? [0, 1];
    return low + share * (high - low);
  };
  // Irrational shares of the ranges make a point that is special to no formula.
  const ordinary = bounded.map((_, column) => along(column, ((column + 1) * Math.SQRT2) % 1));
  const sizes = [...p, ...nodes.flatMap((node) => (node.kind === "number" ? node.value : [])), 1e-9, 1, 1e9, 1e100];
  const vanishing = [...new Set(critical.flatMap(criticalOperands).flatMap(subtreesOf))];

  let region: readonly number[] | undefined;
  const zeros = scope.independent.map((name, column) => {
    const scan = Array.from({ length: intervals + 1 }, (_, k) => along(column, k / intervals));
    const grid = [...new Set([0, ...scan, ...sizes, ...sizes.map((size) => -size)])].sort((a, b) => a - b);
    const roots = vanishing
      .filter((node) => mentions(node, [name]))
      .map(plain)
      .flatMap((f) => exactZeros((x) => f(ordinary.with(column, x)), grid));
    const own = [...new Set([0, ...roots])];
    const others = bounded[column] ? scan.filter((x) => !own.includes(x)) : [];
    const unlisted = ranges.size > 1 ? [...own, ...others] : others;
    region ??= unlisted.map((x) => ordinary.with(column, x)).find((at) => limitAt(at).length);
    return own;
  });
  const combinations = zeros.reduce<number[][]>(
    (points, own) => points.flatMap((at) => own.map((x) => [...at, x])).slice(0, mostPoints),
    [[]],
  );
  return { points: combinations.flatMap(limitAt), region };
}
