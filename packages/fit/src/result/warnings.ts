import {
  createProblem,
  leastNormal,
  mention,
  type Model,
  type Phrase,
  phrase,
  type Warning,
  type WarningCode,
} from "@curvesmith/core";
import type { NeedlessTerms } from "../inference/needless-terms.js";
import { publicJacobian } from "../problem/change.js";
import { isLinear } from "../problem/problem.js";
import { isReduced } from "../problem/reduced-map.js";
import type { Estimate, Task } from "../problem/task.js";
import type { CovarianceFactor } from "../solve/covariance.js";
import { isExact, type Minimum } from "../solve/minimum.js";

/** Coefficients of a nonlinear model on which the data set no limit, though the Jacobian may have full rank. */
export interface Unbounded extends NeedlessTerms {
  /** Those for which far greater values fit as well. */
  readonly runaway: readonly number[];
  /** Centres among the data whose standard error exceeds the whole range of x, as for a peak that rests on one row. */
  readonly unlocated: readonly number[];
}

/** A finished fit, as it is checked. */
export interface Outcome extends Pick<Estimate, "map" | "status" | "coefficients" | "undetermined"> {
  readonly task: Task;
  readonly minimum: Minimum;
  readonly covariance: CovarianceFactor;
  readonly unbounded: Unbounded | undefined;
}

const mostPolesNamed = 5;

function inWords(items: readonly string[]): string {
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} and ${items.at(-1)}`;
}

const brief = (value: number, digits = 4) => {
  const rounded = Number(value.toPrecision(digits));
  return Math.abs(rounded) >= 10 ** Math.max(digits, 6) ? rounded.toExponential() : String(rounded);
};

/** A warning about some of a model's coefficients. `word` gets their names in prose, and "it" or "them". */
export function warningAbout(
  code: WarningCode,
  model: Model,
  indices: readonly number[],
  word: (names: string, it: string) => string | Phrase,
): Warning[] {
  if (indices.length === 0) return [];
  const coefficients = indices.map((j) => model.coefficients[j]);
  return [createProblem(code, word(inWords(coefficients), indices.length > 1 ? "them" : "it"), { coefficients })];
}

/** The advice to let the search run, where the caller's start kept it from running. */
function orWithoutStart({ task, minimum }: Outcome): Phrase {
  const wasFollowed = !task.search && !task.isRefit && !isLinear(minimum.objective.problem);
  return wasFollowed ? phrase`, or leave the ${mention.option("start")} values out` : [];
}

function notConverged(outcome: Outcome): Warning[] {
  const { exitflag, message, iterations } = outcome.minimum.termination;
  if (exitflag > 0) return [];
  const { maxIter = Infinity, maxFunEvals } = outcome.task.solver;
  const limit = mention.option(maxFunEvals !== undefined && iterations < maxIter ? "maxFunEvals" : "maxIter");
  const otherwise = phrase`bound or fix a coefficient, or try a simpler model${orWithoutStart(outcome)}`;
  const advice =
    exitflag === 0
      ? phrase` Raise ${limit}, ${otherwise}.`
      : exitflag === -2
        ? phrase` Exclude any row where the model jumps or is infinite, as x^b is at x = 0 for b < 0. Otherwise ${otherwise}.`
        : "";
  return [
    createProblem(
      "not-converged",
      phrase`The fit did not converge. ${message} This is the best point so far.${advice}`,
    ),
  ];
}

function atBound(outcome: Outcome): Warning[] {
  const { task, map, minimum, status } = outcome;
  // Among many exact fits, rounding decides whether the solver ends at one on a bound.
  if (!status.includes("bound") || (isExact(minimum) && redundant(outcome).length > 0)) return [];
  const [{ model }, { p }] = [task, minimum];
  const held = [...status.keys()].filter((j) => status[j] === "bound");
  const places = held.map(
    (j) => `${model.coefficients[j]} at its ${p[j] === map.lower[j] ? "lower" : "upper"} bound ${p[j]}`,
  );
  return warningAbout(
    "at-bound",
    model,
    held,
    () =>
      `The fit ended with ${inWords(places)}. A coefficient on a bound has no interval, and the others' intervals take it as fixed. Widen the bound if the data should decide.`,
  );
}

function redundant(outcome: Outcome): Warning[] {
  const { task, covariance, unbounded, minimum } = outcome;
  const { runaway = [], unlocated = [], amplitudes = [], idle = [] } = unbounded ?? {};
  if (outcome.undetermined.length + runaway.length + unlocated.length + idle.length === 0) return [];
  const undetermined = outcome.undetermined.filter((j) => !idle.includes(j) && !amplitudes.includes(j));
  const zeroed = inWords(amplitudes.map((j) => `${task.model.coefficients[j]} = 0`));
  const vanished = undetermined.filter((j) => !(covariance.norms[covariance.free.indexOf(j)] > 0));
  const collinear = undetermined.filter((j) => !vanished.includes(j) && !runaway.includes(j));
  const areLocated = vanished.length > 0 && task.placesJumps?.(minimum.objective.problem, minimum.p, vanished);
  const unused = [
    ...(areLocated ? [] : vanished),
    ...(runaway.length + undetermined.length + idle.length === 0 ? unlocated : []),
    ...(collinear.length === 1 ? collinear : []),
  ].sort((a, b) => a - b);
  const otherwise = orWithoutStart(outcome);
  return [
    ...warningAbout(
      "redundant",
      task.model,
      idle,
      (names, it) =>
        phrase`The data do not determine ${names}: the fit is as good with ${zeroed}, and the curve then does not depend on ${it}. Use a model with fewer terms${otherwise}.`,
    ),
    ...warningAbout(
      "redundant",
      task.model,
      runaway,
      (names, it) =>
        phrase`${names} ran off towards infinity: far greater values fit just as well, so the data set no limit on ${it}. Try a simpler model, fix or bound ${it}, or measure over a wider range of x${otherwise}.`,
    ),
    ...warningAbout(
      "redundant",
      task.model,
      collinear.length > 1 ? collinear : [],
      (names) =>
        phrase`The data cannot tell ${names} apart: a change in one is undone by the other${collinear.length > 2 ? "s" : ""}, so their values mean nothing alone. Fix one of them, or use a model with fewer coefficients${otherwise}.`,
    ),
    ...warningAbout(
      "redundant",
      task.model,
      unused,
      (names, it) =>
        phrase`The data do not determine ${names}: a small change makes no difference at these rows, as when a term has vanished, or a peak lies between rows. Fix ${it}, or use a model without ${it}${otherwise}.`,
    ),
  ];
}

function pole({ task, map, minimum }: Outcome): Warning[] {
  const poles = map.functions.poles?.(minimum.p, task.ranges);
  if (!poles?.length) return [];
  const [min, max] = task.ranges[0];
  const digits = Math.min(15, 4 + Math.max(0, Math.floor(Math.log10(Math.abs(max) / (max - min)) || 0)));
  const places = inWords(poles.slice(0, mostPolesNamed).map((x) => brief(x, digits)));
  const message = `The curve has ${poles.length > 1 ? "poles" : "a pole"} among the data: it is infinite at ${task.model.independent[0]} = ${places}. Unless you expect that, do not trust it near there, and try a lower order or another model.`;
  return [createProblem("pole", message)];
}

function unrepresentable({ task, map: solved, minimum, coefficients }: Outcome): Warning[] {
  const [map, p] = isReduced(solved) ? [solved.base, solved.toBase(minimum.p)] : [solved, minimum.p];
  if (!map.change) return [];
  const lost: number[] = [];
  for (let j = 0; j < p.length; j++) {
    // A true zero, which comes of cancellation, moves when the working coefficient does.
    const hasUnderflowed =
      Math.abs(coefficients[j]) < leastNormal &&
      p[j] !== 0 &&
      Math.abs(publicJacobian(map, p)[j * p.length + j] * p[j]) < leastNormal &&
      !map.dependent.includes(j);
    if (hasUnderflowed || !Number.isFinite(coefficients[j])) lost.push(j);
  }
  return warningAbout(
    "unrepresentable",
    task.model,
    lost,
    (names) =>
      `In these units ${names} ${lost.length > 1 ? "are" : "is"} too large or too small to be written as a number. The curve itself is right. To get every coefficient, measure x from a nearer origin, or in other units.`,
  );
}

/** The warning for a nonlinear fit whose residuals hold structure far above their noise. */
export function residualStructure({ search }: Task): Warning {
  const advice =
    search === true
      ? phrase`Try another model, or give ${mention.option("start")} values or bounds`
      : phrase`Try another model, or leave the ${mention.option("start")} values out`;
  return createProblem(
    "residual-structure",
    phrase`The residuals hold structure far above the noise that neighbouring rows show. Either the model does not suit the data, or this is not its best fit. ${advice}.`,
  );
}

const checks = [notConverged, atBound, redundant, pole, unrepresentable];

/** Every reason not to trust a fit. */
export function warningsOf(outcome: Outcome): Warning[] {
  const warnings: Warning[] = [];
  for (const check of checks) for (const warning of check(outcome)) warnings.push(warning);
  return warnings;
}
