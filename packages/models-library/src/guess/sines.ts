// Each wave is A*sin(w*t) + B*cos(w*t) here, so that only its frequency is nonlinear. A new one goes at the highest peak
// of the spectrum of the residuals.
import type { CoefficientValues } from "@curvesmith/core";
import { sinCos, spectralPeaks } from "@curvesmith/numerics";
import { times, type Kernel } from "../shared/define.js";
import { wrapAngle } from "../shared/phases.js";
import { pursue, type Dictionary } from "./pursuit.js";
import { standardised, type Rows } from "./rows.js";

const turn = /* @__PURE__ */ new Float64Array(2);

/** A wave that is nearly level over -1 … 1. It stands in for a constant or a trend, which the spectrum does not see. */
const SLOW = 0.3;

const waves: Kernel = ([t], p, out, columns) => {
  out.fill(0);
  for (let at = 0; at < p.length; at += 3) {
    const [a, w, b] = [p[at], p[at + 1], p[at + 2]];
    const [dA, dW, dB] = [columns[at], columns[at + 1], columns[at + 2]];
    for (let i = 0; i < t.length; i++) {
      sinCos(w * t[i], turn);
      const sine = (dA[i] = turn[0]);
      const cosine = (dB[i] = turn[1]);
      out[i] += a * sine + b * cosine;
      dW[i] = t[i] * (a * cosine - b * sine);
    }
  }
};

function waveDictionary({ x: [t], weights }: Rows): Dictionary {
  return {
    size: 3,
    base: 0,
    shape: (count) => ({
      kernel: waves,
      linear: times(count, (k) => [3 * k - 3, 3 * k - 1]).flat(),
      lower: times(3 * count, () => 0.01),
    }),
    extend(p, residuals, wide) {
      let [mass, sum, squares] = [0, 0, 0];
      for (let i = 0; i < t.length; i++) {
        const weight = weights ? weights[i] : 1;
        mass += weight;
        sum += weight * residuals[i];
        squares += weight * residuals[i] ** 2;
      }
      const level = (sum * sum) / mass;
      const found = spectralPeaks(t, residuals, weights, wide ? 4 : 2)
        .map(({ frequency, power }) => ({ frequency, gain: power * (squares - level) }))
        .concat({ frequency: SLOW, gain: level });
      const gain = Math.max(...found.map((peak) => peak.gain));
      const rivals = found.filter((peak) => peak.gain >= (wide ? 0.2 : 0.8) * gain);
      return { starts: rivals.map(({ frequency }) => [...p, 0, frequency, 0]), gain };
    },
  };
}

/** Starts for a sum of `a*sin(b*(x - origin) + c)`. Each list of names is an a, a b and a c. */
export function* guessSines(
  names: readonly (readonly string[])[],
  origin: number,
  rows: Rows,
): Generator<CoefficientValues> {
  const standard = standardised(rows);
  const { centre, scale } = standard.axis;
  for (const p of pursue(waveDictionary(standard), standard, names.length)) {
    const found = names.map((_, k) => p.subarray(3 * k, 3 * k + 3)).sort((a, b) => a[1] - b[1]);
    yield Object.fromEntries(
      found.flatMap(([a, w, b], k) => [
        [names[k][1], w * scale],
        [names[k][2], wrapAngle(Math.atan2(b, a) + w * scale * (origin - centre))],
      ]),
    );
  }
}
