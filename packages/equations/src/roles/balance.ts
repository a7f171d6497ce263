// A term of a sum matters where it is about as large as the other terms. With opposite signs that place is a zero of
// the sum (a centre, a threshold, a resonance); with the same sign it is a crossover (K in K + x).
import type { Expression } from "@curvesmith/core";
import { childrenOf, flatten } from "../syntax/expression.js";
import type { KnownValues } from "./known-values.js";
import { type Method, middleOfThree, spreads } from "./method.js";
import { isInverse, type Place, type Path, siblingsOf } from "./path.js";
import type { DrawState } from "./draw-state.js";

/**
 * How often a draw puts the zero of the sum inside the data, and how often just outside. The other draws are crossovers.
 * Each row has the shares for terms of opposite signs and of the same sign. Empirical: see `Method`.
 */
const zeroShares = {
  /** The sum may vanish. */
  free: { opposed: [0.85, 0.1], alike: [0.2, 0.1] },
  /** The same, and the term is a centre, which may be of either sign. */
  centre: { opposed: [0.85, 0.1], alike: [0.5, 0.15] },
  /** The sum is a divisor, or under a root or a logarithm. */
  restricted: { opposed: [0.1, 0.55], alike: [0.03, 0.17] },
  /** The same, but terms that are still to be drawn may lift it off 0. */
  partial: { opposed: [0.4, 0.55], alike: [0.2, 0.17] },
};
/** Those shares are divided by this for a width, as beside (x - x0)^2, where a zero is seldom meant. */
const widthDiscount = 3;
/** The least and the greatest distance of a zero outside the data, in units of their range. */
const outsideDistances = { free: [0.03, 2], restricted: [0.003, 10] } as const;
/** How often a crossover is measured from where a term is least, and not put at a random row. */
const fromMinimumShares = { width: 0.8, other: 0.35 };
/** How often a term that adds to the result is given the sign that cancels the others. */
const cancellingShares = { opposed: 0.7, alike: 0.3 };
/** How often b in a factor such as x - b is a root among the data. Far from the origin, no draw of its size would come near. */
const rootShare = 0.5;
/** Beside a constant: how often eta in 1 - eta is drawn from 0 to 1, and how often such a term is negative. */
const ratioShares = { fraction: 0.7, negative: 0.1 };
const costs = { fraction: 1.25, ratio: 2.25, additive: 0.75, offset: 0.5 };

/** What the nodes above a sum need of it. */
function constraintOn(sum: Place, known: KnownValues): "none" | "nonzero" | "positive" {
  let [divides, signless] = [false, false];
  for (let place = sum; place.parent; place = place.parent) {
    const { node } = place.parent;
    if (node.kind === "product") divides = divides !== isInverse(place);
    else if (node.kind === "power" && place.index === 0) {
      const n = known.constant(node.exponent);
      if (!Number.isInteger(n) && !signless) return "positive";
      divides = divides !== n < 0;
      signless ||= n % 2 === 0;
    } else if (node.kind !== "call") break;
    else if (node.name === "abs") signless = true;
    else if (node.name === "log") return signless ? "nonzero" : "positive";
    else if (node.name === "atan" || node.name === "tanh") return "none";
    else break;
  }
  return divides ? "nonzero" : "none";
}

/** Whether only sums and multiplications lie above a place. */
export function addsToResult(start: Place): boolean {
  for (let place = start; place.parent; place = place.parent) {
    const { node } = place.parent;
    if (node.kind === "call" && node.name === "if" && place.index > 0) continue;
    const { kind } = node;
    if (kind !== "sum" && (kind !== "product" || isInverse(place))) return false;
  }
  return true;
}

/** Whether a tree holds something like x - x0, and so may vanish among the data. */
function mayVanish(node: Expression, known: KnownValues): boolean {
  if (!known.varies(node)) return false;
  if (node.kind === "sum" || (node.kind === "call" && node.name === "log")) return true;
  return !(node.kind === "call" && node.name === "exp") && childrenOf(node).some((child) => mayVanish(child, known));
}

/** Neither side holds x, as in 1 - eta or ka - ke: all that can be said is that the two are comparable. */
function ratioMethod(path: Path, rest: Expression, known: KnownValues): Method {
  const others = known.compile(rest);
  const pure = !known.hasCoefficients(rest);
  const fraction = pure && isInverse(path.place) === known.constant(rest) > 0;
  return {
    kind: fraction ? "fraction" : "scale",
    cost: path.estimates + (fraction && isInverse(path.place) ? costs.fraction : costs.ratio),
    site: path.place.node,
    draw(state) {
      const ratio = fraction && state.chance(ratioShares.fraction) ? state.uniform() : state.factor(spreads.unknown);
      state.setTarget(state.here(others) * ratio, ratioShares.negative);
      return path.solve(state);
    },
  };
}

/** A term beside known terms. `rest` is their sum, and `sign` is -1 for a term that is subtracted. */
function crossingMethod(path: Path, rest: Expression, sign: number, known: KnownValues): Method {
  const sum = path.place.parent!;
  const [others, carrier] = [known.compile(rest), known.compile(path.carrier)];
  const column = known.columnOf(known.varies(path.carrier) ? path.carrier : rest);
  const unfinished = sum.node.kind === "sum" && !known.knows(siblingsOf(path.place));
  const constraint = sum.node.kind === "sum" ? constraintOn(sum, known) : "none";
  const isAdditive = sum.node.kind === "sum" && addsToResult(sum);
  const restTerms = rest.kind === "sum" ? childrenOf(rest) : [rest];
  const vanishing = mayVanish(path.carrier, known)
    ? carrier
    : restTerms.some((term) => mayVanish(term, known))
      ? others
      : undefined;
  const solve = (state: DrawState, ratio: number) => (
    state.setTarget(sign * ratio * state.here(others)),
    path.solve(state)
  );

  function zeroInside(state: DrawState): number {
    const row = state.misfitRow();
    const x = state.draw.x[column];
    state.moveTo(row);
    // Just off the row, where the model may be 0/0.
    state.point[column] +=
      (state.uniform() - 0.5) * (x[Math.min(row + 1, state.rows - 1)] - x[Math.max(row - 1, 0)]) * 0.5;
    return solve(state, -1);
  }

  function zeroOutside(state: DrawState): number {
    const [nearest, farthest] = outsideDistances[constraint === "none" ? "free" : "restricted"];
    const distance = state.logUniform(nearest, farthest);
    const high = state.chance(0.5);
    state.movePast(column, high, distance);
    if (constraint === "positive") {
      const scale = -state.here(others) / state.here(carrier);
      if (!(state.at(state.rows >> 1, others) + scale * state.here(carrier) > 0))
        state.movePast(column, !high, distance);
      else state.movePast(column, high, distance);
    }
    return solve(state, -1);
  }

  function crossover(state: DrawState): number {
    if (!state.chance(vanishing ? fromMinimumShares.width : fromMinimumShares.other)) {
      state.moveTo(state.anyRow());
      return solve(state, state.factor(spreads.crossover));
    }
    const x = state.draw.x[column];
    const fromTop = Math.abs(x[state.rowOfRank(column, 0)]) > Math.abs(x[state.rowOfRank(column, state.rows - 1)]);
    const beyond = state.moveAway(
      column,
      vanishing ? state.rankOfMinimum(column, vanishing) : fromTop ? state.rows - 1 : 0,
    );
    const carrierGrows = vanishing ? vanishing === carrier : known.varies(path.carrier);
    return solve(state, (carrierGrows ? 1 / beyond : beyond) * state.factor(spreads.width));
  }

  const centre = constraint === "none" && !known.varies(path.place.node) && !isAdditive;
  // In x - x0 - d the place is x0, and d is only an offset from it: people write them in that order.
  const earlier = childrenOf(sum.node).slice(0, path.place.index);
  const follows = centre && earlier.some((term) => !known.knows(term) && !known.varies(term));
  const shares =
    zeroShares[
      constraint !== "none" ? (unfinished ? "partial" : "restricted") : centre && !vanishing ? "centre" : "free"
    ];
  const x = flatten("sum", sum.node).find(({ node }) => node.kind === "name" && known.varies(node));
  return {
    opposesX: x && centre ? x.inverse !== sign < 0 : undefined,
    kind: centre ? "centre" : vanishing ? "width" : "scale",
    cost: path.estimates + (isAdditive ? costs.additive : follows ? costs.offset : 0),
    site: path.place.node,
    decisive: !isAdditive,
    draw(state) {
      const choice = state.uniform();
      // People write signs so that coefficients come out positive.
      const signs = sign * state.at(state.rows >> 2, carrier) * state.here(others) < 0 ? "opposed" : "alike";
      if (isAdditive) {
        if (x && !known.varies(path.place.node) && state.chance(rootShare)) return zeroInside(state);
        const ratio = (choice < cancellingShares[signs] ? -1 : 1) * state.factor(spreads.amplitude);
        return middleOfThree(() => (state.moveTo(state.anyRow()), solve(state, ratio)));
      }
      const discount = vanishing && signs === "alike" ? widthDiscount : 1;
      const [inside, outside] = [shares[signs][0] / discount, shares[signs][1] / discount];
      return choice < inside ? zeroInside(state) : choice < inside + outside ? zeroOutside(state) : crossover(state);
    },
  };
}

/** The method for a term of a sum, if something is known of the other terms. */
export function balanceMethod(path: Path, known: KnownValues): Method | undefined {
  const siblings = siblingsOf(path.place);
  const rest = known.estimate(siblings);
  if (!rest || known.constant(rest) === 0) return undefined;
  const isEstimated =
    !known.knows(siblings) && !(siblings.kind === "sum" && childrenOf(siblings).some((term) => known.knows(term)));
  const costed = { ...path, estimates: path.estimates + Number(isEstimated) };
  if (known.varies(rest) || known.varies(path.carrier))
    return crossingMethod(costed, rest, isInverse(path.place) ? -1 : 1, known);
  return ratioMethod(costed, rest, known);
}

/** The method for an argument of min or max: it equals another argument somewhere among the data. */
export function kinkMethod(path: Path, known: KnownValues): Method | undefined {
  const other = childrenOf(path.place.parent!.node).find((arg) => known.knows(arg) && known.constant(arg) !== 0);
  if (!other || !(known.varies(other) || known.varies(path.place.node))) return undefined;
  const value = known.compile(other);
  return {
    kind: "centre",
    cost: path.estimates,
    site: path.place.node,
    decisive: true,
    draw: (state) => (state.setTarget(state.at(state.anyRow(), value) * state.factor(spreads.kink)), path.solve(state)),
  };
}
