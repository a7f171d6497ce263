import type { Columns, Draw, Expression, FunctionName, ModelFunctions } from "@curvesmith/core";
import fc from "fast-check";
import { call, chain, named, negate, number, power } from "../src/syntax/expression.js";

export type Values = Record<string, number>;

export function vector(model: ModelFunctions, values: Values): Float64Array {
  return Float64Array.from(model.coefficients, (name) => values[name]);
}

export function evaluate(model: ModelFunctions, x: Columns, p: Float64Array): Float64Array {
  const out = new Float64Array(x[0].length);
  model.evaluate(x, p, out);
  return out;
}

export function jacobian(model: ModelFunctions, x: Columns, p: Float64Array): Float64Array[] {
  const columns = model.coefficients.map(() => new Float64Array(x[0].length));
  model.jacobian!(x, p, columns);
  return columns;
}

export function grid(from: number, to: number, count = 21): Float64Array {
  return Float64Array.from({ length: count }, (_, i) => from + ((to - from) * i) / (count - 1));
}

/** The largest difference, as a share of the largest expected value. */
export function gap(actual: ArrayLike<number>, expected: ArrayLike<number>): number {
  const wanted = Array.from(expected);
  return Math.max(...wanted.map((value, i) => Math.abs(value - actual[i]))) / (Math.max(...wanted.map(Math.abs)) || 1);
}

export function failure(action: () => unknown): { code?: string; message: string } {
  try {
    action();
  } catch (error) {
    return error as Error;
  }
  return { message: "nothing was thrown" };
}

/** A plain source of draws, whose spectrum has one peak. */
export function drawFor(x: Columns, y: Float64Array, frequency = 1): Draw {
  let state = 1;
  const uniform = () => (state = (state * 48271) % 2147483647) / 2147483647;
  return { x, y, uniform, row: () => Math.floor(uniform() * y.length), value: () => NaN, frequency: () => frequency };
}

/** Random trees in x, a, b and c. */
export function trees(functions: readonly FunctionName[]): fc.Arbitrary<Expression> {
  const leaf = fc.oneof(
    fc.constantFrom("x", "x", "a", "b", "c").map(named),
    fc.constantFrom(0.5, 1, 2, 3, 1.7).map(number),
  );
  return fc.letrec<{ tree: Expression }>((tie) => ({
    tree: fc.oneof(
      { maxDepth: 4, depthSize: "large" },
      leaf,
      tie("tree").map(negate),
      fc.tuple(tie("tree"), tie("tree")).map(([base, exponent]) => power(base, exponent)),
      fc.tuple(fc.constantFrom(...functions), tie("tree")).map(([name, arg]) => call(name, arg)),
      {
        weight: 3,
        arbitrary: fc
          .tuple(
            fc.constantFrom("sum" as const, "product" as const),
            fc.array(fc.record({ inverse: fc.boolean(), node: tie("tree") }), { minLength: 2, maxLength: 3 }),
          )
          .map(([kind, operands]) =>
            chain(
              kind,
              operands.map(({ inverse, node }) => ({ inverse, node })),
            ),
          ),
      },
    ),
  })).tree;
}
