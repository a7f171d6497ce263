// What the derivatives and initial values in a model's text mean: a system of first order.
import { CurvesmithError, didYouMean, type Expression, limits } from "@curvesmith/core";
import { mentions, named } from "../syntax/expression.js";
import { printExpression } from "../syntax/print.js";
import type { Statement } from "../syntax/statements.js";
import { badEquation } from "../syntax/tokens.js";

/** An initial value problem. An equation of second order in u has the two states `u` and `u'`. */
export interface System {
  readonly states: readonly string[];
  /** The derivative of each state, in the predictor, the states and the coefficients. */
  readonly rates: readonly Expression[];
  /** The value of each state at `origin`. */
  readonly initial: readonly Expression[];
  readonly origin: number;
}

const primed = (name: string, order: number) => name + "'".repeat(order);

/** The system with each of its trees changed. */
export function mapSystem(system: System, change: (tree: Expression) => Expression): System {
  return { ...system, rates: system.rates.map(change), initial: system.initial.map(change) };
}

function readRates(text: string, statements: readonly Statement[]) {
  const rates = new Map<string, { tree: Expression; place: number }>();
  for (const { kind, name, order, tree, place } of statements) {
    if (kind !== "derivative") continue;
    if (order > 2)
      throw badEquation(text, place, `Derivatives go up to the second. Give ${name}' an equation under a new name.`);
    if (rates.has(name)) throw badEquation(text, place, `${name} has two differential equations. Remove one.`);
    if (order === 2) rates.set(name, { tree: named(primed(name, 1)), place });
    rates.set(primed(name, order - 1), { tree, place });
  }
  if (rates.size <= limits.states) return rates;
  throw new CurvesmithError("too-large", `The system has ${rates.size} states, and the limit is ${limits.states}.`);
}

/** The system that the statements define, or `undefined` if they hold no derivative and no initial value. */
export function readSystem(text: string, statements: readonly Statement[]): System | undefined {
  const rates = readRates(text, statements);
  const states = [...rates.keys()];
  const initial = new Map<string, Expression>();
  let origin: number | undefined;
  for (const { kind, name, order, tree, place, start, at } of statements) {
    if (kind === "definition" && rates.has(name))
      throw badEquation(text, place, `${name} has a differential equation, so it cannot be defined too. Rename one.`);
    if (kind !== "initial") continue;
    const state = primed(name, order);
    if (!rates.has(state)) {
      const message = `This initial value needs an equation for ${state}', and there is none.${didYouMean(state, states)}`;
      throw badEquation(text, place, message);
    }
    if (initial.has(state)) throw badEquation(text, place, `${state} has two initial values. Remove one.`);
    if (at !== (origin ??= at))
      throw badEquation(text, place, `All initial values must be at one place, and the first is at ${origin}.`);
    if (mentions(tree, states))
      throw badEquation(text, start, "An initial value cannot use a state. Write it in numbers and coefficients.");
    initial.set(state, tree);
  }
  for (const [state, { place }] of rates) {
    if (initial.has(state)) continue;
    const [left, coefficient] = [`${state}(${origin ?? 0})`, `${state.replace("'", "_rate")}0`];
    const message = `${state} has no initial value. Add ${left} = 0, or ${left} = ${coefficient} to fit it.`;
    throw badEquation(text, place, message);
  }
  if (origin === undefined) return undefined;
  return {
    states,
    rates: states.map((state) => rates.get(state)!.tree),
    initial: states.map((state) => initial.get(state)!),
    origin,
  };
}

/** Statements that read back as the same system. */
export function printSystem({ states, rates, initial, origin }: System, predictor: string): string[] {
  const variable = predictor === "x" ? "" : `(${predictor})`;
  return [
    ...states.flatMap((state, i) =>
      states.includes(`${state}'`) ? [] : `${state}'${variable} = ${printExpression(rates[i])}`,
    ),
    ...states.map((state, i) => `${state}(${origin}) = ${printExpression(initial[i])}`),
  ];
}
