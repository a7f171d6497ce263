import { gather } from "@curvesmith/core";
import { sortOrder } from "../order/sort-order.js";

/** Where the samples lie, which sets the range of a spectrum. */
export interface Sampling {
  readonly first: number;
  readonly span: number;
  /** The usual gap between neighbours. The Nyquist frequency is pi over it. */
  readonly step: number;
  /** Whether all lie on or close to a grid of that step, in which case higher frequencies are only aliases. */
  readonly even: boolean;
  /** Whether they lie in bursts, between gaps that take up most of the span. `step` and `even` then describe a burst. */
  readonly inBursts?: boolean;
}

/** In clustered data, how far below the mean gap the step may be. It keeps the transform's size in O(n). */
const greatestRefinement = 16;
/** How far from the grid an even sample may lie, in steps. Empirical. */
const gridTolerance = 0.1;
/** A median gap below this share of the mean shows clusters. Uniform random samples have log(2), about 0.7. */
const clusteredGap = 0.6;
/** A gap of more than this many steps ends a burst. */
export const burstGap = 8;
/** Samples are in bursts if the mean gap is this many steps, and the mean burst has this many distinct samples. Empirical. */
const leastForBursts = { meanGap: 4, samples: 4 };
/** A gap below this share of the span is a tie. */
const tieTolerance = 1e-12;

function liesOnGrid(sorted: Float64Array, step: number): boolean {
  for (let i = 1; i < sorted.length; i++) {
    const place = (sorted[i] - sorted[0]) / step;
    if (Math.abs(place - Math.floor(place + 0.5)) > gridTolerance) return false;
  }
  return true;
}

/** Describes t, which may be unsorted, tied or have holes. `undefined` if it has under 3 values or one is not finite. */
export function describeSampling(t: Float64Array): Sampling | undefined {
  const sorted = gather(t, sortOrder(t));
  const first = sorted[0];
  const span = sorted[sorted.length - 1] - first;
  if (!(span > 0 && span < Infinity)) return undefined;

  const stride = 1 + 2 * (sorted.length >> 7);
  const someGaps: number[] = [];
  let gaps = 0;
  for (let i = 1; i < sorted.length; i++) {
    const gap = sorted[i] - sorted[i - 1];
    if (gap > tieTolerance * span && gaps++ % stride === 0) someGaps.push(gap);
  }
  if (gaps < 2) return undefined;
  const mean = span / gaps;
  if (liesOnGrid(sorted, mean)) return { first, span, step: mean, even: true };

  const median = Float64Array.from(someGaps).sort()[(someGaps.length - 1) >> 1];
  if (mean > leastForBursts.meanGap * median) {
    let [bursts, regular] = [1, 0];
    for (let i = 1; i < sorted.length; i++) {
      const steps = (sorted[i] - sorted[i - 1]) / median;
      if (steps > burstGap) bursts++;
      else if (Math.abs(steps - Math.round(steps)) <= gridTolerance) regular++;
    }
    if (bursts * leastForBursts.samples <= gaps + 1)
      return { first, span, step: median, even: bursts + regular === sorted.length, inBursts: true };
  }
  const step = span / Math.round(span / Math.max(Math.min(median, mean), mean / greatestRefinement));
  const even = liesOnGrid(sorted, step);
  return { first, span, step: even || step < clusteredGap * mean ? step : mean, even };
}
