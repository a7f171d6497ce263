export { cfit } from "./cfit.js";
export { fit } from "./fit.js";
export { fitoptions } from "./fitoptions.js";
export { fitGlobal, type GlobalFit, type GlobalOptions, type GlobalSeries } from "./global/index.js";
export { compareFits, type Comparison, type ComparisonRow, type FTest } from "./inference/compare.js";
export { leanFit } from "./lean-fit.js";
export { digitsOfFit, type DigitsOptions, type FitDigits } from "./result/digits.js";
export { digitsOfValue, formatDigits } from "./result/format.js";
export { type FittedRows, loadFit } from "./saved/load.js";
