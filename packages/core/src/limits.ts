import { CurvesmithError } from "./errors.js";

/** Input past any of these is refused at once with `too-large`. */
export const limits = /* @__PURE__ */ Object.freeze({
  rows: 50_000_000,
  fileBytes: 2_147_483_648,
  coefficients: 200,
  rowsTimesCoefficients: 500_000_000,
  equationLength: 10_000,
  equationDepth: 200,
  /** The numbers, operations and letters of names in an equation whose definitions are written out. */
  equationSize: 20_000,
  /** The states of a system of differential equations. One of second order counts twice. */
  states: 50,
  /** Rows with a `yCovariance`, whose factorisation takes time as their cube. */
  correlatedRows: 3000,
  /** The points that a thin plate passes through, for the same reason. */
  thinPlateSites: 3000,
  fitsInFigure: 2000,
});

/** The least normal double. Below it a number has lost digits to underflow. */
export const leastNormal = 2 ** -1022;

/** Refuses more fits than a figure holds. Call it before they are made, so that none is made in vain. */
export function checkFitCount(count: number): void {
  if (count <= limits.fitsInFigure) return;
  const message = `A figure holds at most ${limits.fitsInFigure} fits, and these are ${count}. Draw fewer.`;
  throw new CurvesmithError("too-large", message);
}
