import type { Expression } from "@curvesmith/core";
import { coincidenceSmoothers } from "./coincident.js";
import type { Graph, Node, Scope } from "./graph.js";
import type { Fallback } from "./limits.js";
import { interpolator, singularitySmoother } from "./removable.js";

/** Mends results beside each 0/0 of a tree, in its coefficients and then in x. `lower` adds those results to a graph. */
function smoother(tree: Expression, scope: Scope, lower: (graph: Graph) => Node[]): Fallback {
  const smoothers = [...coincidenceSmoothers(tree, scope, lower), singularitySmoother(tree, scope, lower)];
  return (x, p, results) => {
    for (const smooth of smoothers) smooth?.(x, p, results);
  };
}

/** What a kernel needs to give values at removable singularities, and beside them. */
export const removableSingularities = { interpolator, smoother };
export type RemovableSingularities = typeof removableSingularities;
