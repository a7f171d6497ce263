// Trial coefficients in any units, by dominant balance. A term matters only if it is about as large as its neighbours:
// a term of a rate as its state over a time scale of the data, a function's argument as 1, a response as its data. In
// logarithms these are linear equations in the sizes of the coefficients and the states. They are too many to hold at
// once, so each draw weighs them at random, moves their targets a little, and solves them by least squares.
// The spreads and shares are empirical: bench/ode.mjs tries them.
import type { Expression } from "@curvesmith/core";
import type { Scope } from "../compile/graph.js";
import { scalar } from "../compile/scalar.js";
import { isCondition } from "../syntax/conditions.js";
import { countNames, flatten, mentions, subtreesOf } from "../syntax/expression.js";
import { LuFactor } from "./lu.js";
import type { System } from "./system.js";

/** How far a target may move either way, in natural logarithms. */
const spreads = { term: 2.5, rate: 1.5, argument: 1.5, initial: 1.5, response: 0.3, weight: 3 };
/** The weights of equations that must nearly hold, and the pull towards 1 of a size that nothing sets. */
const weights = { firm: 1e3, ridge: 1e-9 };
/** How often: rates take unrelated time scales, a draw tries other signs, one sign then changes, data give an initial value. */
const shares = { unrelated: 0.5, signs: 0.25, negative: 0.3, measured: 0.75 };

/** What the data say of the scales. */
export interface Scales {
  /** The x of each row. */
  readonly x: Float64Array;
  /** The shortest and the longest time scale that the rows can show. */
  readonly times: readonly [number, number];
  /** For each response: its largest size, the width of its range, and its value nearest to the initial x. */
  readonly responses: readonly { readonly size: number; readonly range: number; readonly first: number }[];
}

/** The logarithm of a size: a multiple of each unknown, and last a constant. `undefined` stands for 0. */
type Size = Float64Array | undefined;

/** Draws coefficients for one system. `random` gives numbers from 0 to 1. */
export class Balance {
  /** The coefficients that are as likely to be negative as positive. */
  readonly signed: readonly boolean[];
  private readonly unknowns: readonly string[];
  private readonly exponents: readonly number[];
  private readonly normal: LuFactor;
  private readonly right: Float64Array;
  private readonly exponentValues = new Map<Expression, ReturnType<typeof scalar> | undefined>();
  /** The draw in progress, with `NaN` for what is unknown. */
  private p = new Float64Array(0);
  private scales!: Scales;

  constructor(
    private readonly system: System,
    private readonly responses: readonly Expression[],
    private readonly scope: Scope,
    private readonly random: () => number,
  ) {
    const { coefficients, independent } = scope;
    const { states, rates, initial } = system;
    this.unknowns = [...coefficients, ...states];
    this.normal = new LuFactor(this.unknowns.length);
    this.right = new Float64Array(this.unknowns.length);
    for (const node of [...rates, ...initial, ...responses].flatMap(subtreesOf)) {
      if (node.kind === "power" && !mentions(node.exponent, [...independent, ...states]))
        this.exponentValues.set(node.exponent, scalar(node.exponent, scope));
    }
    const inExponents = [...this.exponentValues.keys()].flatMap((exponent) => [...countNames(exponent).keys()]);
    this.exponents = [...new Set(inExponents)].map((name) => coefficients.indexOf(name));
    const swings = (state: string) => state.endsWith("'") || states.includes(`${state}'`);
    this.signed = coefficients.map(
      (name) =>
        !rates.some((rate) => mentions(rate, [name])) &&
        states.some((state, i) => swings(state) && mentions(initial[i], [name])),
    );
  }

  /** Fills each `NaN` of a copy of `fixed`. */
  draw(fixed: Float64Array, scales: Scales): Float64Array {
    const { system, responses, random, right, normal, unknowns } = this;
    const p = (this.p = fixed.slice());
    this.scales = scales;
    normal.matrix.fill(0);
    right.fill(0);
    for (const j of this.exponents) if (Number.isNaN(p[j])) p[j] = 1.4 * Math.exp(this.within(1));

    responses.forEach((tree, k) => {
      const { size, range, first } = scales.responses[k];
      const start = tree.kind === "name" ? system.initial[system.states.indexOf(tree.name)] : undefined;
      const j = start?.kind === "name" ? unknowns.indexOf(start.name) : -1;
      if (Number.isNaN(p[j]) && first !== 0 && random() < shares.measured) p[j] = first;
      const terms = flatten("sum", tree);
      for (const { node } of terms) {
        const target = terms.length > 1 && mentions(node, system.states) ? range : size;
        if (target > 0) this.equate(this.sizeOf(node), this.constant(target), spreads.response, weights.firm);
      }
    });
    const common = random() < shares.unrelated ? undefined : this.time();
    system.states.forEach((name, i) => {
      const state = this.sizeOf({ kind: "name", name })!;
      this.equate(this.sizeOf(system.initial[i]), state, spreads.initial);
      for (const { node } of flatten("sum", system.rates[i]))
        this.equate(this.sizeOf(node), combine(state, -1, this.constant(common ?? this.time())), spreads.rate);
    });

    for (let j = 0; j < right.length; j++) normal.matrix[j * (right.length + 1)] += weights.ridge;
    normal.factor();
    normal.solve(right);
    const negative = random() < shares.signs ? shares.negative : 0;
    return p.map((value, j) =>
      Number.isNaN(value) ? Math.exp(right[j]) * (random() < (this.signed[j] ? 0.5 : negative) ? -1 : 1) : value,
    );
  }

  private within(spread: number): number {
    return spread * (this.random() + this.random() - 1);
  }

  private time(): number {
    const [shortest, longest] = this.scales.times;
    return shortest * (longest / shortest) ** this.random();
  }

  private constant(value: number): Size {
    if (value === 0) return undefined;
    const size = new Float64Array(this.unknowns.length + 1);
    size[this.unknowns.length] = Math.log(Math.abs(value));
    return size;
  }

  /** Adds the equation that two sizes are about equal. */
  private equate(a: Size, b: Size, spread: number, weight = Math.exp(this.within(spreads.weight))): void {
    const row = combine(a, -1, b);
    const count = this.right.length;
    if (!row || !Number.isFinite(row[count])) return;
    const target = this.within(spread) - row[count];
    for (let i = 0; i < count; i++) {
      if (row[i] === 0) continue;
      this.right[i] += weight * row[i] * target;
      for (let j = 0; j < count; j++) this.normal.matrix[i * count + j] += weight * row[i] * row[j];
    }
  }

  /** The size of things that are added or compared. What stands beside x itself is a place among the rows. */
  private alike(nodes: readonly Expression[]): Size {
    const { x } = this.scales;
    const others = nodes.filter((node) => node.kind !== "name" || node.name !== this.scope.independent[0]);
    const sizes = others.flatMap((node) => this.sizeOf(node) ?? []);
    if (others.length < nodes.length) {
      const place = this.constant(x[Math.floor(this.random() ** 1.5 * x.length)] || this.time());
      const spread = Math.min(0.5, this.scales.times[1] / (x.length * Math.abs(x[0])));
      for (const size of sizes) this.equate(size, place, spread, sizes.length > 1 ? undefined : weights.firm);
      return this.constant(this.time());
    }
    const chosen = sizes[Math.floor(this.random() * sizes.length)];
    for (const size of sizes) if (size !== chosen) this.equate(size, chosen, spreads.term);
    return chosen;
  }

  /** A function whose argument and value are both pure numbers. */
  private pure(argument: Size): Size {
    this.equate(argument, this.constant(1), spreads.argument);
    return this.constant(1);
  }

  private sizeOf(node: Expression): Size {
    const one = this.constant(1)!;
    switch (node.kind) {
      case "number":
        return this.constant(node.value);
      case "pi":
        return this.constant(Math.PI);
      case "name": {
        const j = this.unknowns.indexOf(node.name);
        if (j < 0) return this.constant(this.time());
        if (j < this.p.length && !Number.isNaN(this.p[j])) return this.constant(this.p[j]);
        one[j] = 1;
        return one;
      }
      case "negate":
        return this.sizeOf(node.operand);
      case "sum":
        return this.alike(node.operands.map((item) => item.node));
      case "product":
        return node.operands.reduce<Size>(
          (all, item) => combine(all, item.inverse ? -1 : 1, this.sizeOf(item.node)),
          one,
        );
      case "power": {
        const exponent = this.exponentValues.get(node.exponent);
        if (exponent) return combine(one, exponent(this.p, this.p), this.sizeOf(node.base));
        this.pure(this.sizeOf(node.base));
        return this.pure(this.sizeOf(node.exponent));
      }
      case "call": {
        const { name, args } = node;
        if (name === "sqrt" || name === "cbrt")
          return combine(one, name === "sqrt" ? 1 / 2 : 1 / 3, this.sizeOf(args[0]));
        if (/^(abs|min|max|mod|hypot)$/.test(name)) return this.alike(args);
        if (name === "if") return (this.sizeOf(args[0]), this.alike(args.slice(1)));
        if (isCondition(node) || name === "sign" || name === "atan2") return (this.alike(args), one);
        for (const arg of args) this.pure(this.sizeOf(arg));
        return one;
      }
    }
  }
}

/** The size of a times b to a power. */
function combine(a: Size, power: number, b: Size): Size {
  return a && b && a.map((value, j) => value + power * b[j]);
}
