import type { FunctionName } from "@curvesmith/core";
import { partials } from "../compile/differentiate.js";
import type { Graph, Node } from "../compile/graph.js";
import { type Operation, operations } from "../compile/operations.js";
import { type Wide, wideOperations } from "../compile/wide.js";
import { direct, type Word } from "../syntax/vocabulary.js";

/** A step of a computation that the compiler does not have built in. */
export interface Step {
  value(a: number, b: number, c: number): number;
  /** Factors whose product is the derivative of `node` in its argument number `which`. Default: undefined. */
  partial?(graph: Graph, node: Node, which: number): Node[];
  /** The value where an argument or the result is beyond a double, or `undefined` where `value` serves. */
  wide?(first: Wide, last: Wide): Wide | undefined;
}

/** A function that is not elementary. It is a value of its own, so that a bundle holds only those that it names. */
export interface SpecialFunction {
  readonly name: FunctionName;
  readonly argumentCount: number;
  /** The step that computes it, and those that its derivatives need. */
  steps(): Partial<Record<Operation, Step>>;
}

/** The word that calls a special function. The compiler has the function's steps from then on. */
export function wordOf(special: SpecialFunction): Word {
  for (const [name, step] of Object.entries(special.steps()) as [Operation, Step][]) {
    operations[name] ??= step.value;
    partials[name] ??= step.partial;
    wideOperations[name] ??= step.wide;
  }
  return direct(special.name, special.argumentCount);
}
