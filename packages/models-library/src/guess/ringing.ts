// An oscillation that dies early is lost in the noise of the whole record. So spectra are taken under envelopes of
// several lengths, each the matched filter for one rate of decay, and their peaks are refined and compared.
import type { CoefficientValues, GuessContext, GuessRows } from "@curvesmith/core";
import { spectralPeaks } from "@curvesmith/numerics";
import { phaseOf } from "../shared/waves.js";
import { standardised } from "./rows.js";
import { auxiliaryModel, distinct, linearOnly, ranked } from "./starts.js";

/** Rates of decay over x from -1 to 1: from hardly any, to one that ends within a tenth of the record. Empirical. */
const decayRates = [0.3, 2, 8, 30];
/** Below these the decay and the wave cannot be told from a constant. */
const lower = { k: 1e-4, w: 0.01 };
const refinedTrials = 4;

/** Starts for `a*exp(-x/tau)*sin(w*x + phi) + c`. */
export function* guessRinging(rows: GuessRows, { refine }: GuessContext): Generator<CoefficientValues> {
  const model = auxiliaryModel("exp(-k*(x + 1))*(A*sin(w*x) + B*cos(w*x)) + C", ["A", "B", "C", "k", "w"], lower);
  const standard = standardised(rows);
  const [t] = standard.x;
  const trials = decayRates.flatMap((k) => {
    const envelope = t.map((value, i) => Math.exp(-k * (value + 1)) * (rows.weights?.[i] ?? 1));
    const frequencies = [...spectralPeaks(t, standard.y, envelope, 2).map((peak) => peak.frequency), 1 + k];
    return frequencies.map((w) => refine(model, standard, [0, 0, 0, k, w], linearOnly));
  });
  const minima = ranked(trials)
    .slice(0, refinedTrials)
    .map(({ p }) => refine(model, standard, p));
  const { centre, scale } = standard.axis;
  for (const { p } of distinct(minima)) {
    const w = p[4] * scale;
    yield { tau: 1 / (p[3] * scale), w, phi: phaseOf(p[0], p[1], -w * centre) };
  }
}
