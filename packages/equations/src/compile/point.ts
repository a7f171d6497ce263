// A graph as a function of one point, for a solver of differential equations, whose next point depends on the last.
import { compileSource, operationSource } from "./generate.js";
import { type Node, stepsFor } from "./graph.js";
import { type Operation, operations } from "./operations.js";

/** Writes each output to `out`. The graph's first predictor is `x`, and the others are the entries of `y`. */
export type PointFunction = (x: number, y: Float64Array, p: Float64Array, out: Float64Array) => void;

function generated(steps: readonly Node[], outputs: readonly Node[]): PointFunction | undefined {
  const slot = ({ id }: Node) => `v${id}`;
  const valueOf = ({ op, args, value }: Node) => {
    if (op === "constant") return String(value);
    if (op === "coefficient") return `p[${value}]`;
    if (op === "predictor") return value ? `y[${value - 1}]` : "x";
    return operationSource(op, args.map(slot));
  };
  const source = `"use strict";
    const exp = operations.exp;
    return function point(x, y, p, out) {
      ${steps.map((node) => `const ${slot(node)} = ${valueOf(node)};`).join("\n")}
      ${outputs.map((node, k) => `out[${k}] = ${slot(node)};`).join("\n")}
    };`;
  return compileSource(source) as PointFunction | undefined;
}

function interpreted(steps: readonly Node[], outputs: readonly Node[]): PointFunction {
  const values = new Float64Array(steps.at(-1)!.id + 1);
  const compute = steps.map(({ op }) => operations[op as Operation]);
  const args = Int32Array.from(steps.flatMap((node) => [0, 1, 2].map((k) => node.args[k]?.id ?? 0)));
  return (x, y, p, out) => {
    for (let k = 0; k < steps.length; k++) {
      const { id, op, value } = steps[k];
      if (op === "constant") values[id] = value;
      else if (op === "coefficient") values[id] = p[value];
      else if (op === "predictor") values[id] = value ? y[value - 1] : x;
      else values[id] = compute[k](values[args[3 * k]], values[args[3 * k + 1]], values[args[3 * k + 2]]);
    }
    for (let k = 0; k < outputs.length; k++) out[k] = values[outputs[k].id];
  };
}

/** Generated code where the page allows it, and otherwise an interpreter. There must be at least one output. */
export function pointFunction(outputs: readonly Node[]): PointFunction {
  const steps = stepsFor(outputs);
  return generated(steps, outputs) ?? interpreted(steps, outputs);
}
