// Sums of powers of x over a sliding window, kept up by adding and dropping rows (Seifert, Brockmann, Engel and Gasser,
// "Fast algorithms for nonparametric curve estimation", J. Comput. Graph. Stat. 3, 1994). They lose digits when the
// window drifts from the origin of the powers, or when a large y passes through. So they start afresh in either case.
import { powerSums, slideWindow, sumWindow } from "./power-sums.js";
import type { Rows } from "./rows.js";

/** How far the window's centre may be from the origin, in radii. Empirical: it costs two digits at the 13th power. */
const greatestDrift = 0.4;
/** A direct fit of one window takes about as long as summing this many rows. */
const rowsPerDirectFit = 400;

/** The sums also restart when the radius falls to this share of its greatest. Empirical. */
const leastShrinkage = 0.8;
/** And when the |y|, or the weight, that has passed through them is this many times what they hold. Empirical. */
const greatestSizeRatio = 64;
const greatestWeightRatio = 8;

const sums = powerSums;
const { total } = sums;

/** Keeps `powerSums` those of a window that moves to the right. */
class RunningSums {
  /** The window's centre and radius. */
  centre = NaN;
  radius = NaN;
  /** The greatest that the sum of w t^10 has been. Rows far from the origin round the high powers most. */
  reachSeen = NaN;

  #powers = 0;
  #greatestRadius = Infinity;
  #baseRow = -1;
  #callsSinceStart = Infinity;

  /** Starts a pass over new rows, which will read only the powers below `powers`: at most 14. */
  begin(powers: number): void {
    this.#powers = powers;
    this.#baseRow = -1;
    this.#callsSinceStart = Infinity;
  }

  /**
   * Moves on to the rows from `first` up to `end`, which lie within `radius` of `centre`. No index may ever fall. It
   * returns false when the sums have lost digits, and a restart so soon would cost more than direct fits.
   */
  moveTo(rows: Rows, first: number, divide: number, end: number, centre: number, radius: number): boolean {
    this.centre = centre;
    this.radius = radius;
    this.#callsSinceStart++;
    const drifted = Math.abs(centre - sums.origin) > 1.001 * greatestDrift * radius;
    if (first <= this.#baseRow && !drifted && radius > leastShrinkage * this.#greatestRadius) {
      slideWindow(rows, this.#powers, first, divide, end);
      this.#greatestRadius = Math.max(this.#greatestRadius, radius);
      this.reachSeen = Math.max(this.reachSeen, total[10]);
      if (sums.sizeSeen <= greatestSizeRatio * sums.sizeHeld && sums.weightSeen <= greatestWeightRatio * total[0])
        return true;
    }
    return this.#restart(rows, first, divide, end);
  }

  #restart(rows: Rows, first: number, divide: number, end: number): boolean {
    this.#baseRow = -1;
    if (this.#callsSinceStart * rowsPerDirectFit < end - first) return false;
    const { y } = rows;
    // The median of the rows that will stay longest: a lone spike never becomes the base.
    this.#baseRow = Math.max(first, end - 3);
    const a = y[this.#baseRow];
    const b = y[end - 1];
    sums.base = Math.max(Math.min(a, b), Math.min(Math.max(a, b), y[(this.#baseRow + end - 1) >> 1]));
    sums.origin = this.centre + greatestDrift * this.radius;
    sums.scale = 1 / this.radius;
    sumWindow(rows, this.#powers, first, divide, end);
    this.reachSeen = total[10];
    this.#greatestRadius = this.radius;
    this.#callsSinceStart = 0;
    return true;
  }
}

/** The one moving window, as there is one set of sums. */
export const runningSums = /* @__PURE__ */ new RunningSums();
