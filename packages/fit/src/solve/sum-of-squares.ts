import { normalNoise } from "../noise/normal.js";
import type { Observations } from "../problem/observations.js";
import type { ParameterMap } from "../problem/parameter-map.js";
import { withScratch } from "../problem/scratch.js";
import { type Task, workingProblem } from "../problem/task.js";
import { Deviance } from "./objective.js";

/** sum(w r²) on these rows, by a task's evaluator but whatever its noise. */
export function sumOfSquaresAt(task: Task, map: ParameterMap, rows: Observations, p: Float64Array): number {
  return withScratch(() =>
    new Deviance({ ...workingProblem(task, map), rows, noise: normalNoise(false) }).residuals(p),
  );
}
