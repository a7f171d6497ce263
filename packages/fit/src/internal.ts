// What the toolbox shares with this package. It is not part of the public interface, and may change in any release.
export { type Findings, finishApart, type FitCall, solveApart } from "./apart.js";
export { fitWith } from "./fit.js";
export { fitGlobalWith } from "./global/index.js";
export { anything, checkOptions, checkValue, numberThat, oneOf, type Rule } from "./request/check.js";
export { checkSeriesKeys, fitRules } from "./request/options.js";
export { formatBounds, formatDigits, formatNumber, valueLines } from "./result/format.js";
export { readColumns } from "./result/points.js";
export type { ExpressionCompiler } from "./result/record.js";
export { loadFitWith } from "./saved/load.js";
