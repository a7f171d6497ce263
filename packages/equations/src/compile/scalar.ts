import type { Expression } from "@curvesmith/core";
import { switchesOf } from "../syntax/conditions.js";
import { chain, flatten } from "../syntax/expression.js";
import type { Scope } from "./graph.js";
import { operations } from "./operations.js";

/** The value of a tree at one point. */
export type Scalar = (x: Float64Array, p: Float64Array) => number;

const switched = (factor: number, value: number) => (factor === 0 ? 0 : factor * value);

/** A tree as closures, which cost almost nothing to make: for subtrees that are wanted at a few points only. */
export function scalar(node: Expression, scope: Scope): Scalar {
  switch (node.kind) {
    case "number": {
      const { value } = node;
      return () => value;
    }
    case "pi":
      return () => Math.PI;
    case "name": {
      const column = scope.independent.indexOf(node.name);
      const index = scope.coefficients.indexOf(node.name);
      return column >= 0 ? (x) => x[column] : (_, p) => p[index];
    }
    case "negate": {
      const operand = scalar(node.operand, scope);
      return (x, p) => -operand(x, p);
    }
    case "power": {
      const [base, exponent] = [scalar(node.base, scope), scalar(node.exponent, scope)];
      return (x, p) => {
        const u = base(x, p);
        const n = exponent(x, p);
        return n === 2 ? u * u : u ** n;
      };
    }
    case "call": {
      const apply = operations[node.name];
      const [first, ...rest] = node.args.map((arg) => scalar(arg, scope));
      if (!rest.length) return (x, p) => apply(first(x, p), 0, 0);
      if (node.name !== "min" && node.name !== "max")
        return (x, p) => apply(first(x, p), rest[0](x, p), rest[1]?.(x, p));
      return (x, p) => rest.reduce((value, arg) => apply(value, arg(x, p), 0), first(x, p));
    }
    default: {
      const parts = node.operands.map((item) => scalar(item.node, scope));
      const inverse = node.operands.map((item) => item.inverse);
      const adds = node.kind === "sum";
      const switches = adds ? [] : switchesOf(node);
      if (switches.length) {
        const [factors, on] = [flatten("product", node), switches.map((factor) => scalar(factor, scope))];
        const rest = scalar(
          chain(
            "product",
            factors.filter((item) => item.inverse || !switches.includes(item.node)),
          ),
          scope,
        );
        return (x, p) => on.reduce((total, factor) => switched(factor(x, p), total), rest(x, p));
      }
      return (x, p) => {
        let total = parts[0](x, p);
        for (let k = 1; k < parts.length; k++) {
          const value = parts[k](x, p);
          if (adds) total = inverse[k] ? total - value : total + value;
          else total = inverse[k] ? total / value : total * value;
        }
        return total;
      };
    }
  }
}
