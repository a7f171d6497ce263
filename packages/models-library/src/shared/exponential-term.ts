import { exp } from "@curvesmith/numerics";
import type { Term } from "./terms.js";

/** The term `a*exp(rate(s)*(x - origin))` in the coefficients a and s. `slope` is the derivative of `rate`. */
export function exponentialTerm(
  rate: (s: number) => number,
  slope: (s: number) => number,
  formula: Term["formula"],
): Term {
  return {
    formula,
    add(x, origin, amplitude, p, at, out) {
      const k = rate(p[at + 1]);
      for (let i = 0; i < x.length; i++) out[i] += amplitude * exp(k * (x[i] - origin));
    },
    addWithJacobian(x, origin, p, at, out, columns) {
      const amplitude = p[at];
      const k = rate(p[at + 1]);
      const chain = slope(p[at + 1]);
      const dAmplitude = columns[at];
      const dRate = columns[at + 1];
      for (let i = 0; i < x.length; i++) {
        const u = x[i] - origin;
        const shape = exp(k * u);
        const value = amplitude * shape;
        out[i] += value;
        dAmplitude[i] = shape;
        dRate[i] = value * u * chain;
      }
    },
    derivative(x, origin, p, at, order) {
      const k = rate(p[at + 1]);
      return k ** order * exp(k * (x - origin));
    },
    integral(from, to, origin, p, at) {
      const k = rate(p[at + 1]);
      if (k === 0) return to - from;
      const growth = k * (to - from);
      // Measured from the higher end, so that nothing overflows before the result does.
      return (growth > 0 ? -exp(k * (to - origin)) : exp(k * (from - origin))) * (Math.expm1(-Math.abs(growth)) / k);
    },
  };
}
