import { counted, type ModelFamily, type Role } from "@curvesmith/core";
import { guessPeaks, type PeakTerm } from "../guess/peaks.js";
import { type Definition, each, libraryFamily, numbered, sortTerms, times } from "./define.js";

/** The shape of a peak, and its measures. */
export interface Peak extends PeakTerm, Pick<Definition, "derivations"> {
  /** The full width at half the height, over c. */
  readonly fullWidth: number;
  /** The area, over a*c. */
  area(eta: number): number;
}

const rolesByPlace: readonly Role[] = ["level", "centre", "width", "fraction"];

function peakModel(peak: Peak, noun: string, count: number): Definition {
  const size = peak.letters.length;
  const names = times(count, (k) => peak.letters.map((letter) => letter + k));
  const fractions = names.flatMap((own) => own.slice(3));
  const quantities: Record<string, (p: Float64Array) => number> = {};
  names.forEach((_, k) => {
    const at = k * size;
    quantities[`area${k + 1}`] = (p) => p[at] * Math.abs(p[at + 2]) * peak.area(p[at + 3]);
    quantities[`fwhm${k + 1}`] = (p) => Math.abs(p[at + 2]) * peak.fullWidth;
  });
  return {
    description: counted(count, noun),
    formula: names.map(peak.formula).join(" + "),
    coefficients: names.flat(),
    lower: each([...numbered("c", count), ...fractions], 0),
    upper: each(fractions, 1),
    roles: Object.fromEntries(names.flatMap((own) => own.map((name, j) => [name, rolesByPlace[j]]).slice(1))),
    quantities,
    guess: (x, y, weights, context) => guessPeaks(peak, names, { x, y, weights }, context),
    derivations: peak.derivations,
    canonical: (p) => sortTerms(p, size),
  };
}

/** The family of sums of 1 to 8 such peaks. */
export function peakFamily(name: string, noun: string, peak: Peak): ModelFamily {
  return libraryFamily({
    name,
    description: `Sums of 1 to 8 ${noun}s`,
    members: numbered(name, 8),
    pattern: new RegExp(`^${name}([1-8])$`),
    build: (count) => peakModel(peak, noun, count),
  });
}
