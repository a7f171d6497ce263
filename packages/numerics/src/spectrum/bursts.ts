// The spectrum of short recordings between long gaps. It is a comb of fringes, one cycle over the span wide, under an
// envelope one cycle over a burst wide, and a single transform would have to be as long as the span. The envelope, the
// sum of the bursts' own amplitudes, bounds the fringes, so only its highest bands are scanned. Within a band the sums of
// a burst about its own centre change slowly and are interpolated, so a frequency costs one rotation for each burst.
import { gather } from "@curvesmith/core";
import { sinCos } from "../elementary/sin-cos.js";
import { sortOrder } from "../order/sort-order.js";
import { gridAmplitudes, HighestMaxima, powerAt, powerOfSums, type Signal, type SpectralPeak } from "./periodogram.js";
import { burstGap, type Sampling } from "./sampling.js";

// These are empirical, and were set on random waves in 2 to 30 bursts.
/** Bands for each cycle over the longest burst, and frequencies for each cycle over the span. Each errs by about 0.2%. */
const resolution = { bands: 12, fringes: 8 };
/** The bands that are scanned: down to this share of the envelope's top, and within this many rotations. */
const scanned = { share: 0.7, bands: 32, rotations: 2e6 };
/** The envelope is made from this many bursts, those with the most rows. */
const mostTransforms = 32;
/** How many fringes beyond those asked for are measured exactly. */
const spareFringes = 6;

/** Rows whose t counts from `start`. */
interface Burst extends Signal {
  readonly start: number;
  readonly length: number;
}

function burstsOf(signal: Signal, step: number): Burst[] {
  const order = sortOrder(signal.t);
  const [t, weights, weighted] = [signal.t, signal.weights, signal.weighted].map((column) => gather(column, order));
  const bursts: Burst[] = [];
  for (let first = 0, end = 1; end <= t.length; end++) {
    if (end < t.length && t[end] - t[end - 1] <= burstGap * step) continue;
    const start = t[first];
    bursts.push({
      start,
      length: t[end - 1] - start,
      t: t.subarray(first, end).map((value) => value - start),
      weights: weights.subarray(first, end),
      weighted: weighted.subarray(first, end),
    });
    first = end;
  }
  return bursts;
}

/** The width of a band, and the indices of those that may hold the highest fringes, the likeliest first. */
function highestBands(bursts: readonly Burst[], { step, even }: Sampling): { width: number; bands: number[] } {
  const cell = step / 3;
  const longest = bursts.reduce((most, { length }) => Math.max(most, length), step);
  const size = 2 ** Math.ceil(Math.log2((resolution.bands * longest) / cell));
  const envelope = new Float64Array(Math.ceil(size / (even ? 6 : 4)));
  for (const { t, weighted } of bursts.toSorted((a, b) => b.t.length - a.t.length).slice(0, mostTransforms)) {
    const amplitudes = gridAmplitudes(t, weighted, cell, size, false);
    for (let k = 0; k < envelope.length; k++) envelope[k] += amplitudes[k] + amplitudes[k + 1];
  }
  const least = scanned.share * envelope.reduce((a, b) => Math.max(a, b));
  const bands: number[] = [];
  for (let k = 0; k < envelope.length; k++) if (envelope[k] >= least) bands.push(k);
  bands.sort((a, b) => envelope[b] - envelope[a]);
  return { width: (2 * Math.PI) / (size * cell), bands: bands.slice(0, scanned.bands) };
}

/** For each burst, about its centre, the real and imaginary sums of y e^(iwt), e^(iwt) and e^(2iwt). */
function burstSums(bursts: readonly Burst[], frequency: number): Float64Array {
  const sums = new Float64Array(6 * bursts.length);
  const turn = new Float64Array(2);
  bursts.forEach(({ t, weights, weighted, length }, b) => {
    for (let i = 0, k = 6 * b; i < t.length; i++) {
      sinCos(frequency * (t[i] - length / 2), turn);
      const sine = turn[0];
      const cosine = turn[1];
      sums[k] += weighted[i] * cosine;
      sums[k + 1] += weighted[i] * sine;
      sums[k + 2] += weights[i] * cosine;
      sums[k + 3] += weights[i] * sine;
      sums[k + 4] += weights[i] * (cosine * cosine - sine * sine);
      sums[k + 5] += weights[i] * 2 * sine * cosine;
    }
  });
  return sums;
}

/** Writes the power at `origin + k*spacing` for each k. */
function scanBand(bursts: readonly Burst[], origin: number, spacing: number, powers: Float64Array): void {
  const last = powers.length - 1;
  const low = burstSums(bursts, origin);
  const slope = burstSums(bursts, origin + last * spacing).map((high, k) => (high - low[k]) / last);
  const turns = new Float64Array(4 * bursts.length);
  bursts.forEach(({ start, length }, b) => {
    const [angle, advance] = [origin * (start + length / 2), spacing * (start + length / 2)];
    turns.set([Math.cos(angle), Math.sin(angle), Math.cos(advance), Math.sin(advance)], 4 * b);
  });
  for (let point = 0; point <= last; point++) {
    let yc = 0, ys = 0, c = 0, s = 0, c2 = 0, s2 = 0; // prettier-ignore
    for (let b = 0, k = 0; b < turns.length; b += 4, k += 6) {
      const cosine = turns[b];
      const sine = turns[b + 1];
      let re = low[k] + point * slope[k];
      let im = low[k + 1] + point * slope[k + 1];
      yc += re * cosine - im * sine;
      ys += re * sine + im * cosine;
      re = low[k + 2] + point * slope[k + 2];
      im = low[k + 3] + point * slope[k + 3];
      c += re * cosine - im * sine;
      s += re * sine + im * cosine;
      re = low[k + 4] + point * slope[k + 4];
      im = low[k + 5] + point * slope[k + 5];
      c2 += re * (cosine * cosine - sine * sine) - im * 2 * sine * cosine;
      s2 += re * 2 * sine * cosine + im * (cosine * cosine - sine * sine);
      turns[b] = cosine * turns[b + 2] - sine * turns[b + 3];
      turns[b + 1] = cosine * turns[b + 3] + sine * turns[b + 2];
    }
    // Where the sine and cosine are nearly constant, the errors of interpolation can give any power.
    const power = powerOfSums(s, c, (1 - c2) / 2, s2 / 2, ys, yc);
    powers[point] = power < 1.02 ? power : 0;
  }
}

/** The highest fringes, with their exact power: at least `count` if there are so many, in no order. */
export function burstPeaks(signal: Signal, sampling: Sampling, count: number): SpectralPeak[] {
  const bursts = burstsOf(signal, sampling.step);
  const { width, bands } = highestBands(bursts, sampling);
  const points = Math.ceil((resolution.fringes * width * sampling.span) / (2 * Math.PI));
  const spacing = width / points;
  const affordable = Math.ceil(scanned.rotations / bursts.length);
  const powers = new Float64Array(Math.min(points, affordable) + 2);
  const maxima = new HighestMaxima(count + spareFringes);
  for (const band of bands.slice(0, Math.ceil(affordable / points))) {
    scanBand(bursts, band * width, spacing, powers);
    maxima.scan(powers, powers.length - 2, band * width, spacing);
  }
  return maxima.places.map((frequency) => ({ frequency, power: powerAt(signal, frequency) }));
}
