import { defineSmoother } from "@curvesmith/core";
import { plainScore, smoothOnce } from "./local/regression.js";

/** At each x, the line fitted to the nearest rows with tricube weights. */
export const lowess = /* @__PURE__ */ defineSmoother({
  apiVersion: 1,
  name: "lowess",
  description: "A weighted line through the nearest points",
  package: "@curvesmith/smoothers",
  preservesInput: true,
  smooth: (task, out) => smoothOnce(task, 1, out),
  crossValidate: (task) => plainScore(task, 1),
});
