import type { CentredForm, Model, ModelFunctions } from "@curvesmith/core";
import { exp } from "@curvesmith/numerics";
import { guessWeibull } from "./guess/weibull.js";
import { fromKernel, libraryModel, notNegative, type Differentiable } from "./shared/define.js";

/**
 * The density whose cumulative hazard is H = factor*(rate*x)^b, so that f = H' exp(-H). The first coefficient is the
 * factor in the public form and the rate in the centred one, and the other of the two is 1.
 */
function density(first: "factor" | "rate"): Differentiable {
  const split = (p: Float64Array) => (first === "factor" ? [p[0], 1, p[1]] : [1, p[0], p[1]]);
  return {
    coefficients: ["a", "b"],
    lower: { a: 0, b: 0 },
    evaluate([x], p, out) {
      const [factor, rate, b] = split(p);
      for (let i = 0; i < x.length; i++) {
        const t = rate * x[i];
        const power = t ** (b - 1);
        const survival = t === 0 ? 1 : exp(-factor * power * t);
        out[i] = survival === 0 ? 0 : factor * b * rate * power * survival;
      }
    },
    ...fromKernel(([x], p, out, [dA, dB]) => {
      const [factor, rate, b] = split(p);
      for (let i = 0; i < x.length; i++) {
        const t = rate * x[i];
        const power = t ** (b - 1);
        const hazard = t === 0 ? 0 : factor * power * t;
        const survival = exp(-hazard);
        const common = survival === 0 ? 0 : rate * power * survival;
        out[i] = factor * b * common;
        dA[i] = common === 0 ? 0 : b * common * (1 - hazard) * (first === "factor" ? 1 : b / rate);
        dB[i] = common === 0 ? 0 : factor * common * (1 + b * Math.log(t) * (1 - hazard));
      }
    }),
    poles: (p, [[least]]) => (least === 0 && p[0] > 0 && p[1] > 0 && p[1] < 1 ? [0] : []),
    derivative([x], p, order, out) {
      const [factor, rate, b] = split(p);
      for (let i = 0; i < x.length; i++) {
        const t = rate * x[i];
        // Each power of t stands alone, so that the limits at 0 come out right.
        const power = (multiple: number, exponent: number) => multiple && multiple * t ** exponent;
        const h1 = power(factor * b, b - 1);
        const h2 = power(factor * b * (b - 1), b - 2);
        const h3 = power(factor * b * (b - 1) * (b - 2), b - 3);
        const h1h2 = power((factor * b) ** 2 * (b - 1), 2 * b - 3);
        const survival = exp(-factor * t ** b);
        out[i] = survival && rate ** (order + 1) * survival * (order === 1 ? h2 - h1 * h1 : h3 - 3 * h1h2 + h1 ** 3);
      }
    },
    integral([x], p, x0, out) {
      const [factor, rate, b] = split(p);
      const start = factor * (rate * x0) ** b;
      for (let i = 0; i < x.length; i++) {
        const end = factor * (rate * x[i]) ** b;
        const survival = exp(-Math.min(start, end));
        out[i] = survival && Math.sign(start - end) * survival * Math.expm1(-Math.abs(end - start));
      }
    },
  };
}

/** Written in the rate k = a^(1/b), nothing overflows in any units, and the two coefficients are nearly independent. */
function inRate(): CentredForm {
  const functions = density("rate");
  return {
    ...functions,
    formula: "a*b*(a*x)^(b-1)*exp(-(a*x)^b)",
    roles: { b: "exponent", a: { kind: "rate", draw: (draw) => 1 / draw.value("scale") } },
    guess: (x, y, weights) => guessWeibull(functions, { x, y, weights }),
    toPublic: ([rate, b], out) => out.set([rate ** b, b]),
    fromPublic: ([a, b], out) => out.set([a ** (1 / b), b]),
    publicJacobian: ([rate, b], out) => out.set([b * rate ** (b - 1), rate && rate ** b * Math.log(rate), 0, 1]),
  };
}

const guess: ModelFunctions["guess"] = function* (x, y, weights) {
  for (const { a: rate, b } of guessWeibull(density("rate"), { x, y, weights })) {
    const a = rate ** b;
    if (a > 0 && a < Infinity) yield { a, b };
  }
};

/** The Weibull density: `a*b*x^(b-1)*exp(-a*x^b)`. x must be 0 or more. */
export const weibull: Model = /* @__PURE__ */ libraryModel("weibull", {
  ...density("factor"),
  description: "The Weibull density",
  formula: "a*b*x^(b-1)*exp(-a*x^b)",
  roles: { b: "exponent", a: { kind: "rate", draw: (draw, p) => draw.value("scale") ** -p[1] } },
  guess,
  domain: notNegative,
  centred: ({ keep }) => (keep[0] === "value" ? undefined : inRate()),
});
