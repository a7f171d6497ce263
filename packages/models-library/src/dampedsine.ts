import type { Model, ModelFunctions } from "@curvesmith/core";
import { exp, sinCos } from "@curvesmith/numerics";
import { guessRinging } from "./guess/ringing.js";
import { amplitudeMaps, nearestOrigin } from "./shared/centring.js";
import { libraryModel, shiftedText } from "./shared/define.js";
import { phaseMaps, standardiseSine } from "./shared/phases.js";
import { sumOfTerms, type Term } from "./shared/terms.js";

const turn = /* @__PURE__ */ new Float64Array(2);

/**
 * The shape is the imaginary part of exp(s*u + i*phi), with s = -1/tau + i*w. Its derivative of order n multiplies that
 * by s^n, and n = -1 gives an antiderivative.
 */
function differentiated(u: number, [, tau, w, phi]: Float64Array, n: number): number {
  const envelope = exp(-u / tau);
  return envelope && Math.hypot(1 / tau, w) ** n * envelope * Math.sin(w * u + phi + n * Math.atan2(w, -1 / tau));
}

/** The amplitude is measured from `origin` and the phase from `phaseOrigin`, as bounds may pin one and not the other. */
function term(phaseOrigin: number): Term {
  const phaseAt = (origin: number, p: Float64Array) => p.with(3, p[3] + p[2] * (origin - phaseOrigin));
  return {
    formula: (_, origin) => `a*exp(-${shiftedText(origin)}/tau)*sin(w*${shiftedText(phaseOrigin)} + phi)`,
    add(x, origin, amplitude, p, _, out) {
      const [rate, w, phi] = [-1 / p[1], p[2], p[3]];
      for (let i = 0; i < x.length; i++) {
        sinCos(w * (x[i] - phaseOrigin) + phi, turn);
        out[i] += amplitude * (exp(rate * (x[i] - origin)) * turn[0]);
      }
    },
    addWithJacobian(x, origin, p, _, out, [dA, dTau, dW, dPhi]) {
      const [amplitude, rate, w, phi] = [p[0], -1 / p[1], p[2], p[3]];
      for (let i = 0; i < x.length; i++) {
        const exponent = rate * (x[i] - origin);
        const envelope = exp(exponent);
        sinCos(w * (x[i] - phaseOrigin) + phi, turn);
        const value = amplitude * (dA[i] = envelope * turn[0]);
        out[i] += value;
        dTau[i] = value * exponent * rate;
        dW[i] = (x[i] - phaseOrigin) * (dPhi[i] = amplitude * envelope * turn[1]);
      }
    },
    derivative: (x, origin, p, _, order) => differentiated(x - origin, phaseAt(origin, p), order),
    integral(from, to, origin, p) {
      // Over a short stretch the two ends cancel, and quadrature does better.
      if (Math.hypot(1 / p[1], p[2]) * Math.abs(to - from) < 1e-4) return from === to ? 0 : NaN;
      const moved = phaseAt(origin, p);
      return differentiated(to - origin, moved, -1) - differentiated(from - origin, moved, -1);
    },
  };
}

function about(origin: number, phaseOrigin: number): ModelFunctions {
  return {
    ...sumOfTerms(term(phaseOrigin), [["a", "tau", "w", "phi"]], origin, true),
    lower: { tau: 0, w: 0 },
    roles: { tau: "width", w: "frequency", phi: "phase" },
    guess: (x, y, weights) => guessRinging(phaseOrigin, { x, y, weights }),
    canonical: (p, [x]) => standardiseSine(p, 0, 2, x, phaseOrigin),
  };
}

/** A ringing that dies away: `a*exp(-x/tau)*sin(w*x + phi) + c`. */
export const dampedsine: Model = /* @__PURE__ */ libraryModel("dampedsine", {
  ...about(0, 0),
  description: "A sine wave that dies away towards a constant",
  centred({ ranges, keep }) {
    const nearest = nearestOrigin(ranges[0]);
    const origin = keep[0] === "value" ? 0 : nearest;
    const phaseOrigin = keep[3] === "none" ? nearest : 0;
    if (origin === 0 && phaseOrigin === 0) return undefined;
    const maps = amplitudeMaps(
      [0],
      (tau) => origin / tau,
      (tau) => -origin / (tau * tau),
    );
    return { ...about(origin, phaseOrigin), ...(phaseOrigin === 0 ? maps : phaseMaps([2], phaseOrigin, maps)) };
  },
});
