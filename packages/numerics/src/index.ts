export { cubature } from "./calculus/cubature.js";
export { differentiate, type VectorFunction } from "./calculus/differences.js";
export { findMinimum } from "./calculus/minimum.js";
export { integrate } from "./calculus/quadrature.js";
export { findRoot } from "./calculus/root.js";
export { exp } from "./elementary/exp.js";
export { sinCos } from "./elementary/sin-cos.js";
export { clip, clipTo, convexHull, overPolygon, type Point, rectangle, turn } from "./geometry/polygon.js";
export { addGram } from "./linalg/gram.js";
export { absoluteSum, addMultiple, dot, extent, largestSize } from "./linalg/vector.js";
export { updateQr } from "./linalg/householder.js";
export { NormalEquations } from "./linalg/normal-equations.js";
export { blockedCholesky } from "./linalg/blocked-cholesky.js";
export { cholesky, invertUpper, solveUpper, solveUpperTransposed } from "./linalg/triangular.js";
export { firstWhere } from "./order/first-where.js";
export { KdTree } from "./order/kd-tree.js";
export { sampledMedian } from "./order/sampled-median.js";
export { median, select } from "./order/select.js";
export { lexicalOrder, sortOrder } from "./order/sort-order.js";
export { pooled, unpooled } from "./pooled.js";
export { goldenFraction, seededUniform } from "./sequences.js";
export { besselJ, besselY, scaledBesselI, scaledBesselK } from "./special/bessel.js";
export { erf, erfc, erfcx, erfcxDerivative, erfinv } from "./special/erf.js";
export { beta, digamma, gamma, logGamma, trigamma } from "./special/gamma.js";
export {
  incompleteBeta,
  incompleteGamma,
  incompleteGammaSlope,
  scaledExpint,
  type Tails,
} from "./special/incomplete.js";
export { horner } from "./special/horner.js";
export { lambertW, lambertWOfExp } from "./special/lambert.js";
export { sinc } from "./special/sinc.js";
export { voigt, voigtDerivative } from "./special/voigt.js";
export type { SpectralPeak } from "./spectrum/periodogram.js";
export { spectralPeaks } from "./spectrum/spectral-peaks.js";
export * as big from "./elementary/big-float.js";
export type { BigFloat } from "./elementary/big-float.js";
