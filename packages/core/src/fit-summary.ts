/** How well a curve fits its rows. What would divide by 0 is `NaN`. */
export interface GoodnessOfFit {
  /** The weighted sum of squared residuals. After a robust fit, dfe times the square of the robust scale. */
  readonly sse: number;
  readonly rsquare: number;
  /** Degrees of freedom: the rows fitted, less the free coefficients. */
  readonly dfe: number;
  readonly adjrsquare: number;
  readonly rmse: number;
  /** The largest |y − fit| among the rows fitted, not weighted. */
  readonly maxError: number;
  /** What the noise model minimises: `sse` under normal noise. `NaN` where it is infinite for every curve. */
  readonly deviance: number;
  /** The full log-likelihood, as R's `logLik`. `NaN` for a power of the curve as noise, and for robust and minimax fits. */
  readonly logLikelihood: number;
  /** Where the scatter is known: Pearson's χ², which is `sse`. */
  readonly chisquare?: number;
  /** Where the scatter is known: χ²/dfe. */
  readonly reducedChisquare?: number;
  /** Where the scatter is known: the probability of a greater χ² if the model is right. */
  readonly pValue?: number;
}

/** How a fit went. */
export interface FitSummary {
  /** How many rows were fitted. */
  readonly numobs: number;
  /** How many coefficients are free: neither fixed nor on a bound. For a smoothing spline, the effective count. */
  readonly numparam: number;
  /** Above 0 is success, 0 a limit reached, below 0 failure. */
  readonly exitflag: number;
  readonly iterations: number;
  readonly funcCount: number;
  /** The name of the method, for people to read. */
  readonly algorithm: string;
  /** Why the solver stopped. */
  readonly message: string;
  /** Set after an orthogonal distance regression. */
  readonly isOrthogonal?: true | undefined;
  /** Set for one series of a global fit. */
  readonly isGlobal?: true | undefined;
  /** s of a robust fit: the standard deviation of a row of weight 1, from the median absolute deviation. */
  readonly robustScale?: number | undefined;
  /** The estimated standard deviation of a series that was weighted by its own scatter. */
  readonly ownDeviation?: number | undefined;
  /** P of a smoothing spline. */
  readonly smoothingParam?: number | undefined;
  /** (1 − P)/P, which keeps its digits where P rounds to 1. */
  readonly lambda?: number | undefined;
}
