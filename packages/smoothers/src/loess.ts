import { defineSmoother } from "@curvesmith/core";
import { leastLoessSpan, plainScore, smoothOnce } from "./local/regression.js";

/** At each x, the parabola fitted to the nearest rows with tricube weights. */
export const loess = /* @__PURE__ */ defineSmoother({
  apiVersion: 1,
  name: "loess",
  description: "A weighted parabola through the nearest points",
  package: "@curvesmith/smoothers",
  span: leastLoessSpan,
  preservesInput: true,
  smooth: (task, out) => smoothOnce(task, 2, out),
  crossValidate: (task) => plainScore(task, 2),
});
