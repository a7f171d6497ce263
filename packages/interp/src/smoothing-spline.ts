import { defineInterpolant } from "@curvesmith/core";
import { extrapolationOf, extrapolationOption } from "./extrapolation.js";
import { naturalinterp } from "./natural.js";
import { chooseFlexibility, smoothingOptions } from "./smoothing/flexibility.js";
import { allowingForGaps } from "./smoothing/gaps.js";
import { buildSpline, createWorkspace, measureSpline } from "./smoothing/kalman.js";
import { checkUnits, scaleKnots } from "./smoothing/scaled-knots.js";
import { flexibilityByTraces } from "./smoothing/traces.js";
import { splineVariance } from "./smoothing/variance.js";

/** Past this flexibility the spline is the natural interpolant, and the filter could overflow. */
const greatestFlexibility = 1e100;

/**
 * The natural cubic spline that minimises P * (the weighted sum of squares) + (1 - P) * (the integral of its squared
 * second derivative). P is `smoothingParam`. Its default gives the same curve in any units of x, y and the weights.
 */
export const smoothingspline = /* @__PURE__ */ defineInterpolant({
  apiVersion: 1,
  preservesInput: true,
  name: "smoothingspline",
  title: "Smoothing spline",
  description: "A cubic spline that trades closeness to the points for smoothness",
  package: "@curvesmith/interp",
  smoothing: true,
  options: {
    smoothingParam: smoothingOptions.smoothingParam,
    df: smoothingOptions.df,
    extrapolation: /* @__PURE__ */ extrapolationOption("cubic"),
  },
  build(knots, options) {
    const count = knots.x.length;
    const scaled = scaleKnots(knots);
    checkUnits(scaled, 3);
    const workspace = createWorkspace(count);
    const {
      q: chosen,
      smoothingParam,
      lambda,
    } = chooseFlexibility(
      { scaled, leastDf: 2, mostDf: count, measure: (q) => measureSpline(scaled, q, workspace) },
      options,
      () => flexibilityByTraces(scaled),
    );
    const used = {
      smoothingParam,
      lambda,
      objective: `The fit minimised Σ w (y − f)² + λ ∫ f''² dx, for the curve f and the weights w, with λ = (1 − P)/P = ${lambda}.`,
    };
    if (chosen === Infinity) return { ...naturalinterp.build(knots, options), numparam: count, sse: 0, ...used };

    const q = Math.min(chosen, greatestFlexibility);
    const { coefs, squares } = buildSpline(scaled, q, workspace);
    const curve = { breaks: knots.x, coefs, extrapolation: extrapolationOf(options) };
    // The trace takes as long as the curve, which does not need it.
    let df = q === 0 || count === 2 ? 2 : undefined;
    const trace = () => (df ??= count - measureSpline(scaled, q, createWorkspace(count)).residualDf);
    return {
      ...curve,
      get numparam() {
        return trace();
      },
      variance: () =>
        allowingForGaps(splineVariance(scaled, q, curve.extrapolation), { scaled, curve, squares, df: trace() }),
      sse: squares * scaled.weightUnit * scaled.yUnit ** 2,
      ...used,
    };
  },
});
