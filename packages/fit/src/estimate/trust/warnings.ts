import type { Warning } from "@curvesmith/core";
import { dot } from "@curvesmith/numerics";
import { publicJacobian, type Uncertainty } from "../covariance.js";
import { magnitudeOf, type Objective } from "../local/objective.js";
import type { Solution } from "../local/solution.js";
import { isLinear, type Problem } from "../problem.js";
import { kindOf } from "../search/sampler.js";
import type { Ending, Task, WorkingForm } from "../types.js";
import { runawayCoefficients } from "./runaway.js";

/** A finished fit, as it is judged. */
export interface Outcome {
  readonly task: Task;
  readonly form: WorkingForm;
  readonly problem: Problem;
  readonly solution: Pick<Solution, "p" | "sse" | "ending"> & {
    readonly objective?: Objective;
    readonly robustScale?: number;
  };
  readonly uncertainty: Uncertainty;
  /** The model's own coefficients. */
  readonly coefficients: Float64Array;
}

function inWords(items: readonly string[]): string {
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} and ${items.at(-1)}`;
}

const short = (value: number, digits = 4) => {
  const rounded = Number(value.toPrecision(digits));
  return Math.abs(rounded) >= 10 ** Math.max(digits, 6) ? rounded.toExponential() : String(rounded);
};

function notConverged({ exitflag, message }: Ending, { search }: Task): Warning {
  const otherwise = search ? "bound or fix a coefficient, or try a simpler model" : "leave the start values out";
  const advice =
    exitflag === 0
      ? ` Allow more iterations, or ${otherwise}.`
      : exitflag === -2
        ? ` Exclude any row where the model jumps or is infinite, as x^b is at x = 0 for b < 0, or ${otherwise}.`
        : "";
  return {
    code: "not-converged",
    message: `The fit did not converge. ${message} This is the best point so far.${advice}`,
  };
}

function atBound({ task, problem, solution: { p }, uncertainty }: Outcome): Warning {
  const held = task.model.coefficients.flatMap((name, j) =>
    uncertainty.status[j] === "bound"
      ? [`${name} at its ${p[j] === problem.lower[j] ? "lower" : "upper"} bound ${p[j]}`]
      : [],
  );
  return {
    code: "at-bound",
    message: `The fit ended with ${inWords(held)}. A coefficient on a bound has no interval, and the others' intervals take it as fixed. Widen the bound if the data should decide.`,
  };
}

/** The free positions (indices into `free`) that take part in a change which leaves the curve as it is. */
function takingPart(direction: Float64Array): number[] {
  return [...direction.keys()].filter((i) => Math.abs(direction[i]) > 1e-4);
}

/** The model's own coefficients that change along some null direction. */
function undeterminedCoefficients({ form, solution, uncertainty }: Outcome): number[] {
  const { free, norms, nullDirections } = uncertainty;
  const count = solution.p.length;
  const map = publicJacobian(form, solution.p);
  return free.filter((row) =>
    nullDirections.some((direction) => {
      let change = 0;
      let size = 0;
      for (const i of takingPart(direction)) {
        const term = (map[row * count + free[i]] * direction[i]) / (norms[i] || 1);
        change += term;
        size += Math.abs(term);
      }
      return size > 0 && !(Math.abs(change) <= 1e-4 * size && size < Infinity);
    }),
  );
}

/** The variance of the noise, and never less than that of rounding. */
function noiseVariance({ task, solution: { sse, objective, robustScale }, uncertainty }: Outcome): number {
  const rows = task.rows.y.length;
  const scatter = task.knownVariance
    ? 1
    : robustScale
      ? robustScale ** 2
      : sse / Math.max(1, rows - uncertainty.free.length);
  return scatter + (1e-12 * (objective?.magnitude ?? magnitudeOf(task.rows))) ** 2 / rows;
}

/** Centres among the data whose standard error exceeds the whole range of x, as for a peak that rests on one row. */
function unlocated(
  { task, form, solution: { p }, uncertainty: { free, factor } }: Outcome,
  variance: number,
): number[] {
  const [[min, max], ...others] = task.ranges;
  return free.filter((j) => {
    if (others.length > 0 || kindOf(form.functions, j) !== "centre" || !(p[j] > min && p[j] < max)) return false;
    const row = factor.subarray(j * p.length, (j + 1) * p.length);
    return dot(row, row) * variance > (max - min) ** 2;
  });
}

function redundancy(outcome: Outcome, warnings: Warning[]): number[] {
  const { task, problem, solution, uncertainty } = outcome;
  const { free, norms, nullDirections } = uncertainty;
  const names = (indices: readonly number[]) => inWords(indices.map((j) => task.model.coefficients[j]));
  const undetermined = nullDirections.length > 0 ? undeterminedCoefficients(outcome) : [];
  const idle = undetermined.filter((j) => !(norms[free.indexOf(j)] > 0));
  const otherwise = task.search || isLinear(problem) ? "" : ", or leave the start values out";
  const add = (message: string) => warnings.push({ code: "redundant", message });

  const canRunOff = !isLinear(problem) && solution.ending.exitflag !== -1;
  const variance = canRunOff ? noiseVariance(outcome) : 0;
  const runaway = canRunOff ? runawayCoefficients(problem, solution.p, uncertainty, variance) : [];
  const alike = undetermined.filter((j) => !idle.includes(j) && !runaway.includes(j));

  if (runaway.length > 0) {
    const it = runaway.length > 1 ? "them" : "it";
    add(
      `${names(runaway)} ran off towards infinity: far greater values fit just as well, so the data set no limit on ${it}. Try a simpler model, fix or bound ${it}, or measure over a wider range of x${otherwise}.`,
    );
  }
  if (alike.length > 1) {
    add(
      `The data cannot tell ${names(alike)} apart: a change in one is undone by the other${alike.length > 2 ? "s" : ""}, so their values mean nothing alone. Fix one of them, or use a model with fewer coefficients${otherwise}.`,
    );
  }
  const lost = canRunOff && runaway.length + undetermined.length === 0 ? unlocated(outcome, variance) : [];
  const unused = [...idle, ...lost, ...(alike.length === 1 ? alike : [])].sort((a, b) => a - b);
  if (unused.length > 0) {
    const it = unused.length > 1 ? "them" : "it";
    add(
      `The data do not determine ${names(unused)}: a small change makes no difference at these rows, as when a term has vanished, or a peak or a jump lies between rows. Fix ${it}, or use a model without ${it}${otherwise}.`,
    );
  }
  return undetermined;
}

function pole({ task, form, solution }: Outcome): Warning | undefined {
  const poles = form.functions.poles?.(solution.p, task.ranges);
  if (!poles?.length) return undefined;
  const [min, max] = task.ranges[0];
  const digits = Math.min(15, 4 + Math.max(0, Math.floor(Math.log10(Math.abs(max) / (max - min)) || 0)));
  const places = inWords(poles.slice(0, 5).map((x) => short(x, digits)));
  return {
    code: "pole",
    message: `The curve has ${poles.length > 1 ? "poles" : "a pole"} among the data: it is infinite at ${task.model.independent[0]} = ${places}. Unless you expect that, do not trust it near there, and try a lower order or another model.`,
  };
}

function unrepresentable({ task, form, solution: { p }, coefficients }: Outcome): Warning | undefined {
  if (!form.centred) return undefined;
  const isOutOfRange = (j: number) =>
    !Number.isFinite(coefficients[j]) || (Math.abs(coefficients[j]) < 2.3e-308 && p[j] !== 0 && hasUnderflowed(j));
  // A true zero, which comes of cancellation, moves when the working coefficient does.
  const hasUnderflowed = (j: number) => Math.abs(publicJacobian(form, p)[j * p.length + j] * p[j]) < 2.3e-308;
  const lost = task.model.coefficients.filter((_, j) => isOutOfRange(j));
  if (lost.length === 0) return undefined;
  return {
    code: "unrepresentable",
    message: `In these units ${inWords(lost)} ${lost.length > 1 ? "are" : "is"} too large or too small to be written as a number. The curve itself is right. To get every coefficient, measure x from a nearer origin, or use normalize.`,
  };
}

/** Every reason not to trust a fit, and the coefficients that the data do not determine at all. */
export function judge(outcome: Outcome): { warnings: Warning[]; undetermined: number[] } {
  const warnings: Warning[] = [];
  const { ending } = outcome.solution;
  if (ending.exitflag <= 0) warnings.push(notConverged(ending, outcome.task));
  if (outcome.uncertainty.status.includes("bound")) warnings.push(atBound(outcome));
  const undetermined = redundancy(outcome, warnings);
  for (const warning of [pole(outcome), unrepresentable(outcome)]) if (warning) warnings.push(warning);
  return { warnings, undetermined };
}
