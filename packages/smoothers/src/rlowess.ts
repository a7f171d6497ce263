import { defineSmoother } from "@curvesmith/core";
import { robustScore, smoothRobustly } from "./local/robust.js";

/** `lowess`, repeated five times with less weight on outliers. */
export const rlowess = /* @__PURE__ */ defineSmoother({
  apiVersion: 1,
  name: "rlowess",
  description: "Lowess that ignores outliers",
  package: "@curvesmith/smoothers",
  preservesInput: true,
  smooth: (task, out) => smoothRobustly(task, 1, out),
  crossValidate: (task) => robustScore(task, 1),
});
