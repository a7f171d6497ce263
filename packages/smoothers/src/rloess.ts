import { defineSmoother } from "@curvesmith/core";
import { leastLoessSpan } from "./local/regression.js";
import { robustScore, smoothRobustly } from "./local/robust.js";

/** `loess`, repeated five times with less weight on outliers. */
export const rloess = /* @__PURE__ */ defineSmoother({
  apiVersion: 1,
  name: "rloess",
  description: "Loess that ignores outliers",
  package: "@curvesmith/smoothers",
  span: leastLoessSpan,
  preservesInput: true,
  smooth: (task, out) => smoothRobustly(task, 2, out),
  crossValidate: (task) => robustScore(task, 2),
});
