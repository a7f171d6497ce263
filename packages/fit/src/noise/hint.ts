import { mention, type Phrase, phrase } from "@curvesmith/core";
import { normalCdf, totalSumOfSquares } from "@curvesmith/stats";

// Empirical, and strict, so that a fit of constant scatter seldom gets a note.
const leastRows = 12;
const significance = 1e-3;
/** y looks like counts if it is whole, its least value is under `least`, and its variance is within `ratio` of its mean. */
const counts = { least: 10, ratio: 2.5 };
/** The least power of the curve in the variance that is worth a note, and the least that is nearer 2 than 1. */
const powers = { noted: 0.6, relative: 1.5 };

/** The slope of log r² on log |f| (Harvey, Econometrica 44, 1976), or 0 unless it is clearly above 0. */
function variancePower(curve: Float64Array, residuals: Float64Array): number {
  const rows = Uint32Array.from(curve.keys()).filter((i) => curve[i] !== 0 && residuals[i] !== 0);
  const sizes = Float64Array.from(rows, (i) => Math.log(Math.abs(curve[i])));
  const mean = sizes.reduce((sum, size) => sum + size, 0) / sizes.length;
  const spread = totalSumOfSquares(sizes);
  const slope =
    sizes.reduce((sum, size, k) => sum + (size - mean) * 2 * Math.log(Math.abs(residuals[rows[k]])), 0) / spread;
  // The logarithm of χ² with one degree of freedom has the variance π²/2.
  return normalCdf((slope * Math.sqrt(2 * spread)) / Math.PI, "upper") < significance ? slope : 0;
}

/** After a fit that assumed constant scatter, the noise to try instead, if the rows call for one. */
export function noiseHint(y: Float64Array, residuals: Float64Array): Phrase | undefined {
  const sse = residuals.reduce((sum, r) => sum + r * r, 0);
  if (y.length < leastRows || !(sse > 1e-12 * totalSumOfSquares(y))) return undefined;
  const isWhole = y.every((value) => value >= 0 && Number.isInteger(value));
  const dispersion = sse / y.reduce((sum, value) => sum + value, 0);
  const isCounted = isWhole && dispersion < counts.ratio && dispersion > 1 / counts.ratio;
  const poisson = mention.option("noise", "poisson");
  if (isCounted && y.some((value) => value < counts.least))
    return phrase`y is small whole numbers. If they are counts, fit with ${poisson}, or these bounds will mislead.`;
  const curve = y.map((value, i) => value - residuals[i]);
  const power = variancePower(curve, residuals);
  if (power < powers.noted) return undefined;
  const noise = isCounted && power < powers.relative ? poisson : mention.option("noise", "relative");
  return phrase`The scatter grows with the curve (its variance as the power ${Number(power.toFixed(1))}), and these bounds take it as constant. Try ${noise}.`;
}
