import type { Model, PeakMeasures, Range } from "@curvesmith/core";
import { firstWhere } from "@curvesmith/numerics";

/** The greatest FWHM, in ranges of x. */
const widestInRanges = 2;
/** The gap of x at a place is the mean over this many gaps on each side, as rows may be spaced at random. */
const gapsEachSide = 2;
/** Of a peak's two widths, neither falls below this share of the other, where its derivative would lose its digits. */
const leastWidthShare = 1e-3;
/** One step changes a width by at most this factor. */
const widthStep = 4;

/** A model of one peak, as the search places and confines it on some rows. */
export class Shape {
  readonly size: number;
  /** The indices of the coefficients that are widths. */
  readonly widths: readonly number[];
  readonly measures: PeakMeasures<(p: Float64Array) => number>;
  private readonly unit: Float64Array;
  private readonly unitFwhm: number;
  private readonly distinct: Float64Array;
  private readonly span: number;

  /** `x` ascends. `sign` is that of every peak, or 0 for either. */
  constructor(
    readonly model: Model,
    x: Float64Array,
    readonly sign: number,
  ) {
    const roles = model.coefficients.map((name) => model.roles?.[name]);
    this.size = roles.length;
    this.widths = roles.flatMap((role, j) => (role === "width" ? j : []));
    this.measures = model.components![0].peak!;
    this.unit = Float64Array.from(roles, (role) => (role === "centre" ? 0 : role === "fraction" ? 0.5 : 1));
    this.unitFwhm = this.measures.fwhm(this.unit);
    this.distinct = x.filter((value, i) => value !== x[i - 1]);
    this.span = x[x.length - 1] - x[0];
  }

  /** The coefficients of a peak with these measures. */
  placed(centre: number, height: number, fwhm: number, like = this.unit): Float64Array {
    const p = this.widened(like, fwhm / this.measures.fwhm(like));
    p[0] = 1;
    p[0] = height / this.measures.height(p);
    p[1] += centre - this.measures.centre(p);
    return p;
  }

  /** The bounds of coefficient j, for a peak near `p`. */
  bounds(p: Float64Array, j: number): Range {
    const { distinct, span, widths, sign } = this;
    if (j === 0) return [sign > 0 ? 0 : -Infinity, sign < 0 ? 0 : Infinity];
    if (j === 1) {
      // Further out than about its FWHM, the tail of a huge peak could fit the noise of the last row.
      const reach = Math.min(
        span,
        (this.unitFwhm * widths.reduce((sum, k) => sum + Math.abs(p[k]), 0)) / widths.length,
      );
      return [distinct[0] - reach, distinct[distinct.length - 1] + reach];
    }
    if (!widths.includes(j)) return [0, 1];
    const widest = (widestInRanges * span) / this.unitFwhm;
    if (widths.length === 1) return [this.gapAt(p[1]) / this.unitFwhm, widest];
    return [leastWidthShare * Math.max(...widths.map((k) => p[k])), widest];
  }

  /** Whether coefficient j is on a bound, and the direction leads out. */
  isHeld(p: Float64Array, j: number, direction: number): boolean {
    const [lower, upper] = this.bounds(p, j);
    return direction < 0 ? p[j] <= lower : p[j] >= upper;
  }

  /** `p` after a step. */
  moved(p: Float64Array, step: (j: number) => number): Float64Array {
    const next = p.map((value, j) => value + step(j));
    for (const j of this.widths) next[j] = Math.min(Math.max(next[j], p[j] / widthStep), p[j] * widthStep);
    return next;
  }

  /** The nearest peak that is within the bounds and at least one gap wide. A shared width is only kept from vanishing. */
  confined(start: Float64Array, isWidthShared: boolean): { p: Float64Array; fwhm: number } {
    const p = start.slice();
    for (let j = 0; j < p.length; j++) {
      const [lower, upper] = this.bounds(p, j);
      const isFree = isWidthShared && this.widths.length === 1 && this.widths[0] === j;
      p[j] = Math.min(Math.max(p[j], isFree ? 0 : lower), upper);
    }
    const fwhm = this.measures.fwhm(p);
    const gap = isWidthShared ? this.span / this.distinct.length : this.gapAt(p[1]);
    return fwhm < gap && (isWidthShared || this.widths.length > 1)
      ? { p: this.widened(p, gap / fwhm), fwhm: gap }
      : { p, fwhm };
  }

  private widened(p: Float64Array, factor: number): Float64Array {
    return p.map((value, j) => (this.widths.includes(j) ? value * factor : value));
  }

  private gapAt(place: number): number {
    const { distinct } = this;
    const next = Math.min(
      firstWhere(distinct, (x) => x >= place),
      distinct.length - 1,
    );
    const [from, to] = [Math.max(next - gapsEachSide, 0), Math.min(next + gapsEachSide, distinct.length - 1)];
    return (distinct[to] - distinct[from]) / (to - from);
  }
}
