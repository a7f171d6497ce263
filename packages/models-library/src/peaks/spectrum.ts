// Least squares for a few peaks among many, at a cost that depends on the rows they touch and not on all rows.
//
// A peak is evaluated only on the band of rows where it stands above a small share of the noise. The baseline is linear,
// and is projected out (Golub and Pereyra, 1973): with Q an orthonormal basis of its weighted columns, the sum of squares
// is |r|² − |Q'r|², and the normal equations are J'J − (Q'J)'(Q'J). Both need only products over bands.
import type { Columns, GuessRows } from "@curvesmith/core";
import { cholesky, dot, firstWhere, pooled, solveUpper, solveUpperTransposed } from "@curvesmith/numerics";
import { allocate } from "../guess/rows.js";
import type { Shape } from "./shape.js";

/** A band ends where its peak falls below this share of the rms residual. */
const negligibleShare = 0.003;
/** Residuals below this share of y are rounding, here: the normal equations keep about half of the digits. */
const leastResidual = 1e-7;
/** A baseline column is dropped if less than this share of it is independent of the others. */
const leastIndependence = 1e-9;
/** J'J only steers the steps, so it is summed within this many FWHM of each peak. The gradient takes the whole band. */
const gramReach = 5;
/** Marquardt's damping, on a unit diagonal. */
const damping = { first: 1e-3, least: 1e-10, most: 1e6, up: 8, down: 5 };

/** A peak with its weighted values on the rows from `first` up to `end`. */
export interface BandedPeak {
  readonly p: Float64Array;
  readonly fwhm: number;
  readonly first: number;
  readonly end: number;
  readonly x: Float64Array;
  readonly value: Float64Array;
}

/** Some peaks, and the sum of squares that they leave on the best baseline. */
export interface PeakSet {
  readonly peaks: readonly BandedPeak[];
  readonly sse: number;
}

/** Weighted values on the rows from `first` on. */
type Band = { readonly first: number; readonly value: Float64Array };

function overlap(a: Band, b: Band): number {
  if (a.first > b.first) return overlap(b, a);
  const shift = b.first - a.first;
  return dot(a.value, b.value, Math.min(a.value.length - shift, b.value.length), shift);
}

/** Adds a multiple of a band to a column that starts at row `from`. */
function addTo(target: Float64Array, { first, value }: Band, factor: number, from = 0): void {
  for (let i = 0; i < value.length; i++) target[first - from + i] += factor * value[i];
}

/** Rows in ascending x, a baseline and a shape of peak. */
export class Spectrum {
  /** Whether all peaks have their widths in common. */
  sharesWidths = false;
  readonly roots: Float64Array;
  private readonly x: Float64Array;
  private readonly basis: Band[] = [];
  private readonly target: Float64Array;
  private readonly largestRoot: number;
  private readonly leastSse: number;
  private readonly probe = { x: [new Float64Array(1)], value: new Float64Array(1) };

  constructor(
    readonly shape: Shape,
    { x: [x], y, weights }: GuessRows,
    baseline: Columns,
  ) {
    this.x = x;
    const roots = (this.roots = y.map((_, i) => Math.sqrt(weights?.[i] ?? 1)));
    this.largestRoot = roots.reduce((a, b) => Math.max(a, b));
    for (const column of baseline) {
      const value = column.map((entry, i) => entry * roots[i]);
      const before = Math.sqrt(dot(value, value));
      // Gram-Schmidt keeps its orthogonality if it is done twice.
      this.project(this.project(value));
      const length = Math.sqrt(dot(value, value));
      if (length > leastIndependence * before) this.basis.push({ first: 0, value: value.map((v) => v / length) });
    }
    const weighted = y.map((value, i) => value * roots[i]);
    const rounding = (100 * Number.EPSILON) ** 2 * dot(weighted, weighted);
    this.target = this.project(weighted);
    this.leastSse = leastResidual ** 2 * dot(this.target, this.target) + rounding + Number.MIN_VALUE;
  }

  /** The weighted residuals of these peaks on their best baseline. */
  residuals(peaks: readonly BandedPeak[]): Float64Array {
    const residuals = pooled(this.target.length, this.target);
    for (const peak of peaks) addTo(residuals, peak, -1);
    return this.project(residuals);
  }

  /** The set of these peaks, as they are. */
  setOf(peaks: readonly BandedPeak[]): PeakSet {
    const residuals = this.residuals(peaks);
    return { peaks, sse: Math.max(dot(residuals, residuals), this.leastSse) };
  }

  /**
   * Replaces the `removed` peaks of a set by `starts`, and moves only those, by Levenberg-Marquardt steps. It stops when
   * a step gains less than `tolerance` times the mean square of a row.
   */
  refine(
    set: PeakSet,
    removed: readonly BandedPeak[],
    starts: readonly Float64Array[],
    { tolerance, maxIter }: { readonly tolerance: number; readonly maxIter: number },
  ): PeakSet {
    const kept = set.peaks.filter((peak) => !removed.includes(peak));
    if (!starts.length) return this.setOf(kept);
    const rest = this.residuals(kept);
    const restSse = dot(rest, rest);
    const meanSquare = set.sse / rest.length;
    const cutoff = (negligibleShare * Math.sqrt(meanSquare)) / this.largestRoot;
    const measure = (coefficients: readonly Float64Array[]) => {
      const peaks = coefficients.map((p) => this.banded(p, cutoff));
      const first = Math.min(...peaks.map((peak) => peak.first));
      const end = Math.max(...peaks.map((peak) => peak.end));
      const value = pooled(Math.max(end - first, 0));
      for (const peak of peaks) addTo(value, peak, 1, first);
      const along = this.along({ first, value });
      let sse = restSse - dot(along, along);
      for (let i = 0; i < value.length; i++) {
        sse += value[i] * (value[i] - 2 * rest[first + i]);
        value[i] = rest[first + i] - value[i];
      }
      return { peaks, sse, along, residuals: { first, value } };
    };

    let best = measure(starts);
    for (let iteration = 0, lambda = damping.first; iteration < maxIter; iteration++) {
      const step = this.stepper(best.peaks, best.residuals, best.along);
      let trial = measure(step(lambda));
      while (!(trial.sse < best.sse) && lambda < damping.most) trial = measure(step((lambda *= damping.up)));
      if (!(trial.sse < best.sse)) break;
      const gain = best.sse - trial.sse;
      [best, lambda] = [trial, Math.max(lambda / damping.down, damping.least)];
      if (gain < (tolerance * Math.max(best.sse, this.leastSse)) / rest.length) break;
    }
    const { peaks, sse } = this.setOf([...kept, ...best.peaks]);
    return { peaks, sse: sse < Infinity ? sse : Infinity };
  }

  /** Takes the baseline out of a weighted column, in place. */
  private project(column: Float64Array): Float64Array {
    for (const axis of this.basis) addTo(column, axis, -dot(axis.value, column));
    return column;
  }

  /** Q' times a band. */
  private along(band: Band): Float64Array {
    const products = new Float64Array(this.basis.length);
    for (let j = 0; j < products.length; j++) products[j] = overlap(this.basis[j], band);
    return products;
  }

  private banded(start: Float64Array, cutoff: number): BandedPeak {
    const { x, roots, shape, probe } = this;
    const { p, fwhm } = shape.confined(start, this.sharesWidths);
    const [first, end] = [-1, 1].map((side) => {
      let edge = p[1] + 2 * side * fwhm;
      for (; side < 0 ? edge > x[0] : edge < x[x.length - 1]; edge += (edge - p[1]) / 2) {
        probe.x[0][0] = edge;
        shape.model.evaluate(probe.x, p, probe.value);
        if (!(Math.abs(probe.value[0]) > cutoff)) break;
      }
      return firstWhere(x, (place) => (side < 0 ? place >= edge : place > edge));
    });
    const value = pooled(Math.max(end - first, 0));
    const own = x.subarray(first, end);
    shape.model.evaluate([own], p, value);
    for (let i = 0; i < value.length; i++) value[i] *= roots[first + i];
    return { p, fwhm, first, end, x: own, value };
  }

  /** Linearises about some peaks, and gives their coefficients after a step with any damping. */
  private stepper(peaks: readonly BandedPeak[], residuals: Band, curveAlong: Float64Array) {
    const { shape, roots } = this;
    const { size } = shape;
    const slotOf = (k: number, j: number) => (this.sharesWidths && shape.widths.includes(j) ? j : k * size + j);
    const columns: { core: Band; slope: number; slot: number; along: Float64Array }[] = [];
    peaks.forEach(({ p, fwhm, first, x }, k) => {
      const own = allocate(size, x.length);
      shape.model.evaluateWithJacobian!([x], p, pooled(x.length), own);
      const from = firstWhere(x, (place) => place > p[1] - gramReach * fwhm);
      const to = firstWhere(x, (place) => place > p[1] + gramReach * fwhm);
      own.forEach((value, j) => {
        for (let i = 0; i < value.length; i++) value[i] *= roots[first + i];
        const slope = overlap({ first, value }, residuals) + dot(this.along({ first, value }), curveAlong);
        const core = { first: first + from, value: to - from < x.length ? value.subarray(from, to) : value };
        columns.push({ core, slope, slot: slotOf(k, j), along: this.along(core) });
      });
    });
    const count = columns.length;
    const [gram, factor] = allocate(2, count * count);
    const [gradient, scales, step] = allocate(3, count);
    columns.forEach((column, a) => {
      gradient[column.slot] += column.slope;
      for (let b = 0; b <= a; b++) {
        const product = overlap(column.core, columns[b].core) - dot(column.along, columns[b].along);
        gram[column.slot * count + columns[b].slot] += product;
        if (b < a) gram[columns[b].slot * count + column.slot] += product;
      }
    });
    for (let a = 0; a < count; a++) {
      const isHeld = shape.isHeld(peaks[Math.floor(a / size)].p, a % size, gradient[a]);
      scales[a] = gram[a * count + a] > 0 && !isHeld ? 1 / Math.sqrt(gram[a * count + a]) : 0;
    }
    return (lambda: number): Float64Array[] => {
      for (let a = 0; a < count; a++) {
        for (let b = a + 1; b < count; b++) factor[a * count + b] = gram[a * count + b] * scales[a] * scales[b];
        factor[a * count + a] = 1 + lambda;
        step[a] = gradient[a] * scales[a];
      }
      if (!cholesky(factor, count)) return peaks.map(({ p }) => p);
      solveUpperTransposed(factor, count, step);
      solveUpper(factor, count, step);
      return peaks.map(({ p }, k) => shape.moved(p, (j) => step[slotOf(k, j)] * scales[slotOf(k, j)]));
    };
  }
}
