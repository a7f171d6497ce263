// What the other packages share with this one. It is outside the public interface, and may change in any release.
export { didYouMean } from "@curvesmith/core/internal";
export { equationNames } from "@curvesmith/equations";
export { formatBounds, formatDigits, formatNumber, valueLines } from "@curvesmith/fit/internal";
export { checkLanguage } from "./export/index.js";
