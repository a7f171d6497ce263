// A step across a jump in the rates loses its order, and a long step can miss a short pulse altogether. So each
// condition is replaced by a mode, which is held during a step, and the solver stops where a mode has to change.
import type { Expression } from "@curvesmith/core";
import { hasJump } from "../syntax/conditions.js";
import {
  call,
  difference,
  mapChildren,
  mentions,
  named,
  number,
  product,
  quotient,
  subtreesOf,
} from "../syntax/expression.js";
import { printExpression } from "../syntax/print.js";
import type { System } from "./system.js";

/** A discrete value in the rates. */
export interface Switch {
  /** The name of its mode. */
  readonly name: string;
  /** The value that the mode should have, given the modes of the switches before it. */
  readonly value: Expression;
  /** A smooth function that has the same value wherever this switch changes. */
  readonly guard: Expression;
}

/** The system in terms of modes, and the switch of each. It may have more states, after its own. */
export function withModes(system: System, predictor: string): { system: System; switches: Switch[] } {
  const switches = new Map<string, Switch>();
  const moving = [predictor, ...system.states];

  function mode(value: Expression, guard: Expression): Expression {
    const key = printExpression(value);
    if (!switches.has(key)) switches.set(key, { name: `#mode${switches.size}`, value, guard });
    return named(switches.get(key)!.name);
  }

  function hold(source: Expression): Expression {
    const node = mapChildren(source, hold);
    if (node.kind !== "call" || node.name === "and" || node.name === "or" || !mentions(node, moving)) return node;
    const { name, args } = node;
    const [a, b] = args;
    if (name === "mod") return difference(a, product(b, mode(call("floor", quotient(a, b)), quotient(a, b))));
    // A mode stays inside a condition or a sign, so that a product with it is still 0 where it is off.
    if (name === "sign") return call("sign", mode(node, a));
    if (hasJump(node)) return b ? call("unequal", mode(node, difference(a, b)), number(0)) : mode(node, a);
    // A kink in a state is left to the step control: max(h, 0) is often there to keep a root defined.
    if (mentions(node, system.states)) return node;
    if (name === "abs") return product(mode(call("sign", a), a), a);
    if (name !== "min" && name !== "max") return node;
    const order = name === "min" ? "less" : "greater";
    return args.reduce((u, v) => call("if", mode(call(order, u, v), difference(u, v)), u, v));
  }

  const rates = system.rates.map(hold);
  // A wave in x could switch twice within a step. With its integral as a state, the steps are short enough to follow it.
  const waves = [...switches.values()]
    .flatMap(({ guard }) => subtreesOf(guard))
    .filter((node) => node.kind === "call" && /^(sin|cos)$/.test(node.name) && mentions(node, [predictor]));
  return {
    system: {
      states: [...system.states, ...waves.map((_, k) => `#wave${k}`)],
      rates: [...rates, ...waves],
      initial: [...system.initial, ...waves.map(() => number(0))],
      origin: system.origin,
    },
    switches: [...switches.values()],
  };
}
