import { type FitProblem, isQuadratic } from "../problem/problem.js";
import { solveLinear } from "./linear.js";
import type { Minimum } from "./minimum.js";
import { solveNonlinear } from "./nonlinear.js";

/** The minimum nearest to `near`, which is the minimum of much the same problem and lies within the bounds. */
export function solveAgain(problem: FitProblem, near: Float64Array): Minimum {
  return isQuadratic(problem) ? solveLinear(problem) : solveNonlinear(problem, near, true);
}
