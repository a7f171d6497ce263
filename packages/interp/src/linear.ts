import { defineInterpolant } from "@curvesmith/core";

/** Straight segments between the knots. */
export const linearinterp = /* @__PURE__ */ defineInterpolant({
  apiVersion: 1,
  preservesInput: true,
  name: "linearinterp",
  title: "Linear interpolant",
  description: "Straight segments between the points",
  package: "@curvesmith/interp",
  build: ({ x, y }) => ({ breaks: x, values: y }),
});
