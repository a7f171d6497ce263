// A new peak goes where a box, of any width and either sign, matches the residuals best. One peak that does the work of
// two leaves no such bump, only a ripple. So the worst fitted peak is also split in two: into halves, for a shoulder, and
// onto the two crests of the ripple, for peaks that stand apart.
import type { CoefficientValues, GuessContext, GuessRows, ModelFunctions } from "@curvesmith/core";
import { each, numbered, times } from "../shared/define.js";
import { polynomialText } from "../shared/polynomials.js";
import { type Box, Boxes } from "./boxes.js";
import { type Breadth, type Dictionary, pursue } from "./pursuit.js";
import { standardised } from "./rows.js";
import { auxiliaryModel } from "./starts.js";

/** A term whose coefficients are a height a, a centre b, a width c and, for some, a mixing fraction eta. */
export interface PeakTerm {
  readonly letters: readonly string[];
  /** The term as text, given the names of its coefficients. */
  formula(this: void, names: readonly string[]): string;
}

/** A peak this many times as high as the data can only be cancelling another, or lie far outside them. */
const tallest = 8;
// The rest are empirical, and for x scaled to -1 … 1.
/** The bounds of a peak. Its least width is a share of the smallest gap in x. */
const bounds = { centre: 5, widest: 50, narrowest: 0.4 };
/** How many peaks are split, and the share of the best box's gain that makes a box a start. */
const breadths = { narrow: { splits: 1, share: 0.4 }, wide: { splits: 2, share: 0.1 } };
/** Each half of a split peak, in units of that peak's height and width. */
const half = { height: 0.7, offset: 0.5, width: 0.6 };
/** The count of coefficients in the baseline of the second start: a cubic. */
const baselineSize = 4;

function smallestGap(t: Float64Array): number {
  let smallest = 2;
  for (let i = 1; i < t.length; i++) if (t[i] > t[i - 1]) smallest = Math.min(smallest, t[i] - t[i - 1]);
  return smallest;
}

/** The rows within two widths of the peak at `p[at]`, and how far the residuals there are from noise. */
function underPeak({ x: [t], weights }: GuessRows, residuals: Float64Array, p: Float64Array, at: number) {
  const [centre, perWidth] = [p[at + 1], 1 / p[at + 2]];
  let [first, end, misfit, mass] = [t.length, 0, 0, 1];
  for (let i = 0; i < t.length; i++) {
    const nearness = 1 - 0.25 * ((t[i] - centre) * perWidth) ** 2;
    if (nearness <= 0) continue;
    first = Math.min(first, i);
    end = i + 1;
    misfit += nearness * (weights ? weights[i] : 1) * residuals[i] ** 2;
    mass += nearness;
  }
  return { at, first, end, misfit: misfit / Math.sqrt(mass) };
}

/** Peaks on a polynomial with `base` coefficients, which come first. */
class PeakDictionary implements Dictionary {
  private readonly boxes: Boxes;
  private readonly narrowest: number;

  constructor(
    private readonly term: PeakTerm,
    readonly size: number,
    readonly base: number,
    private readonly rows: GuessRows,
  ) {
    this.boxes = new Boxes(rows);
    this.narrowest = bounds.narrowest * smallestGap(rows.x[0]);
  }

  model(count: number): ModelFunctions {
    const baseline = numbered("p", this.base);
    const names = times(count, (k) => this.term.letters.map((letter) => letter + k));
    const terms = [...(this.base ? [polynomialText(baseline, "x")] : []), ...names.map(this.term.formula)];
    const [centres, widths, fractions] = [1, 2, 3].map((j) => names.flatMap((own) => own[j] ?? []));
    return {
      ...auxiliaryModel(terms.join(" + "), [...baseline, ...names.flat()]),
      lower: { ...each(centres, -bounds.centre), ...each(widths, this.narrowest), ...each(fractions, 0) },
      upper: { ...each(centres, bounds.centre), ...each(widths, bounds.widest), ...each(fractions, 1) },
    };
  }

  isDegenerate(p: Float64Array): boolean {
    return this.places(p.length).some((at) => Math.abs(p[at]) > tallest);
  }

  extend(p: Float64Array, residuals: Float64Array, breadth: Breadth) {
    this.boxes.load(residuals);
    const found = [1, -1].flatMap((sign) => (breadth === "wide" ? this.boxes.bestTwo(sign) : [this.boxes.best(sign)]));
    const gain = Math.max(...found.map((box) => box.gain));
    const added = found
      .filter((box) => box.gain >= breadths[breadth].share * gain)
      .map((box) => [...p, ...this.peakIn(box)]);
    const split = this.places(p.length)
      .map((at) => underPeak(this.rows, residuals, p, at))
      .sort((a, b) => b.misfit - a.misfit)
      .slice(0, breadths[breadth].splits)
      .flatMap(({ at, first, end }) => {
        const [height, centre, width, ...rest] = p.subarray(at, at + this.size);
        const halves = [-1, 1].flatMap((side) => [
          half.height * height,
          centre + half.offset * side * width,
          half.width * width,
          ...rest,
        ]);
        const crests = this.boxes.bestTwo(height < 0 ? -1 : 1, first, end);
        const pairs = crests[1].gain > 0 ? [halves, crests.flatMap((box) => this.peakIn(box))] : [halves];
        return pairs.map((pair) => [...p].toSpliced(at, this.size, ...pair));
      });
    return { starts: [...added, ...split], gain };
  }

  /** Where each peak starts, among this many coefficients. */
  private places(length: number): number[] {
    return times((length - this.base) / this.size, (k) => this.base + (k - 1) * this.size);
  }

  private peakIn({ from, to }: Box): number[] {
    const [t] = this.rows.x;
    const [left, right] = [from, to].map((i) => (t[Math.max(i - 1, 0)] + t[Math.min(i, t.length - 1)]) / 2);
    return [0, (left + right) / 2, Math.max((right - left) / 2, 2 * this.narrowest), 0.5].slice(0, this.size);
  }
}

/**
 * Starts for a sum of peaks. Each list of names is a height, a centre, a width and perhaps a fraction. The second start
 * is found on a cubic baseline that is then left out, for when the peaks are only part of the curve.
 */
export function* guessPeaks(
  term: PeakTerm,
  names: readonly (readonly string[])[],
  rows: GuessRows,
  context: GuessContext,
): Generator<CoefficientValues> {
  const standard = standardised(rows);
  const { centre, scale } = standard.axis;
  const size = names[0].length;
  function* on(base: number): Generator<CoefficientValues> {
    for (const p of pursue(new PeakDictionary(term, size, base, standard), standard, names.length, context)) {
      const peaks = names.map((_, k) => p.subarray(base + k * size)).sort((a, b) => a[1] - b[1]);
      const values = peaks.map(([, b, c, eta]) => [centre + b / scale, c / scale, eta]);
      yield Object.fromEntries(names.flatMap((own, k) => own.slice(1).map((name, j) => [name, values[k][j]])));
    }
  }
  const alone = on(0);
  const first = alone.next();
  if (first.done) return;
  yield first.value;
  const [onCubic] = on(baselineSize);
  if (onCubic) yield onCubic;
  yield* alone;
}
