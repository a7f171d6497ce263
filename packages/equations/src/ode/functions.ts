import type { Columns, ModelFunctions } from "@curvesmith/core";
import type { PointFunction } from "../compile/point.js";
import type { CompiledResponse, CompiledSystem } from "./compile.js";
import { type Accuracy, Trajectory } from "./trajectory.js";

/** The functions of a model that is solved for, and the time that they have spent, as `Stepper.cost` counts it. */
export type SolvedFunctions = ModelFunctions &
  Required<Pick<ModelFunctions, "evaluateWithJacobian" | "linear">> & { readonly work: () => number };

/** A system's responses as a model. Where there are several, the second predictor is the index of each row's. */
export function solvedFunctions(
  system: CompiledSystem,
  coefficients: readonly string[],
  linear: readonly string[],
  accuracy: Accuracy,
): SolvedFunctions {
  const trajectories: (Trajectory | undefined)[] = [];
  const point = new Float64Array(system.size * (1 + system.active.length));
  const results = new Float64Array(2 + coefficients.length);
  let rowWork = 0;

  function trajectoryFor(p: Float64Array, direction: 1 | -1, hasSensitivities: boolean): Trajectory {
    const index = (hasSensitivities ? 2 : 0) + (direction > 0 ? 0 : 1);
    const trajectory = (trajectories[index] ??= new Trajectory(system, accuracy, direction, hasSensitivities));
    trajectory.setCoefficients(p);
    return trajectory;
  }

  /** Writes the results of one of each response's functions to `columns`, from result number `first`. */
  function tabulate(kind: keyof CompiledResponse, [x, which]: Columns, p: Float64Array, columns: Columns, first = 0) {
    const hasSensitivities = kind === "withSensitivities";
    const functions: PointFunction[] = system.responses.map((response) => response[kind]());
    let forward: Trajectory | undefined;
    let backward: Trajectory | undefined;
    for (let i = 0; i < x.length; i++) {
      const distance = x[i] - system.origin;
      const trajectory =
        distance < 0
          ? (backward ??= trajectoryFor(p, -1, hasSensitivities))
          : (forward ??= trajectoryFor(p, 1, hasSensitivities));
      const response = functions[which ? Math.round(which[i]) : 0];
      if (response && trajectory.at(Math.abs(distance), point)) response(x[i], point, p, results);
      else results.fill(NaN);
      for (let k = 0; k < columns.length; k++) columns[k][i] = results[first + k];
    }
    rowWork += 300 + x.length * (4 + (hasSensitivities ? point.length : system.size));
  }

  return {
    coefficients,
    linear,
    evaluate: (x, p, out) => tabulate("values", x, p, [out]),
    evaluateWithJacobian: (x, p, out, columns) => tabulate("withSensitivities", x, p, [out, ...columns]),
    basis(x, p, offset, columns) {
      const zeroed = p.map((value, j) => (linear.includes(coefficients[j]) ? 0 : value));
      tabulate("basis", x, zeroed, [offset, ...columns]);
    },
    derivative:
      system.responses.length > 1 ? undefined : (x, p, order, out) => tabulate("slopes", x, p, [out], order - 1),
    work: () => trajectories.reduce((sum, trajectory) => sum + (trajectory?.work ?? 0), rowWork),
  };
}
