import type { CentredForm, Columns, FitOptions, Frame, Model, ModelFunctions, Range, Warning } from "@curvesmith/core";

/** The rows that a fit uses: all finite, in the caller's order, after any normalising. They are never changed. */
export interface Rows {
  readonly x: Columns;
  readonly y: Float64Array;
  /** Positive, or `undefined` when all are 1. */
  readonly weights: Float64Array | undefined;
}

/** How each local solve runs. What is left out runs to full precision. */
export type SolverSettings = Pick<
  FitOptions,
  "algorithm" | "maxIter" | "maxFunEvals" | "tolFun" | "tolX" | "diffMinChange" | "diffMaxChange"
>;

/** One value for each coefficient, with `NaN` where the caller gave none; `undefined` if they gave none at all. */
export type Given = readonly number[] | undefined;

/** A checked request. There are at least as many rows as coefficients that are not fixed. */
export interface Task {
  /** With its problem constants set. */
  readonly model: Model;
  readonly rows: Rows;
  /** The range of each predictor over `rows`. */
  readonly ranges: readonly Range[];
  readonly start: Given;
  /** The caller's bounds alone. Each replaces that coefficient's default. */
  readonly lower: Given;
  readonly upper: Given;
  readonly fixed: Given;
  /** `"if-lost"` follows the caller's full start, and searches only if that explains none of the data. */
  readonly search: boolean | "if-lost";
  readonly robust: "off" | "bisquare" | "lar";
  /** Whether the weights are 1/sigma², so that the covariance is not rescaled by the residuals. */
  readonly knownVariance: boolean;
  /** Whether the estimate was made from a smoothed y, and so is not the minimum on `rows`. */
  readonly wasSmoothed?: boolean;
  readonly solver: SolverSettings;
  readonly onIteration?: FitOptions["onIteration"];
}

/** The coefficients that the solver works in: the model's own, or those of its centred form. */
export interface WorkingForm {
  /** What to evaluate: `centred` if there is one, else the model. */
  readonly functions: ModelFunctions;
  readonly centred: CentredForm | undefined;
  /** `model.centred(frame)` gives `centred` again. */
  readonly frame: Frame;
}

/** How a solve ended. */
export interface Ending {
  readonly exitflag: number;
  readonly iterations: number;
  readonly funcCount: number;
  readonly algorithm: string;
  readonly message: string;
}

/** The answer to a `Task`: all that a `Fit` is made from. */
export interface Estimate extends Ending {
  readonly form: WorkingForm;
  /** The coefficients of `form.functions`. Evaluate with these. */
  readonly working: Float64Array;
  /** The model's own coefficients. */
  readonly coefficients: Float64Array;
  readonly status: readonly ("free" | "fixed" | "bound")[];
  /**
   * F, count by count and row by row, with F F' = inverse(J'WJ) in the working coefficients. Rows of coefficients that
   * are not free are 0, and directions that the data do not determine are left out. So the variance of the curve is
   * s2 |F'g|² and the leverage of a row is w |F'g|², g being the gradient in the working coefficients.
   */
  readonly factor: Float64Array;
  /** Indices of the model's coefficients that the data do not determine. Their standard errors are infinite. */
  readonly undetermined: readonly number[];
  /** sum(w r²), or dfe rmse² from the robust scale. */
  readonly sse: number;
  /** One for each of `rows`, after a robust fit. */
  readonly robustWeights: Float64Array | undefined;
  /** s, after a robust fit. */
  readonly robustScale?: number | undefined;
  /** `not-converged`, `at-bound`, `redundant`, `pole` and `unrepresentable`. */
  readonly warnings: readonly Warning[];
}
