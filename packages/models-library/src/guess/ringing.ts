// A ringing that dies early is lost in the noise of the whole record. So spectra are taken under envelopes of several
// lengths, each the matched filter for one rate of decay, and their peaks are settled and compared.
import type { CoefficientValues } from "@curvesmith/core";
import { exp, sinCos, spectralPeaks } from "@curvesmith/numerics";
import { wrapAngle } from "../shared/phases.js";
import { distinct } from "./best-starts.js";
import { Descent, ranked, type Shape } from "./descent.js";
import { standardised, type Rows } from "./rows.js";

const turn = /* @__PURE__ */ new Float64Array(2);

/** exp(-k*u)*(A*sin(w*u) + B*cos(w*u)) + C in the coefficients A, B, C, k and w, with u = t + 1. */
const ringing: Shape = {
  kernel([t], p, out, [dA, dB, dC, dK, dW]) {
    const [a, b, c, k, w] = [p[0], p[1], p[2], p[3], p[4]];
    for (let i = 0; i < t.length; i++) {
      const u = t[i] + 1;
      const envelope = exp(-k * u);
      sinCos(w * u, turn);
      const sine = (dA[i] = envelope * turn[0]);
      const cosine = (dB[i] = envelope * turn[1]);
      out[i] = a * sine + b * cosine + c;
      dK[i] = -u * (a * sine + b * cosine);
      dW[i] = u * (a * cosine - b * sine);
    }
    dC.fill(1);
  },
  linear: [0, 1, 2],
  lower: [0, 0, 0, 1e-4, 0.01],
};

/** Starts for `a*exp(-x/tau)*sin(w*(x - origin) + phi) + c`. */
export function* guessRinging(origin: number, rows: Rows): Generator<CoefficientValues> {
  const standard = standardised(rows);
  const [t] = standard.x;
  const descent = new Descent(standard, 5);
  const trials = [0.3, 2, 8, 30].flatMap((k) => {
    const envelope = t.map((value, i) => exp(-k * (value + 1)) * (rows.weights?.[i] ?? 1));
    const frequencies = [...spectralPeaks(t, standard.y, envelope, 2).map((peak) => peak.frequency), 1 + k];
    return frequencies.map((w) => descent.project(ringing, [0, 0, 0, k, w]));
  });
  const settled = ranked(trials)
    .slice(0, 4)
    .map((trial) => descent.descend(ringing, trial, 20));
  for (const { p } of distinct(settled)) {
    const w = p[4] * standard.axis.scale;
    const phi = wrapAngle(Math.atan2(p[1], p[0]) + w * (origin - rows.x[0][0]));
    yield { tau: 1 / (p[3] * standard.axis.scale), w, phi };
  }
}
