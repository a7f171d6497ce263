// The solver, lent to a model's guess. Guesses that add one term at a time must fit each before they can see the next.
import type { GuessContext, GuessRows, ModelFunctions } from "@curvesmith/core";
import { Projection } from "../local/projection.js";
import { Solver } from "../local/solver.js";
import { clamp } from "../problem.js";
import { defaultBound } from "../working-form.js";

/** Enough to reach the floor of a valley from a fair start. The search takes the guess on from there. */
const defaultMaxIter = 25;
/** A reduction under this share of one row's part of the sum of squares cannot change which valley is best. */
const negligibleRowShare = 0.02;

interface Workspace {
  readonly projection: Projection;
  solver?: Solver;
}

function workspaceFor(functions: ModelFunctions, rows: GuessRows): Workspace {
  const [lower, upper] = [0, 0].map(() => new Float64Array(functions.coefficients.length));
  functions.coefficients.forEach((name, j) => {
    lower[j] = defaultBound(functions.lower, name, -Infinity);
    upper[j] = defaultBound(functions.upper, name, Infinity);
  });
  return { projection: new Projection({ functions, rows, lower, upper, solver: {} }) };
}

/** The context for one run of a guess. It holds scratch memory, so it must not outlive the search. */
export function guessContext(): GuessContext {
  const byRows = new WeakMap<GuessRows, Map<ModelFunctions, Workspace>>();
  return {
    refine(functions, rows, start, { maxIter = defaultMaxIter, tolerance = negligibleRowShare / rows.y.length } = {}) {
      const workspaces = byRows.get(rows) ?? new Map<ModelFunctions, Workspace>();
      const workspace = workspaces.get(functions) ?? workspaceFor(functions, rows);
      byRows.set(rows, workspaces.set(functions, workspace));
      const { projection } = workspace;
      const p = clamp(projection.problem, new Float64Array(start));
      if (maxIter === 0) return { p, sse: projection.measure(p) };
      const solver = (workspace.solver ??= new Solver(projection));
      solver.descend(p, { share: tolerance, maxIter });
      return { p, sse: solver.sse };
    },
  };
}
