import type { Model } from "@curvesmith/core";
import { exp } from "@curvesmith/numerics";
import { bestStarts } from "./guess/best-starts.js";
import { stepTrials } from "./guess/steps.js";
import { libraryModel } from "./shared/define.js";
import { sigmoid, softplus } from "./shared/sigmoid.js";
import { sumOfTerms, type Term } from "./shared/terms.js";

const term: Term = {
  formula: () => "a/(1 + exp(-b*(x - c)))",
  add(x, _, a, p, _at, out) {
    const [b, c] = [p[1], p[2]];
    for (let i = 0; i < x.length; i++) out[i] += a * sigmoid(b * (x[i] - c));
  },
  addWithJacobian(x, _, p, _at, out, [dA, dB, dC]) {
    const [a, b, c] = [p[0], p[1], p[2]];
    for (let i = 0; i < x.length; i++) {
      const s = b * (x[i] - c);
      const small = exp(-Math.abs(s));
      const larger = 1 / (1 + small);
      const slope = a * small * larger * larger;
      out[i] += a * (dA[i] = s < 0 ? small * larger : larger);
      dB[i] = slope * (x[i] - c);
      dC[i] = -slope * b;
    }
  },
  derivative(x, _, [, b, c], _at, order) {
    const [risen, left] = [sigmoid(b * (x - c)), sigmoid(b * (c - x))];
    return b * risen * left * (order === 1 ? 1 : b * (left - risen));
  },
  integral(from, to, _, [, b, c]) {
    const change = b * (to - from);
    if (b === 0) return (to - from) / 2;
    if (Math.abs(change) < 1) return Math.log1p(sigmoid(b * (from - c)) * Math.expm1(change)) / b;
    return (softplus(b * (to - c)) - softplus(b * (from - c))) / b;
  },
};

const functions = /* @__PURE__ */ sumOfTerms(term, [["a", "b", "c"]]);

/** The logistic curve, `a/(1 + exp(-b*(x - c)))`: it goes between 0 and a, and is half way at x = c. */
export const logistic: Model = /* @__PURE__ */ libraryModel("logistic", {
  ...functions,
  description: "Logistic growth or decline",
  roles: { b: "rate", c: "centre" },
  guess(x, y, weights) {
    const trials = [1, -1].map((sign) => stepTrials(x[0], sign).map(({ rate, centre }) => [0, rate, centre]));
    return bestStarts(functions, { x, y, weights }, trials);
  },
});
