import { type FitOptions, type FitSummary, mapList, type Range, type Warning } from "@curvesmith/core";
import type { Estimator } from "../estimator/estimator.js";
import type { NoiseModel } from "../noise/noise-model.js";
import type { Minimum, Scatter, Termination } from "../solve/minimum.js";
import type { Deviance } from "../solve/objective.js";
import type { EvaluatorFactory } from "./evaluator.js";
import { frameOf } from "./frame.js";
import { lastResults } from "./last-result.js";
import type { Observations } from "./observations.js";
import {
  type ConstrainedModel,
  type Given,
  isGiven,
  type MapStage,
  type ParameterMap,
  parameterMap,
} from "./parameter-map.js";
import type { FitProblem } from "./problem.js";
import type { SolverSettings } from "./solver-settings.js";

/** Quicker ways to the same minimum of least squares, for large problems. */
export interface Shortcuts {
  /** What the descent works on. */
  objectiveOf(problem: FitProblem): Deviance;
  /** `undefined` where it does not apply. */
  solveLinear(problem: FitProblem): Minimum | undefined;
}

/** The parts that a fit is composed of. Solvers and inference ask these, and never read the options that chose them. */
export interface Parts {
  readonly noise: NoiseModel;
  readonly estimator: Estimator;
  readonly evaluator: EvaluatorFactory;
  /** Default: none. */
  readonly shortcuts?: Shortcuts | undefined;
  readonly mapStages: readonly MapStage[];
  /** The search for a start. `seed` holds the fixed values and any that the caller suggests, with `NaN` for the rest. */
  readonly findStart: (problem: FitProblem, seed: Float64Array, ranges: readonly Range[]) => Float64Array;
  /** Whether coefficients that change no row are held all the same, by jumps between rows. Default: they are not. */
  readonly placesJumps?: ((problem: FitProblem, p: Float64Array, indices: readonly number[]) => boolean) | undefined;
}

/** A checked request. There are at least as many rows as coefficients that are not fixed. */
export interface Task extends ConstrainedModel, Parts {
  readonly rows: Observations;
  /** The range of each predictor over `rows`. */
  readonly ranges: readonly Range[];
  readonly start: Given;

  /** `"if-lost"` follows the caller's full start, and searches only if that explains none of the data. */
  readonly search: boolean | "if-lost";

  /** Whether the estimate was made from a smoothed y, and so is not the minimum on `rows`. */
  readonly wasSmoothed?: boolean;
  /** Whether it follows an earlier estimate from a start of ours, so that terms keep their order and no other start is tried. */
  readonly isRefit?: boolean;
  /** Whether nobody will read the warnings, some of which cost further fits. */
  readonly skipsWarnings?: boolean;
  readonly solver: SolverSettings;
  readonly onIteration?: FitOptions["onIteration"];
}

const lastMap = /* @__PURE__ */ lastResults<ParameterMap>();

/** The parameter map of a task. Series with one plan and one range of x share it. */
export function mapOf(task: Task): ParameterMap {
  const { model, lower, upper, fixed, ties, points, mapStages, ranges } = task;
  const key: unknown[] = [lower, upper, fixed, ties, points, mapStages];
  for (const range of ranges) key.push(range[0], range[1]);
  return lastMap(model, key, () =>
    parameterMap(
      task,
      frameOf(
        task,
        mapList(ranges, ([min, max]) => [min, max]),
      ),
      mapStages,
    ),
  );
}

/** The caller's start, with the fixed values and what the ties make of both. */
export function startOf({ start, fixed, ties }: Task): Given {
  if (!start || !(fixed || ties)) return start;
  const values = Float64Array.from(start, (value, j) => (isGiven(fixed, j) ? fixed[j] : value));
  for (const { tied, value } of ties ?? []) values[tied] = value(values);
  return Array.from(values);
}

/** A task in the working coefficients of a map. */
export function workingProblem(
  { rows, noise, evaluator, solver }: Task,
  { functions, lower, upper }: ParameterMap,
): FitProblem {
  return { functions, rows, noise, evaluator, solver, lower, upper };
}

/** Whether a coefficient was estimated, fixed, ended on a bound, or follows the others through the parameter map. */
export type Status = "free" | "fixed" | "bound" | "dependent";

/** Whether a coefficient of this status has a standard error. */
export function isEstimated(status: Status): boolean {
  return status === "free" || status === "dependent";
}

/** p: the count of free coefficients. */
export function freeCount(statuses: readonly Status[]): number {
  let count = 0;
  for (const status of statuses) if (status === "free") count++;
  return count;
}

/** The answer to a `Task`: all that a `Fit` is made from. */
export interface Estimate extends Termination, Scatter, Pick<FitSummary, "isOrthogonal" | "isGlobal" | "ownDeviation"> {
  readonly map: ParameterMap;
  /** The coefficients of `map.functions`. Evaluate with these. */
  readonly working: Float64Array;
  /** The model's own coefficients. */
  readonly coefficients: Float64Array;
  readonly status: readonly Status[];
  /**
   * F, count by count and row by row, with F F' = inverse(J'WJ) in the working coefficients. Directions that a bound
   * or a constraint forbids, or that the data do not determine, are left out. So the variance of the curve is
   * s2 |F'g|² and the leverage of a row is w |F'g|², g being the gradient in the working coefficients.
   */
  readonly factor: Float64Array;
  /** Indices of the model's coefficients that the data do not determine. Their standard errors are infinite. */
  readonly undetermined: readonly number[];
  /** Other values of the model's own coefficients that give the same curve. Default: none. */
  readonly alternatives?: readonly Float64Array[] | undefined;
  /** As `Minimum.cost`. */
  readonly cost: number;
  /** After an orthogonal regression, 1/(vy + vx slope²): what the errors in x and y amount to in y alone. */
  readonly weights?: Float64Array;
  /** `not-converged`, `at-bound`, `redundant`, `pole` and `unrepresentable`. */
  readonly warnings: readonly Warning[];
}
