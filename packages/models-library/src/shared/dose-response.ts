// d + (a - d)*h, with h = (1 + (x/c)^b)^-g. In s = b*log(x/c), h = exp(-g*softplus(s)), which cannot overflow, and
// dh/ds = -g*h*sigmoid(s). At x = 0, s is infinite and the curve is level in every coefficient but a and d.
import { exp } from "@curvesmith/numerics";
import { bestStarts } from "../guess/best-starts.js";
import { onLogarithmicX } from "../guess/rows.js";
import { stepTrials } from "../guess/steps.js";
import { fromKernel, notNegative, type Definition, type Differentiable } from "./define.js";
import { sigmoid, softplus } from "./sigmoid.js";

/** s, which is 0 for every x when b is. */
function logOdds(b: number, logRatio: number): number {
  return b === 0 ? 0 : b * logRatio;
}

/** The derivative of h at x = 0, near which h is 1 - g*(x/c)^b for positive b, and (x/c)^(-b*g) otherwise. */
function derivativeAtZero(b: number, c: number, g: number, order: 1 | 2): number {
  if (b === 1 && order === 2) return (g * (g + 1)) / (c * c);
  const [multiple, power] = b > 0 ? [-g, b] : [1, -b * g];
  const factor = multiple * power * (order === 1 ? 1 : power - 1);
  return factor && (factor * 0 ** (power - order)) / c ** order;
}

/** The dose-response curve with four coefficients or, if it is `lopsided`, with g as a fifth. */
export function doseResponse(lopsided: boolean): Definition {
  const functions: Differentiable = {
    coefficients: lopsided ? ["a", "b", "c", "d", "g"] : ["a", "b", "c", "d"],
    linear: ["a", "d"],
    lower: lopsided ? { c: 0, g: 0 } : { b: 0, c: 0 },
    evaluate([x], p, out) {
      const [a, b, c, d] = [p[0], p[1], p[2], p[3]];
      for (let i = 0; i < x.length; i++) {
        const s = logOdds(b, Math.log(x[i] / c));
        out[i] = d + (a - d) * (lopsided ? exp(-p[4] * softplus(s)) : sigmoid(-s));
      }
    },
    ...fromKernel(([x], p, out, [dA, dB, dC, dD, dG]) => {
      const [a, b, c, d, g] = [p[0], p[1], p[2], p[3], lopsided ? p[4] : 1];
      for (let i = 0; i < x.length; i++) {
        const logRatio = Math.log(x[i] / c);
        const s = logOdds(b, logRatio);
        const logBase = lopsided ? softplus(s) : 0;
        const shape = lopsided ? exp(-g * logBase) : sigmoid(-s);
        const slope = (d - a) * g * shape * sigmoid(s);
        out[i] = d + (a - d) * shape;
        dA[i] = shape;
        dB[i] = slope === 0 ? 0 : slope * logRatio;
        dC[i] = (-slope * b) / c;
        dD[i] = 1 - shape;
        if (lopsided) dG[i] = shape === 0 ? 0 : (d - a) * shape * logBase;
      }
    }),
  };
  return {
    ...functions,
    formula: `d + (a - d)/(1 + (x/c)^b)${lopsided ? "^g" : ""}`,
    roles: lopsided ? { b: "exponent", c: "scale", g: "exponent" } : { b: "exponent", c: "scale" },
    domain: notNegative,
    derivative([x], [a, b, c, d, g = 1], order, out) {
      for (let i = 0; i < x.length; i++) {
        const s = logOdds(b, Math.log(x[i] / c));
        const first = (-g * exp(-g * softplus(s)) * sigmoid(s) * b) / x[i];
        const second = (first * (b * (sigmoid(-s) - g * sigmoid(s)) - 1)) / x[i];
        out[i] = (a - d) * (x[i] === 0 ? derivativeAtZero(b, c, g, order) : order === 1 ? first : second);
      }
    },
    guess(x, y, weights) {
      const [logX] = onLogarithmicX({ x, y, weights }).x;
      // With g free the two signs of b are different curves, and no descent leads from one to the other.
      const trials = (lopsided ? [1, -1] : [1]).map((sign) =>
        stepTrials(logX, sign).map(({ rate, centre }) => [0, rate, Math.exp(centre), 0, ...(lopsided ? [1] : [])]),
      );
      return bestStarts(functions, { x, y, weights }, trials);
    },
  };
}
