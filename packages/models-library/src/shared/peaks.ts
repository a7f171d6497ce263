import { counted, limits, type Model, type ModelFamily, type PeakMeasures, type Role } from "@curvesmith/core";
import type { SpecialFunction } from "@curvesmith/equations";
import { guessPeaks } from "../peaks/guess.js";
import { type Definition, each, libraryFamily, numbered, sortTerms, times } from "./define.js";

/** The shape of a peak. Its coefficients are an amplitude, a place, and then those of `roles`. */
export interface Peak extends Pick<Definition, "derivations">, Partial<PeakMeasures<(p: Float64Array) => number>> {
  readonly roles: readonly ("width" | "fraction")[];
  readonly letters: readonly string[];
  /** The peak as text, given the names of its coefficients. */
  formula(this: void, names: readonly string[]): string;
  readonly functions?: readonly SpecialFunction[];
  /** Each measure takes the coefficients of one peak. By default the height and the centre are the first two. */
  readonly fwhm: (p: Float64Array) => number;
  readonly area: (p: Float64Array) => number;
}

/** The orders that are listed. */
const listedOrders = 8;
/** Fewer are listed of peaks with two widths, which cost `suggest` ten times as much to try. */
const listedWithTwoWidths = 2;

function peakModel(peak: Peak, noun: string, count: number, single: () => Model): Definition {
  const size = peak.letters.length;
  const names = times(count, (k) => peak.letters.map((letter) => letter + k));
  const roles: readonly Role[] = ["centre", ...peak.roles];
  const withRole = (role: Role) => names.flatMap((own) => own.slice(1).filter((_, j) => roles[j] === role));
  const { centre = (p) => p[1], height = (p) => p[0], fwhm, area } = peak;
  const components = names.map((_, k) => {
    const own = (p: Float64Array) => p.slice(k * size, (k + 1) * size);
    const of = (measure: Peak["area"]) => (p: Float64Array) => measure(own(p));
    const evaluate: Model["evaluate"] = (x, p, out) => single().evaluate(x, own(p), out);
    return {
      name: `peak${k + 1}`,
      evaluate,
      peak: { centre: of(centre), height: of(height), fwhm: of(fwhm), area: of(area) },
    };
  });
  const quantities = components.flatMap((component, k) =>
    (["area", "fwhm", "height"] as const)
      .filter((measure) => peak[measure] && !peak.letters.includes(measure))
      .map((measure) => [`${measure}${k + 1}`, component.peak[measure]]),
  );
  return {
    description: counted(count, noun),
    formula: names.map(peak.formula).join(" + "),
    functions: peak.functions,
    coefficients: names.flat(),
    derivations: peak.derivations,
    lower: each([...withRole("width"), ...withRole("fraction")], 0),
    upper: each(withRole("fraction"), 1),
    roles: Object.fromEntries(names.flatMap((own) => own.slice(1).map((name, j) => [name, roles[j]]))),
    quantities: Object.fromEntries(quantities),
    components,
    guess: (x, y, weights) => guessPeaks(single(), names, { x, y, weights }),
    canonical: (p) => sortTerms(p, size),
  };
}

/** The family of sums of such peaks, as many as the limit on coefficients allows. */
export function peakFamily(name: string, noun: string, peak: Peak): ModelFamily {
  const family: ModelFamily = libraryFamily({
    name,
    description: `Sums of 1 to ${Math.floor(limits.coefficients / peak.letters.length)} ${noun}s`,
    members: numbered(name, peak.functions ? listedWithTwoWidths : listedOrders),
    pattern: new RegExp(`^${name}([1-9]\\d?)$`),
    build: (count) => peakModel(peak, noun, count, () => family.model(`${name}1`)!),
  });
  return family;
}
