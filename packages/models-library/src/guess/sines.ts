// Each wave is A*sin(w*t) + B*cos(w*t) here, so that only its frequency is nonlinear. A new one goes at the highest peak
// of the spectrum of the residuals.
import type { CoefficientValues, GuessContext, GuessRows } from "@curvesmith/core";
import { spectralPeaks } from "@curvesmith/numerics";
import { each, numbered, times } from "../shared/define.js";
import { phaseOf } from "../shared/waves.js";
import { type Dictionary, pursue } from "./pursuit.js";
import { standardised } from "./rows.js";
import { auxiliaryModel } from "./starts.js";

/** A wave that is nearly level over -1 … 1. It stands in for a constant or a trend, which the spectrum does not see. */
const slowFrequency = 0.3;
/** Below this a cosine cannot be told from a constant. */
const leastFrequency = 0.01;
/** How many spectral peaks are looked at, and the share of the best one's gain that makes one a start. Empirical. */
const breadths = { narrow: { peaks: 2, share: 0.8 }, wide: { peaks: 4, share: 0.2 } };

function waveDictionary({ x: [t], weights }: GuessRows): Dictionary {
  return {
    size: 3,
    model: (count) =>
      auxiliaryModel(
        times(count, (k) => `A${k}*sin(w${k}*x) + B${k}*cos(w${k}*x)`).join(" + "),
        times(count, (k) => [`A${k}`, `w${k}`, `B${k}`]).flat(),
        each(numbered("w", count), leastFrequency),
      ),
    extend(p, residuals, breadth) {
      let [mass, sum, squares] = [0, 0, 0];
      for (let i = 0; i < t.length; i++) {
        const weight = weights ? weights[i] : 1;
        mass += weight;
        sum += weight * residuals[i];
        squares += weight * residuals[i] ** 2;
      }
      const level = (sum * sum) / mass;
      const found = spectralPeaks(t, residuals, weights, breadths[breadth].peaks)
        .map(({ frequency, power }) => ({ frequency, gain: power * (squares - level) }))
        .concat({ frequency: slowFrequency, gain: level });
      const gain = Math.max(...found.map((peak) => peak.gain));
      const candidates = found.filter((peak) => peak.gain >= breadths[breadth].share * gain);
      return { starts: candidates.map(({ frequency }) => [...p, 0, frequency, 0]), gain };
    },
  };
}

/** Starts for a sum of `a*sin(b*x + c)`. Each list of names is an a, a b and a c. */
export function* guessSines(
  names: readonly (readonly string[])[],
  rows: GuessRows,
  context: GuessContext,
): Generator<CoefficientValues> {
  const standard = standardised(rows);
  const { centre, scale } = standard.axis;
  for (const p of pursue(waveDictionary(standard), standard, names.length, context)) {
    const found = names.map((_, k) => p.subarray(3 * k, 3 * k + 3)).sort((a, b) => a[1] - b[1]);
    yield Object.fromEntries(
      found.flatMap(([a, w, b], k) => [
        [names[k][1], w * scale],
        [names[k][2], phaseOf(a, b, -w * scale * centre)],
      ]),
    );
  }
}
