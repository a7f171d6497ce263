// What the other packages share with this one. It is outside the public interface, and may change in any release.
export {
  createPiecewise,
  loadPiecewise,
  type PiecewisePolynomial,
  type SavedPieces,
} from "./piecewise/piecewise-polynomial.js";
export { allFinite } from "./series/all-finite.js";
export { ascends } from "./series/ascends.js";
export { checkColumn, type Column, readColumn, readNumbers } from "./series/column.js";
export { describeValue, isList, isRecord } from "./series/describe.js";
export { gather } from "./series/gather.js";
export { mapList } from "./series/lists.js";
export { checkLength, namePredictors, readPredictor } from "./series/predictors.js";
export { cleanSeries, type Series } from "./series/series.js";
export { checkTimeUnit, describeTimeScale, formatDate, mistakenCount } from "./series/time.js";
export { didYouMean } from "./spelling.js";
