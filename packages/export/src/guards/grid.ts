// The places at which a formula is tried, and the search between them.
import type { Expression, Range } from "@curvesmith/core";
import { mentions, subtreesOf } from "@curvesmith/equations";
import type { Formula } from "../recipe.js";
import { ieeeArithmetic, plainValue, type Point } from "./arithmetic.js";

/** The count of equal steps across the range of the data. */
const dataSteps = 128;

/** Powers of ten across all doubles, closest where measurements usually are. */
function magnitudes(): number[] {
  const usual = Array.from({ length: 73 }, (_, k) => k / 4 - 6);
  const others = [8, 10, 13, 16, 20, 25, 29, 40, 60, 80, 100, 150, 200, 300].flatMap((power) => [power, -power]);
  return [...usual, ...others].map((power) => 10 ** power);
}

/** Evenly spaced values from one end of a range to the other. */
export function evenlySpaced([low, high]: Range, steps: number): number[] {
  return Array.from({ length: steps + 1 }, (_, k) => (k < steps ? low + (k / steps) * (high - low) : high));
}

/** The last double on the way from `inside` to `outside`, which are of one sign, at which `holds` is true. */
function lastWhere(holds: (x: number) => boolean, inside: number, outside: number): number {
  for (;;) {
    const middle = inside / 2 + outside / 2;
    if (middle === inside || middle === outside) return inside;
    if (holds(middle)) inside = middle;
    else outside = middle;
  }
}

/** The operands of a node at whose zeros it may be undefined. */
function criticalOperands(node: Expression): readonly Expression[] {
  if (node.kind === "product") return node.operands.filter((item) => item.inverse).map((item) => item.node);
  if (node.kind === "power") return node.exponent.kind === "number" ? [] : [node.base];
  return node.kind === "call" && /^(?:log|gamma|atanh|atan2)/.test(node.name) ? node.args : [];
}

/** The isolated places at which a function is 0 or changes sign, at or between the ascending places of `grid`. */
function rootsOf(f: (x: number) => number, grid: readonly number[]): number[] {
  const values = grid.map(f);
  return grid.flatMap((x, k) => {
    const sign = Math.sign(values[k]);
    if (sign === 0) return values[k - 1] !== 0 && values[k + 1] !== 0 ? x : [];
    return sign * values[k + 1] < 0 ? lastWhere((middle) => sign * f(middle) >= 0, x, grid[k + 1]) : [];
  });
}

/** The doubles at which a function is exactly 0. Rounding can make several neighbours so, or none. */
function exactZeros(f: (x: number) => number, grid: readonly number[]): number[] {
  const around = (root: number) => [-4, -3, -2, -1, 0, 1, 2, 3, 4].map((k) => root + (root * k * Number.EPSILON) / 2);
  return rootsOf(f, grid).flatMap((root) => around(root).filter((x) => f(x) === 0));
}

/** A closed interval of one variable, which is given by its index. It may be a point, or have an infinite end. */
export interface Interval {
  readonly variable: number;
  readonly range: Range;
}

/** The places along one variable at which to try a formula. */
export interface Axis {
  /** Ascending, and with 0 among them. */
  readonly grid: readonly number[];
  /** Those at which a denominator, a base or the argument of a logarithm may be 0. */
  readonly zeros: readonly number[];
  /** The point at which this variable is x, and any others are within their data. */
  pointAt(this: void, x: number): Point;
}

const ascending = (places: readonly number[]) => [...new Set(places)].sort((a, b) => a - b);

/** An axis for each variable. */
export function axesOf(formula: Formula): Axis[] {
  const { tree, variables, values, ranges } = formula;
  const nodes = subtreesOf(tree);
  const plain = plainValue(formula, ieeeArithmetic);
  const constants = [...values.values(), ...nodes.flatMap((node) => (node.kind === "number" ? node.value : []))];
  const sizes = [0, ...magnitudes(), ...constants].flatMap((size) => [size, -size]);
  const vanishing = [...new Set(nodes.flatMap(criticalOperands).flatMap(subtreesOf))];
  // A peak, however narrow, lies where a sum such as x - c is 0.
  const innerSums = nodes.filter(
    (node) => node.kind === "sum" && !subtreesOf(node).some(({ kind }) => kind === "call"),
  );
  // Irrational shares of the ranges make a point that is special to no formula.
  const ordinary = ranges.map(([low, high] = [0, 1], k) => low + (((k + 1) * Math.SQRT2) % 1) * (high - low));
  return variables.map((name, k) => {
    const pointAt = (x: number) => ordinary.with(k, x);
    const grid = ascending([...sizes, ...evenlySpaced(ranges[k] ?? [0, 1], dataSteps)]);
    const roots = vanishing
      .filter((node) => mentions(node, [name]))
      .flatMap((node) => exactZeros((x) => plain(node, pointAt(x)), grid));
    const centres = innerSums
      .filter((node) => mentions(node, [name]))
      .flatMap((node) => rootsOf((x) => plain(node, pointAt(x)), grid));
    return { grid: ascending([...grid, ...roots, ...centres]), zeros: ascending([0, ...roots]), pointAt };
  });
}

/** The intervals of an axis in which `holds` is true. One that reaches an end of the grid is open there. */
export function intervalsWhere(holds: (x: number) => boolean, { grid }: Axis): Range[] {
  const marks = grid.map(holds);
  const end = (k: number, side: 1 | -1) => {
    const next = grid[k + side];
    if (next === undefined) return side * Infinity;
    return next === 0 || grid[k] === 0 ? grid[k] : lastWhere(holds, grid[k], next);
  };
  const highs = marks.flatMap((mark, k) => (mark && !marks[k + 1] ? end(k, 1) : []));
  return marks.flatMap((mark, k) => (mark && !marks[k - 1] ? end(k, -1) : [])).map((low, k) => [low, highs[k]]);
}

/** The nearest number of so many significant digits at or beyond x, on this side of it. */
export function roundOutward(x: number, side: 1 | -1, digits: number): number {
  if (x === 0 || !Number.isFinite(x)) return x;
  const nearest = Number(x.toPrecision(digits));
  const unit = 10 ** (Math.floor(Math.log10(Math.abs(x))) - digits + 1);
  return side * (nearest - x) >= 0 ? nearest : Number((nearest + side * unit).toPrecision(digits));
}
