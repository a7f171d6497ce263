// Across a long gap in x, a wave fits almost as well with a whole cycle more or fewer. These fringes are separate minima
// whose residuals can all pass for noise, so the search visits the neighbours of the one that it is on.
import { spectralPeaks } from "@curvesmith/numerics";
import { frequencyPower, kindOf } from "../problem/roles.js";
import type { VariableProjection } from "../solve/projection.js";
import type { Proposals } from "./proposals.js";
import { termsOf } from "./structure.js";

// These are empirical, and were set on the bursts of bench/textbook-hard.mjs.
/** Fringes matter when gaps of over this many mean gaps take up this share of the span. */
const longGaps = { meanGaps: 3, share: 0.4 };
/** The fringes that are visited: the strongest few, down to this power. */
const visited = { count: 10, leastPower: 0.5 };
const phaseTrials = 8;

/** Whether sorted x has the gaps that make fringes. */
export function hasLongGaps(x: Float64Array): boolean {
  const span = x[x.length - 1] - x[0];
  const long = (longGaps.meanGaps * span) / x.length;
  let empty = 0;
  for (let i = 1; i < x.length; i++) if (x[i] - x[i - 1] > long) empty += x[i] - x[i - 1];
  return empty > longGaps.share * span;
}

/** The frequencies that these rows confuse with that of `wave`, as multiples of it. */
function fringeRatios(x: Float64Array, wave: Float64Array): number[] {
  const [line] = spectralPeaks(x, wave, undefined, 1);
  if (!line) return [];
  const pure = x.map((value) => Math.sin(line.frequency * (value - x[0]) + 1));
  const [own, ...others] = spectralPeaks(x, pure, undefined, visited.count + 1);
  return others.filter(({ power }) => power > visited.leastPower).map(({ frequency }) => frequency / own.frequency);
}

/** Starts with the frequency or period `j` of `p` on each fringe near its own, and the phases of its terms drawn to suit. */
export function fringeStarts(
  projection: VariableProjection,
  proposals: Proposals,
  p: Float64Array,
  j: number,
): Float64Array[] {
  const { functions, rows } = projection.problem;
  const terms = termsOf(projection, p).filter((term) => term.includes(j));
  const phases = [...new Set(terms.flat())].filter((k) => ["phase", "centre"].includes(kindOf(functions, k)!));
  // The derivative in a frequency is a wave of that frequency, whatever else the model holds.
  projection.differentiate(p);
  return fringeRatios(rows.x[0], projection.block.columns[j]).flatMap((ratio) => {
    const moved = p.with(j, p[j] * ratio ** frequencyPower(functions, j));
    if (moved[j] < projection.problem.lower[j] || moved[j] > projection.problem.upper[j]) return [];
    return (phases.length ? proposals.bestDraw(moved, phases, phaseTrials) : moved) ?? [];
  });
}
