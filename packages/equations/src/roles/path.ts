import type { Expression } from "@curvesmith/core";
import { call, chain, childrenOf, number, plain, power } from "../syntax/expression.js";
import type { KnownValues } from "./known-values.js";
import { spreads } from "./method.js";
import type { DrawState } from "./draw-state.js";

/** Through a sum: how often a term takes a part of the total, and how often it is negative. Empirical: see `Method`. */
const sumShares = { part: 0.5, negativeBesideX: 0.4, negativeSubtracted: 0.2 };

/** A node of the tree, seen from below: the way from a coefficient up to the root. */
export interface Place {
  readonly node: Expression;
  readonly parent: Place | undefined;
  /** Which child of its parent it is. */
  readonly index: number;
}

/** The places of each name, up to `most` for each. */
export function placesOfNames(tree: Expression, most: number): Map<string, Place[]> {
  const found = new Map<string, Place[]>();
  const visit = (place: Place) => {
    const { node } = place;
    if (node.kind === "name") found.set(node.name, [...(found.get(node.name) ?? []), place].slice(0, most));
    childrenOf(node).forEach((child, index) => visit({ node: child, parent: place, index }));
  };
  visit({ node: tree, parent: undefined, index: 0 });
  return found;
}

/**
 * The way down from a node to a coefficient under it. Call V the largest subtree on that way that is free of x. Where
 * the way from V up is all products and powers, the node is V^m times its `carrier`.
 */
export interface Path {
  readonly place: Place;
  /** The node with V set to 1, and without the terms that stand beside the way. */
  readonly carrier: Expression;
  /** The first node above V, through products and powers, which is one term of whatever holds it. */
  readonly term: Expression;
  /** Whether the carrier says how the node depends on V: no function of x has been passed. */
  readonly scales: boolean;
  /** Whether V shifts the node, being a term beside known terms in x. */
  readonly shifts: boolean;
  /** Whether the node falls as the coefficient grows. */
  readonly reciprocal: boolean;
  /** How many siblings on the way are only estimated. */
  readonly estimates: number;
  /** The coefficient that gives the node the state's target. With `alone`, terms in x beside the way are left out. */
  solve(state: DrawState, alone?: boolean): number;
}

/** The path from a coefficient to itself. */
export function startPath(place: Place): Path {
  const solve = (state: DrawState) => (state.chooseSign(), state.target);
  return {
    place,
    carrier: number(1),
    term: place.node,
    scales: true,
    shifts: false,
    reciprocal: false,
    estimates: 0,
    solve,
  };
}

/** The other operands of the sum or product above a place, as one tree. */
export function siblingsOf({ parent, index }: Place): Expression {
  const { kind, operands } = parent!.node as Extract<Expression, { operands: unknown }>;
  return chain(kind, operands.toSpliced(index, 1));
}

/** Whether a place is subtracted or divided by. */
export function isInverse({ parent, index }: Place): boolean {
  return parent !== undefined && "operands" in parent.node && parent.node.operands[index].inverse;
}

/** One step of a path: how to turn a target for the parent into a target for the child, and what that changes. */
type Step = Partial<Omit<Path, "solve">> & { invert(state: DrawState, alone?: boolean): void };

function throughProduct(path: Path, known: KnownValues): Step | undefined {
  const siblings = siblingsOf(path.place);
  const size = known.estimate(siblings);
  if (!size) return undefined;
  const inverse = isInverse(path.place);
  const others = known.compile(size);
  return {
    carrier: chain("product", [plain(size), { inverse, node: path.carrier }]),
    reciprocal: path.reciprocal !== inverse,
    estimates: path.estimates + Number(size !== siblings),
    invert: (state) =>
      void (state.target = inverse ? state.here(others) / state.target : state.target / state.here(others)),
  };
}

function throughSum(path: Path, known: KnownValues): Step {
  const siblings = siblingsOf(path.place);
  const sign = isInverse(path.place) ? -1 : 1;
  const exact = known.knows(siblings);
  const varies = known.varies(path.place.parent!.node);
  // In k1 + k2, taking k1 from a drawn total would too often leave k2 negative.
  const shares = !varies && known.hasCoefficients(siblings) ? sumShares.part : 0;
  const rest = known.compile(siblings);
  return {
    carrier: chain("sum", [{ inverse: sign < 0, node: path.carrier }]),
    shifts: path.shifts || (exact && varies && !known.varies(path.place.node)),
    invert(state, alone) {
      if (alone && varies) state.target *= sign;
      else if (exact && !(shares && state.chance(shares))) {
        state.chooseSign(varies ? sumShares.negativeBesideX : undefined);
        state.target = sign * (state.target - state.here(rest));
      } else
        state.setTarget(
          state.target * state.factor(spreads.share) * sign,
          state.negativeShare ?? (sign < 0 ? sumShares.negativeSubtracted : undefined),
        );
    },
  };
}

function throughPower(path: Path, node: Extract<Expression, { kind: "power" }>, known: KnownValues): Step | undefined {
  const other = path.place.index ? node.base : node.exponent;
  if (!known.knows(other)) return undefined;
  const value = known.compile(other);
  if (path.place.index) {
    const invert = (state: DrawState) =>
      state.setTarget(Math.log(Math.abs(state.target)) / Math.log(state.here(value)));
    return { carrier: power(node.base, path.carrier), scales: false, invert };
  }
  const whole = Number.isInteger(known.constant(other));
  return {
    carrier: power(whole ? path.carrier : call("abs", path.carrier), other),
    reciprocal: path.reciprocal !== known.constant(other) < 0,
    invert(state) {
      const n = state.here(value);
      const root = Math.abs(state.target) ** (1 / n);
      if (Math.abs(n % 2) === 1) state.target = Math.sign(state.target) * root;
      else state.setTarget(root, n % 2 === 0 ? 0 : undefined);
    },
  };
}

function throughCall(path: Path, name: string): Step | undefined {
  switch (name) {
    case "abs":
      return { carrier: call("abs", path.carrier), invert: (state) => state.setTarget(state.target, 0) };
    case "if":
    case "min":
    case "max":
      return { invert() {} };
    case "exp":
      return {
        carrier: number(1),
        scales: false,
        invert: (state) => state.setTarget(Math.log(Math.abs(state.target))),
      };
    case "log":
      return {
        carrier: number(1),
        scales: false,
        invert: (state) => (state.chooseSign(), state.setTarget(Math.exp(state.target))),
      };
    default:
      return undefined;
  }
}

/** The path from the parent, or `undefined` if that cannot be solved for the child with what is known. */
export function climb(path: Path, known: KnownValues): Path | undefined {
  const place = path.place.parent;
  if (!place) return undefined;
  const { node } = place;
  let step: Step | undefined;
  if (node.kind === "product") step = throughProduct(path, known);
  else if (node.kind === "sum") step = throughSum(path, known);
  else if (node.kind === "power") step = throughPower(path, node, known);
  else if (node.kind === "call") step = throughCall(path, node.name);
  if (!step) return undefined;

  const withinV = !known.varies(node);
  const extendsTerm = path.term === path.place.node && (node.kind === "product" || node.kind === "power");
  return {
    ...path,
    ...step,
    ...(withinV && { carrier: number(1), scales: true }),
    place,
    term: withinV || extendsTerm ? node : path.term,
    solve: (state, alone) => (step.invert(state, alone), path.solve(state, alone)),
  };
}
