import type { Model } from "@curvesmith/core";
import { exp } from "@curvesmith/numerics";
import { bestStarts } from "./guess/best-starts.js";
import { stepTrials } from "./guess/steps.js";
import { fromKernel, libraryModel, type Differentiable } from "./shared/define.js";

/** 1 - shape, with all of its digits where the shape is nearly 1. Otherwise a huge d could fit with its rounding errors. */
function remainder(shape: number, inner: number): number {
  return inner < 0.01 ? -Math.expm1(-inner) : 1 - shape;
}

const functions: Differentiable = {
  coefficients: ["a", "b", "c", "d"],
  linear: ["a", "d"],
  evaluate([x], p, out) {
    const [a, b, c, d] = [p[0], p[1], p[2], p[3]];
    for (let i = 0; i < x.length; i++) {
      const inner = exp(b * (c - x[i]));
      const shape = exp(-inner);
      out[i] = a * shape + d * remainder(shape, inner);
    }
  },
  ...fromKernel(([x], p, out, [dA, dB, dC, dD]) => {
    const [a, b, c, d] = [p[0], p[1], p[2], p[3]];
    for (let i = 0; i < x.length; i++) {
      const inner = exp(b * (c - x[i]));
      const shape = exp(-inner);
      const slope = shape === 0 ? 0 : (a - d) * shape * inner;
      dA[i] = shape;
      dB[i] = slope * (x[i] - c);
      dC[i] = -slope * b;
      dD[i] = remainder(shape, inner);
      out[i] = a * shape + d * dD[i];
    }
  }),
};

/** The Gompertz curve, `d + (a - d)*exp(-exp(-b*(x - c)))`: a lopsided step from d to a, steepest at x = c. */
export const gompertz: Model = /* @__PURE__ */ libraryModel("gompertz", {
  ...functions,
  description: "Gompertz growth between two levels",
  formula: "d + (a - d)*exp(-exp(-b*(x - c)))",
  roles: { b: "rate", c: "centre" },
  derivative([x], [a, b, c, d], order, out) {
    for (let i = 0; i < x.length; i++) {
      const inner = exp(b * (c - x[i]));
      const shape = exp(-inner);
      out[i] = shape && (a - d) * b * shape * inner * (order === 1 ? 1 : b * (inner - 1));
    }
  },
  guess(x, y, weights) {
    // The two signs of b lean opposite ways, and no descent leads from one to the other.
    const trials = [1, -1].map((sign) => stepTrials(x[0], sign).map(({ rate, centre }) => [0, rate, centre, 0]));
    return bestStarts(functions, { x, y, weights }, trials);
  },
});
