import type { FitOptions } from "@curvesmith/core";

/** How each local solve runs. What is left out runs to full precision. */
export type SolverSettings = Pick<
  FitOptions,
  "algorithm" | "maxIter" | "maxFunEvals" | "tolFun" | "tolX" | "diffMinChange" | "diffMaxChange"
>;
