// A formula's value in two ways: as Curvesmith computes it, and as a target does.
import { type Expression, leastNormal } from "@curvesmith/core";
import { type Operation, operations, valueKernel } from "@curvesmith/equations";
import type { Formula } from "../recipe.js";

/** The result of one operation in a target. `NaN` stands for an error too. */
export type Arithmetic = (operation: Operation, a: number, b: number, c?: number) => number;

/** That of the programming languages. Their helpers make each function's domain the same as ours. */
export const ieeeArithmetic: Arithmetic = (operation, a, b, c = 0) =>
  operation === "power" && a === -1 && Math.abs(b) === Infinity ? 1 : operations[operation](a, b, c);

/** Excel's SIN, COS and TAN give #NUM! from here on. */
const largestAngle = 2 ** 27;

/** A spreadsheet has no infinity and no signed zero, and every error spreads to the result. */
export const spreadsheetArithmetic: Arithmetic = (operation, a, b, c) => {
  // IF computes only the branch that it takes.
  const chooses = operation === "if" || operation === "and" || operation === "or";
  if (Number.isNaN(a) || (Number.isNaN(b) && !chooses)) return NaN;
  if ((operation === "power" || operation === "atan2") && a === 0 && b === 0) return NaN;
  if ((operation === "sin" || operation === "cos" || operation === "tan") && Math.abs(a) >= largestAngle) return NaN;
  const result = ieeeArithmetic(operation, a, b, c);
  // LibreOffice takes a power that underflows for an error.
  if (operation === "power" && a !== 0 && Math.abs(result) < leastNormal) return NaN;
  return Number.isFinite(result) ? result + 0 : NaN;
};

/** A value for each of a formula's variables. */
export type Point = readonly number[];

/** The value of a part of a formula at a point. `override` may give that of any part in place of computing it. */
export function plainValue(
  { variables, values }: Formula,
  arithmetic: Arithmetic,
  override?: (node: Expression, at: Point) => number | undefined,
): (node: Expression, at: Point) => number {
  return function value(node, at): number {
    const given = override?.(node, at);
    if (given !== undefined) return given;
    switch (node.kind) {
      case "number":
        return node.value;
      case "pi":
        return Math.PI;
      case "name":
        return values.get(node.name) ?? at[variables.indexOf(node.name)];
      case "negate":
        return arithmetic("multiply", -1, value(node.operand, at));
      case "power":
        return arithmetic("power", value(node.base, at), value(node.exponent, at));
      case "call": {
        const args = node.args.map((arg) => value(arg, at));
        if (node.name === "min" || node.name === "max") return args.reduce((a, b) => arithmetic(node.name, a, b));
        return arithmetic(node.name, args[0], args[1] ?? 0, args[2]);
      }
      default: {
        const [join, undo]: Operation[] = node.kind === "sum" ? ["add", "subtract"] : ["multiply", "divide"];
        const parts = node.operands.map((operand) => value(operand.node, at));
        return parts.reduce((total, part, k) => arithmetic(node.operands[k].inverse ? undo : join, total, part));
      }
    }
  };
}

/** A part of a formula as `evaluate` computes it: with a wide exponent where it overflows, and its limit at 0/0. */
export function trueValue({ variables, values }: Formula, node: Expression): (at: Point) => number {
  const kernel = valueKernel(node, { independent: variables, coefficients: [...values.keys()] });
  const [p, out] = [Float64Array.from(values.values()), new Float64Array(1)];
  return (at) => {
    const columns = at.map((x) => Float64Array.of(x));
    kernel(columns, p, out);
    return out[0];
  };
}
