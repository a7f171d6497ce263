import type { Expression, FunctionName } from "@curvesmith/equations";

/** How a language writes arithmetic. */
export interface Notation {
  readonly times: string;
  readonly over: string;
  /** The power operator. Without one, a power is a call of `pow`. */
  readonly power?: string;
  /** Whether `-x^2` is `-(x^2)`. In Excel it is `(-x)^2`, and JavaScript refuses it. */
  readonly powerBeforeMinus?: boolean;
  readonly pi: string;
  /** A literal that reads back as this number. */
  number(value: number): string;
  /** A call, or any text that binds as tightly. `min` and `max` get two arguments. */
  call(name: FunctionName, args: readonly string[]): string;
}

const binding = { sum: 1, product: 2, negate: 3, power: 4, number: 5, pi: 5, name: 5, call: 5 };

/**
 * A tree as text, with its operations in their order: brackets are kept around an inner sum or product, because
 * regrouping would change the rounding, and in `x - (x0 + b)` that is the point.
 */
export function printInfix(tree: Expression, notation: Notation, nameOf: (name: string) => string): string {
  const strength = (node: Expression) => (node.kind === "power" && !notation.power ? binding.call : binding[node.kind]);
  const atLeast = (node: Expression, weakest: number) => (strength(node) < weakest ? `(${print(node)})` : print(node));
  // Two signs in a row are an operator of their own in C and JavaScript, and hard to read anywhere.
  const unsigned = (text: string) => (text.startsWith("-") ? `(${text})` : text);

  function print(node: Expression): string {
    switch (node.kind) {
      case "number":
        return notation.number(node.value);
      case "pi":
        return notation.pi;
      case "name":
        return nameOf(node.name);
      case "negate":
        return `-${atLeast(node.operand, notation.powerBeforeMinus ? binding.power : binding.name)}`;
      case "power":
        if (!notation.power) return `pow(${print(node.base)}, ${print(node.exponent)})`;
        return atLeast(node.base, binding.name) + notation.power + atLeast(node.exponent, binding.name);
      case "call": {
        const args = node.args.map(print);
        if (args.length <= 2) return notation.call(node.name, args);
        return args.reduce((left, right) => notation.call(node.name, [left, right]));
      }
      default: {
        const [join, undo] = node.kind === "sum" ? [" + ", " - "] : [notation.times, notation.over];
        const texts = node.operands.map((operand) => atLeast(operand.node, binding[node.kind] + 1));
        return texts.map((text, i) => (i ? (node.operands[i].inverse ? undo : join) + unsigned(text) : text)).join("");
      }
    }
  }
  return print(tree);
}
