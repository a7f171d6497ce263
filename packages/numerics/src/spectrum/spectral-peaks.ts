// The samples are spread linearly over a regular grid and transformed (Press and Rybicki, "Fast algorithm for spectral
// analysis of unevenly sampled data", ApJ 338, 1989). That locates the peaks. Each is then measured exactly, by fitting
// a sinusoid and a constant to the rows (Zechmeister and Kürster, A&A 496, 2009).
import { sinCos } from "../elementary/sin-cos.js";
import { type FourierPlan, planFourier, toAmplitudes } from "./amplitudes.js";
import { describeSampling, type Sampling } from "./sampling.js";

/** A local maximum of the periodogram. */
export interface SpectralPeak {
  /** w in `sin(w*t)`. */
  readonly frequency: number;
  /** The share of the weighted variance that a sinusoid of this frequency explains, from 0 to 1. */
  readonly power: number;
}

/** Rows with t counted from its least value, weights that sum to 1, and values of mean 0 and variance 1. */
interface Signal {
  readonly t: Float64Array;
  readonly weights: Float64Array;
  readonly weighted: Float64Array;
}

interface Plan {
  readonly fourier: FourierPlan;
  readonly grid: Float64Array;
}

/** Bins for each cycle over the span: enough to place a peak by a parabola. Empirical. */
const oversampling = 2.5;
/** Larger plans are not cached, to bound the memory that stays in use. */
const largestCachedPlan = 65_536;
/** In cycles over the span: how near 0 or Nyquist a peak is refined, the steps, and the least frequency. Empirical. */
const refinement = { within: 2.5, firstStep: 0.32, lastStep: 0.015, least: 0.05 };
const plans = /* @__PURE__ */ new Map<number, Plan>();
const sineAndCosine = /* @__PURE__ */ new Float64Array(2);

function planFor(size: number): Plan {
  let plan = plans.get(size);
  plan ??= { fourier: planFourier(size), grid: new Float64Array(size) };
  if (size <= largestCachedPlan) plans.set(size, plan);
  return plan;
}

function standardise(
  t: Float64Array,
  values: Float64Array,
  weights: Float64Array | undefined,
  first: number,
): Signal | undefined {
  const n = t.length;
  const store = new Float64Array(3 * n);
  const [shifted, shares, weighted] = [store.subarray(0, n), store.subarray(n, 2 * n), store.subarray(2 * n)];
  let total = 0;
  let mean = 0;
  let largest = 0;
  for (let i = 0; i < n; i++) {
    shifted[i] = t[i] - first;
    total += shares[i] = weights ? weights[i] : 1;
    mean += shares[i] * (weighted[i] = values[i] - values[0]);
    largest = Math.max(largest, Math.abs(weighted[i]));
  }
  mean /= total;
  let variance = 0;
  for (let i = 0; i < n; i++) {
    const deviation = (weighted[i] - mean) / largest;
    shares[i] /= total;
    weighted[i] = shares[i] * deviation;
    variance += weighted[i] * deviation;
  }
  if (!(variance > 0)) return undefined;
  const scale = 1 / Math.sqrt(variance);
  for (let i = 0; i < n; i++) weighted[i] *= scale;
  return { t: shifted, weights: shares, weighted };
}

/** The `count` highest maxima of the transform's amplitude, each placed by a parabola through three bins. */
function locatePeaks({ t, weighted }: Signal, { span, step, even }: Sampling, count: number): number[] {
  // Uneven samples tell frequencies apart beyond Nyquist: a grid three times as fine serves up to one and a half of it.
  const cell = even ? step : step / 3;
  const size = 2 ** Math.ceil(Math.log2(Math.max(64, (oversampling * span) / cell)));
  const { fourier, grid } = planFor(size);
  grid.fill(0);
  for (let i = 0; i < t.length; i++) {
    const place = t[i] / cell;
    const left = place | 0;
    const onRight = (place - left) * weighted[i];
    grid[left] += weighted[i] - onRight;
    grid[left + 1] += onRight;
  }
  toAmplitudes(fourier, grid);

  const last = even ? size / 2 : size / 4;
  // Linear spreading damps bin k by sinc(pi*k/size)^2. This is the start of the series that undoes it.
  const damping = even ? 0 : (Math.PI / size) ** 2 / 3;
  const amplitude = grid;
  for (let k = 0; k <= last; k++) amplitude[k] *= 1 + damping * k * k;
  amplitude[last + 1] = amplitude[last - 1];

  const heights: number[] = [];
  const frequencies: number[] = [];
  for (let k = 1; k <= last; k++) {
    const rise = amplitude[k] - amplitude[k - 1];
    const fall = amplitude[k] - amplitude[k + 1];
    if (!(rise > 0 && fall >= 0)) continue;
    const shift = (0.5 * (rise - fall)) / (rise + fall);
    const height = amplitude[k] + 0.25 * (rise - fall) * shift;
    let rank = heights.length;
    for (; rank > 0 && heights[rank - 1] < height; rank--) {
      if (rank === count) continue;
      heights[rank] = heights[rank - 1];
      frequencies[rank] = frequencies[rank - 1];
    }
    if (rank === count) continue;
    heights[rank] = height;
    frequencies[rank] = (2 * Math.PI * (k + shift)) / (size * cell);
  }
  return frequencies;
}

function powerAt({ t, weights, weighted }: Signal, frequency: number): number {
  let [s, c, ss, sc, ys, yc] = [0, 0, 0, 0, 0, 0];
  for (let i = 0; i < t.length; i++) {
    sinCos(frequency * t[i], sineAndCosine);
    const sine = sineAndCosine[0];
    const cosine = sineAndCosine[1];
    const weightedSine = weights[i] * sine;
    s += weightedSine;
    c += weights[i] * cosine;
    ss += weightedSine * sine;
    sc += weightedSine * cosine;
    ys += weighted[i] * sine;
    yc += weighted[i] * cosine;
  }
  // The small ridge serves at Nyquist, where the sine vanishes on every row.
  const cc = 1 - ss - c * c + 1e-12;
  ss += 1e-12 - s * s;
  sc -= s * c;
  const power = (ys * ys * cc - 2 * ys * yc * sc + yc * yc * ss) / (ss * cc - sc * sc);
  return power > 0 ? Math.min(power, 1) : 0;
}

/** Near 0 and near Nyquist a peak overlaps its mirror image and is displaced, so maximise the exact power there. */
function measurePeak(signal: Signal, { span, step, even }: Sampling, frequency: number): SpectralPeak {
  const cycle = (2 * Math.PI) / span;
  const highest = even ? Math.PI / step : Infinity;
  let power = powerAt(signal, frequency);
  if (Math.min(frequency, highest - frequency) > refinement.within * cycle) return { frequency, power };
  for (let offset = refinement.firstStep * cycle; offset > refinement.lastStep * cycle; offset /= 2) {
    for (const trial of [frequency - offset, frequency + offset]) {
      const found = trial > refinement.least * cycle && trial <= highest ? powerAt(signal, trial) : 0;
      if (found <= power) continue;
      [frequency, power] = [trial, found];
      break;
    }
  }
  return { frequency, power };
}

/**
 * The strongest angular frequencies in `values`, strongest first: at most `count`, and none if t or the values are
 * constant. t may be uneven and unsorted, with any origin. The search reaches the Nyquist frequency on even t, and one
 * and a half times that of the usual gap on uneven t. It takes O(n log n + n count) time.
 */
export function spectralPeaks(
  t: Float64Array,
  values: Float64Array,
  weights: Float64Array | undefined,
  count: number,
): SpectralPeak[] {
  const sampling = describeSampling(t);
  const signal = sampling && standardise(t, values, weights, sampling.first);
  if (!sampling || !signal) return [];
  return locatePeaks(signal, sampling, count + 1)
    .map((frequency) => measurePeak(signal, sampling, frequency))
    .sort((a, b) => b.power - a.power)
    .slice(0, count);
}
