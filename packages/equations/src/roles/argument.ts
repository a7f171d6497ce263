// The argument of a function is a pure number, and so is an exponent. The function has its structure where its
// argument is near 1, or changes by about 1.
import type { Expression } from "@curvesmith/core";
import type { Scalar } from "../compile/scalar.js";
import { call, chain, childrenOf, flatten } from "../syntax/expression.js";
import { printExpression } from "../syntax/print.js";
import { addsToResult } from "./balance.js";
import type { KnownValues } from "./known-values.js";
import { type Method, spreads } from "./method.js";
import type { Place, Path } from "./path.js";
import type { DrawState } from "./draw-state.js";

// These tables are empirical: see `Method`.
/** How often a coefficient is drawn negative. */
const negativeShares = {
  decay: 0.12,
  growth: 0.4,
  rate: 0.2,
  chirp: 0.35,
  besidePhase: 0.3,
  besideWave: 0.2,
  depth: 0.25,
  bounded: 0.2,
  argument: 0.4,
  bareExponent: 0.2,
  exponent: 0.25,
};
/** How often a draw takes each of its alternatives. */
const shares = {
  /** A rate from the change of its argument, and not from its value. */
  change: 0.8,
  /** A chirp from its count of cycles. */
  chirp: 0.4,
  /** A frequency that ignores the spectrum: when its carrier has coefficients, for a plain wave, and otherwise. */
  blind: { changing: 0.8, plain: 0.1, other: 0.3 },
  /** Half of a spectral peak, for a wave that is squared or rectified. */
  halved: 0.6,
  /** A coefficient within an exponent that is itself near 1, and an exponent that is scaled to the range of x. */
  nearOne: 0.45,
  steep: 0.15,
};
/** Where a uniform draw turns from a spectral peak to a combination of two peaks, and between the combinations. */
const thresholds = { sidebands: 0.5, halfSidebands: 0.85, beat: 0.45, halfBeat: 0.6, sumOfPeaks: 0.8 };
/** The median size of an argument where its function bends, and that of an exponent. */
const typical = { argument: 1.5, exponent: 1.2 };
const costs = {
  frequency: -0.5,
  steadyArgument: 2,
  logOfX: 0.5,
  level: 1.25,
  argument: 0.25,
  powerOfX: -0.25,
  steadyPower: 1.5,
};

const positiveArguments = ["log", "acosh", "gamma", "lgamma", "beta", "gammainc", "expint", "lambertw", "besselk"];

function isWave(node: Expression): boolean {
  return node.kind === "call" && ["sin", "cos", "tan"].includes(node.name);
}

/** Asks for a change of about 1 between where the carrier is smallest and a log-uniform distance from there. */
function targetChange(
  state: DrawState,
  carrier: Scalar,
  column: number,
  negativeShare: number,
  fromZero = false,
): void {
  const rank = state.rankOfMinimum(column, carrier);
  const least = fromZero ? 0 : state.at(state.rowOfRank(column, rank), carrier);
  const beyond = state.moveAway(column, rank);
  const value = state.here(carrier);
  state.setTarget(value / (value - least) / beyond, negativeShare);
}

/** A factor of the argument of exp, tanh, erf and the like: a rate or a width. */
function rateMethod(path: Path, name: string, known: KnownValues): Method {
  const carrier = known.compile(path.carrier);
  const column = known.columnOf(path.carrier);
  return {
    kind: path.reciprocal ? "width" : "rate",
    cost: path.estimates,
    site: path.term,
    decisive: true,
    draw(state) {
      const decays = state.at(0, carrier) <= 0 && state.at(state.rows - 1, carrier) <= 0;
      const negativeShare = negativeShares[name !== "exp" ? "rate" : decays ? "decay" : "growth"];
      if (state.chance(shares.change))
        targetChange(state, carrier, column, negativeShare, name !== "exp" && state.chance(0.5));
      else {
        state.moveTo(state.anyRow());
        state.setTarget(typical.argument * state.factor(spreads.argument), negativeShare);
      }
      return path.solve(state, true);
    },
  };
}

/** What is left of a carrier without the factors and offsets that are the same in every row. */
function shapeOf(node: Expression, known: KnownValues): Expression {
  if (node.kind !== "sum" && node.kind !== "product") return node;
  const varying = flatten(node.kind, node).filter((item) => known.varies(item.node));
  const single = varying.length === 1 && (node.kind === "sum" || !varying[0].inverse);
  return single ? shapeOf(varying[0].node, known) : chain(node.kind, varying);
}

function hasWave(node: Expression, known: KnownValues): boolean {
  return known.varies(node) && (isWave(node) || childrenOf(node).some((child) => hasWave(child, known)));
}

/** The waves that multiply one another in the term that holds a path. */
function wavesInTerm(path: Path, known: KnownValues): number {
  let top = path.place;
  while (top.parent && (top.parent.node.kind !== "sum" || top.parent.parent)) top = top.parent;
  return flatten("product", top.node).filter((item) => hasWave(item.node, known)).length;
}

/** Whether a place lies within the angle of a wave. */
function isInWave(place: Place): boolean {
  return place.parent !== undefined && (isWave(place.parent.node) || isInWave(place.parent));
}

/** A factor of the argument of sin or cos: a frequency or a period, mostly from the spectrum. */
function frequencyMethod(path: Path, known: KnownValues): Method {
  const wave = path.place.parent!;
  const shape = shapeOf(path.carrier, known);
  const [carrier, shapeValue] = [known.compile(path.carrier), known.compile(shape)];
  const column = known.columnOf(path.carrier);
  // A shape that changes with other coefficients would need a new spectrum in every trial.
  const changes = known.hasCoefficients(shape);
  const plainWave = addsToResult(wave);
  const beats = wavesInTerm(path, known) > 1;
  const modulates = isInWave(wave);
  // With another moving term in the angle, as in a chirp or a plane wave, the spectrum says little and the sign matters.
  const isChirp =
    flatten("sum", path.place.node).filter(({ node }) => known.varies(node) && !hasWave(node, known)).length > 1;
  let key: string | undefined;

  function spectralPeak(state: DrawState): number {
    key ??= printExpression(shape);
    let values = shape.kind === "name" ? state.draw.x[column] : state.carriers.get(key);
    if (!values || changes) {
      values = state.draw.y.map((_, row) => state.at(row, shapeValue));
      if (!values.every(Number.isFinite)) return NaN;
      state.carriers.set(key, values);
    }
    return state.choose(() => state.draw.frequency(values));
  }

  /** A peak that is not the one at `w` again, if one is soon found. */
  function otherPeak(state: DrawState, w: number): number {
    const [first, last] = [0, state.rows - 1].map((rank) => state.at(state.rowOfRank(column, rank), shapeValue));
    let other = w;
    for (let k = 0; k < 4 && Math.abs((other - w) * (last - first)) < 2 * Math.PI; k++) other = spectralPeak(state);
    return other;
  }

  return {
    kind: path.reciprocal ? "period" : "frequency",
    cost: path.estimates + costs.frequency,
    site: path.term,
    decisive: true,
    draw(state) {
      if (isChirp && state.chance(shares.chirp)) {
        const change = state.logUniform(2, Math.max(10, state.rows / 3));
        const start = state.at(state.rowOfRank(column, 0), carrier);
        const end = state.at(state.rowOfRank(column, state.rows - 1), carrier);
        state.setTarget((change * end) / (end - start), negativeShares.chirp);
        return path.solve(state, true);
      }
      const choice = state.uniform();
      if (choice < shares.blind[changes ? "changing" : plainWave && !beats ? "plain" : "other"]) {
        targetChange(
          state,
          carrier,
          column,
          wave.node.kind === "call" && path.term !== path.place.node ? negativeShares.besidePhase : 0,
        );
        return path.solve(state, true);
      }
      let w = spectralPeak(state);
      // A product of two waves shows their sum and difference, and a square or a size shows twice its frequency.
      // A wave within another's angle shows as the spacing of sidebands.
      if (modulates && choice > thresholds.sidebands)
        w = Math.abs(w - otherPeak(state, w)) / (choice > thresholds.halfSidebands ? 2 : 1);
      else if (beats && choice > thresholds.beat)
        w =
          Math.abs(w + (choice > thresholds.sumOfPeaks ? 1 : -1) * otherPeak(state, w)) /
          (choice > thresholds.halfBeat ? 2 : 1);
      else if (!plainWave && state.chance(shares.halved)) w /= 2;
      const start = state.at(state.rowOfRank(column, 0), carrier);
      const shapeStart = state.here(shapeValue);
      const end = state.at(state.rowOfRank(column, Math.floor((0.6 + 0.4 * state.uniform()) * state.rows)), carrier);
      state.setTarget(
        (w * (state.here(shapeValue) - shapeStart) * end) / (end - start),
        isChirp ? negativeShares.besideWave : 0,
      );
      return path.solve(state, true);
    },
  };
}

/** A factor of a wave within an angle: a depth of modulation, which swings the angle by a radian or two. */
function depthMethod(path: Path, known: KnownValues): Method {
  const carrier = known.compile(path.carrier);
  return {
    kind: "scale",
    cost: path.estimates,
    site: path.term,
    decisive: true,
    draw(state) {
      const largest = Math.max(...state.sampleRows.map((row) => Math.abs(state.at(row, carrier))));
      state.setTarget(
        (typical.argument * state.factor(spreads.depth) * state.here(carrier)) / largest,
        negativeShares.depth,
      );
      return path.solve(state, true);
    },
  };
}

/** The argument as a whole takes a value at some row. */
function valueMethod(path: Path, name: string, known: KnownValues): Method {
  const wave = isWave(path.place.parent!.node);
  const varies = known.varies(path.place.node);
  const carrier = known.compile(path.carrier);
  const column = known.columnOf(path.carrier);
  const bounded = ["asin", "acos", "atanh", "erfinv"].includes(name);
  // A level inside exp or log, as in exp(a + b*x), is better set from above if that can be done.
  const level = name === "exp" || name === "log";
  const logOfX = name === "log" && column >= 0;
  return {
    kind: wave ? "phase" : "scale",
    cost:
      path.estimates +
      (wave ? 0 : costs[!varies ? "steadyArgument" : logOfX ? "logOfX" : level ? "level" : "argument"]),
    site: path.term,
    decisive: wave,
    draw(state) {
      state.moveTo(logOfX ? state.misfitRow() : state.anyRow());
      if (wave) state.setTarget(Math.PI * (2 * state.uniform() - 1));
      else if (bounded) {
        const largest = Math.max(...state.sampleRows.map((row) => Math.abs(state.at(row, carrier))));
        state.setTarget((state.uniform() * state.here(carrier)) / largest, negativeShares.bounded);
      } else if (positiveArguments.includes(name))
        state.setTarget(state.factor(logOfX ? spreads.logOfX : spreads.unknown) + Number(name === "acosh"));
      else state.setTarget(state.factor(spreads.argument), negativeShares.argument);
      return path.solve(state, wave);
    },
  };
}

/** The method for a coefficient in the argument of a function. */
export function argumentMethod(path: Path, name: string, known: KnownValues): Method | undefined {
  if (name === "abs" || name === "sign") return undefined;
  const stretches = path.scales && !path.shifts && known.varies(path.carrier);
  if (stretches && isWave(path.place.parent!.node))
    return hasWave(path.carrier, known) ? depthMethod(path, known) : frequencyMethod(path, known);
  if (stretches && !["log", "asin", "acos", "atanh", "acosh", "erfinv"].includes(name))
    return rateMethod(path, name, known);
  return valueMethod(path, name, known);
}

/** The method for a coefficient in an exponent that is free of x. */
export function exponentMethod(path: Path, base: Expression, known: KnownValues): Method {
  const logarithm = known.knows(base) && known.varies(base) && known.compile(call("log", call("abs", base)));
  const bare = path.place.node.kind === "name";
  return {
    kind: "exponent",
    cost: path.estimates + (known.varies(base) ? costs.powerOfX : costs.steadyPower),
    site: path.place.node,
    decisive: known.varies(base),
    draw(state) {
      const choice = state.uniform();
      let size = typical.exponent * state.factor(spreads.exponent);
      if (!bare && choice < shares.nearOne) return size / typical.argument;
      // Over a narrow range of x, only a large exponent bends the curve.
      if (logarithm && choice > 1 - shares.steep)
        size *= 2 / Math.abs(state.at(0, logarithm) - state.at(state.rows - 1, logarithm));
      state.setTarget(size, bare ? negativeShares.bareExponent : negativeShares.exponent);
      return path.solve(state);
    },
  };
}
