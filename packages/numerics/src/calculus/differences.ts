/** Writes f(x) for each x. Both arrays belong to the caller and have one length. */
export type VectorFunction = (x: Float64Array, out: Float64Array) => void;

/** How often the step is halved, the columns of the Richardson table, and the shortest steps that measure noise. Empirical. */
const levels = 36;
const depth = 6;
const noiseLevels = 10;
/** An estimate from longer steps may differ from the best so far by this many times its error. Empirical. */
const greatestDisagreement = 1e3;

/** The noise in f, which cancellation can put far above its last digit: what a parabola misses over the shortest steps. */
function roundingScatter(values: Float64Array, side: number): number {
  const centre = values[2 * levels];
  const bend = (k: number): number => values[2 * k + 1] - centre + (side ? -2 : 1) * (values[2 * k] - centre);
  let scatter = 0;
  for (let k = levels - noiseLevels; k < levels; k++)
    scatter = Math.max(scatter, Math.abs(bend(k - 1) / 4 - bend(k)) || 0);
  return scatter;
}

/**
 * Writes the first or second derivative of f at each x, to about 12 and 9 digits. `scale` is the longest distance over
 * which f may be smooth, such as the range of the data; features a million times finer are still resolved. Where f is
 * undefined on one side, the other side is used.
 *
 * Differences at ever shorter steps are extrapolated to step 0, and the entry of the table with the least error wins
 * (Ridders, Adv. Eng. Software 4, 1982). Steps are powers of 2, so that x + h is exact even for Unix time.
 */
export function differentiate(
  f: VectorFunction,
  x: Float64Array,
  order: 1 | 2,
  scale: number,
  out: Float64Array,
): void {
  const points = new Float64Array(2 * levels + 1);
  const values = new Float64Array(2 * levels + 1);
  const table = new Float64Array(depth);
  const longest = 2 ** Math.floor(Math.log2(scale || 1) - 3);

  /** `side` is 0 for central differences. The table is filled from the shortest step up. */
  function extrapolate(at: number, side: number): number {
    points[2 * levels] = at;
    for (let k = 0, h = longest; k < levels; k++, h /= 2) {
      points[2 * k] = at + (side || 1) * h;
      points[2 * k + 1] = at + (2 * side || -1) * h;
    }
    f(points, values);
    const centre = values[2 * levels];
    const scatter = roundingScatter(values, side);
    let best = NaN;
    let leastError = Infinity;
    table.fill(NaN);
    for (let k = levels - 1; k >= 0; k--) {
      const h = points[2 * k] - at;
      const g = points[2 * k + 1] - at;
      const slopeH = (values[2 * k] - centre) / h;
      const slopeG = (values[2 * k + 1] - centre) / g;
      let value = order === 1 ? (slopeH * g - slopeG * h) / (g - h) : (2 * (slopeH - slopeG)) / (h - g);
      const size = Math.abs(values[2 * k]) + Math.abs(centre) + Math.abs(at * slopeH);
      const noise = (Number.EPSILON * size + scatter) / (order === 1 ? Math.abs(h) : (h * h) / 4);
      for (let j = 0, gain = side ? 8 / (1 << order) : 4; j < depth; j++, gain *= side ? 2 : 4) {
        const finer = table[j];
        table[j] = value;
        const error = Math.abs(finer - value) + noise;
        value = finer + (finer - value) / (gain - 1);
        // Long steps can agree by chance, as when both miss a peak: they must also agree with the shorter ones.
        if (error < leastError && !(Math.abs(value - best) > greatestDisagreement * leastError))
          [best, leastError] = [value, error];
      }
    }
    return best;
  }

  for (let i = 0; i < x.length; i++) {
    out[i] = extrapolate(x[i], 0);
    for (let side = 1; side >= -1 && Number.isNaN(out[i]); side -= 2) out[i] = extrapolate(x[i], side);
  }
}
