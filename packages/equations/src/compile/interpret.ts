import type { Columns } from "@curvesmith/core";
import { type Node, stepsFor } from "./graph.js";
import { type Operation, operations } from "./operations.js";

/**
 * Adds the first output of a graph to `out`, and writes the others to the `columns` at `places`. False means that some
 * may not be finite.
 */
export type Loop = (
  x: Columns,
  p: Float64Array,
  out: Float64Array,
  columns: Columns,
  places: readonly number[],
) => boolean;

/** The rows of a block, and the most numbers in all of its registers: 512 KB, which fits a processor's second cache. */
const blockRows = 128;
const mostRegisterValues = 65_536;

function applyToBlock(op: Operation, [a, b = a, c = a]: Columns, out: Float64Array, count: number): void {
  if (op === "add") for (let i = 0; i < count; i++) out[i] = a[i] + b[i];
  else if (op === "subtract") for (let i = 0; i < count; i++) out[i] = a[i] - b[i];
  else if (op === "multiply") for (let i = 0; i < count; i++) out[i] = a[i] * b[i];
  else if (op === "divide") for (let i = 0; i < count; i++) out[i] = a[i] / b[i];
  else if (op === "square") for (let i = 0; i < count; i++) out[i] = a[i] * a[i];
  else if (op === "exp") for (let i = 0; i < count; i++) out[i] = operations.exp(a[i], 0, 0);
  else for (let i = 0, apply = operations[op]; i < count; i++) out[i] = apply(a[i], b[i], c[i]);
}

/** A loop that needs no generated code. It takes each step over a block of rows, to spread the cost of looking it up. */
export function interpret(outputs: readonly Node[], mostRows = blockRows): Loop {
  const nodes = stepsFor(outputs);
  const size = Math.min(mostRows, Math.ceil(mostRegisterValues / nodes.length));
  const memory = new Float64Array(size * nodes.length);
  const registers = new Map(nodes.map((node, k) => [node, memory.subarray(k * size, (k + 1) * size)]));
  const steps = nodes.map((node) => ({
    node,
    args: node.args.map((arg) => registers.get(arg)!),
    to: registers.get(node)!,
  }));
  const once = steps.filter(({ node }) => !node.varies);
  const repeated = steps.filter(({ node }) => node.varies);
  const results = outputs.map((node) => registers.get(node)!);

  return (x, p, out, columns, places) => {
    for (const { node, args, to } of once) {
      if (node.op === "constant") to[0] = node.value;
      else if (node.op === "coefficient") to[0] = p[node.value];
      else applyToBlock(node.op as Operation, args, to, 1);
      to.fill(to[0], 1, out.length);
    }
    let total = 0;
    for (let from = 0; from < out.length; from += size) {
      const count = Math.min(size, out.length - from);
      for (const { node, args, to } of repeated) {
        if (node.op === "predictor") to.set(x[node.value].subarray(from, from + count));
        else applyToBlock(node.op as Operation, args, to, count);
      }
      for (let i = 0; i < count; i++) total += out[from + i] += results[0][i];
      for (let k = 1; k < results.length; k++) {
        const [result, target] = [results[k], columns[places[k - 1]]];
        for (let i = 0; i < count; i++) total += target[from + i] = result[i];
      }
    }
    return Number.isFinite(total);
  };
}

/** Some outputs, as a function of up to `size` rows. Each call overwrites the columns that the last one gave. */
export function evaluator(outputs: readonly Node[], size: number, loop = interpret(outputs, size)) {
  const values = outputs.map(() => new Float64Array(size));
  const others = values.slice(1);
  const places = [...others.keys()];
  return (x: Columns, p: Float64Array, count = size): Columns => {
    loop(x, p, (count < size ? values[0].subarray(0, count) : values[0]).fill(0), others, places);
    return values;
  };
}
