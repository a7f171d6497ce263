import type { ModelFamily, ModelFunctions, Role } from "@curvesmith/core";
import { sinCos } from "@curvesmith/numerics";
import { guessSines } from "./guess/sines.js";
import { middleOf } from "./shared/centring.js";
import { counted, each, libraryFamily, numbered, shiftedText, times, type Definition } from "./shared/define.js";
import { phaseMaps, sineIntegral, standardiseSine } from "./shared/phases.js";
import { sortTerms, sumOfTerms, type Term } from "./shared/terms.js";

const turn = /* @__PURE__ */ new Float64Array(2);

const term: Term = {
  formula: ([a, b, c], origin) => `${a}*sin(${b}*${shiftedText(origin)} + ${c})`,
  add(x, origin, amplitude, p, at, out) {
    const [frequency, phase] = [p[at + 1], p[at + 2]];
    for (let i = 0; i < x.length; i++) {
      sinCos(frequency * (x[i] - origin) + phase, turn);
      out[i] += amplitude * turn[0];
    }
  },
  addWithJacobian(x, origin, p, at, out, columns) {
    const [amplitude, frequency, phase] = [p[at], p[at + 1], p[at + 2]];
    const [dAmplitude, dFrequency, dPhase] = [columns[at], columns[at + 1], columns[at + 2]];
    for (let i = 0; i < x.length; i++) {
      const u = x[i] - origin;
      sinCos(frequency * u + phase, turn);
      out[i] += amplitude * (dAmplitude[i] = turn[0]);
      dFrequency[i] = u * (dPhase[i] = amplitude * turn[1]);
    }
  },
  derivative(x, origin, p, at, order) {
    const angle = p[at + 1] * (x - origin) + p[at + 2];
    return p[at + 1] ** order * (order === 1 ? Math.cos(angle) : -Math.sin(angle));
  },
  integral: (from, to, origin, p, at) => sineIntegral(from - origin, to - origin, p[at + 1], p[at + 2]),
};

function sines(count: number): Definition {
  const names = times(count, (k) => [`a${k}`, `b${k}`, `c${k}`]);
  const frequencies = times(count, (k) => 3 * k - 2);
  const lower = each(numbered("b", count), 0);
  const roles: Record<string, Role> = {};
  for (const [, b, c] of names) Object.assign(roles, { [b]: "frequency", [c]: "phase" });
  const about = (origin: number): ModelFunctions => ({
    ...sumOfTerms(term, names, origin),
    lower,
    roles,
    guess: (x, y, weights) => guessSines(names, origin, { x, y, weights }),
    canonical(p, [x]) {
      for (const at of frequencies) standardiseSine(p, at - 1, at, x, origin);
      sortTerms(p, 3);
    },
  });
  return {
    ...about(0),
    description: counted(count, "sine wave"),
    centred({ ranges, keep }) {
      const origin = middleOf(ranges[0]);
      if (origin === 0 || frequencies.some((at) => keep[at + 1] !== "none")) return undefined;
      return { ...about(origin), ...phaseMaps(frequencies, origin) };
    },
  };
}

/** `sin1` to `sin8`: the sum of `ak*sin(bk*x + ck)`. */
export const sin: ModelFamily = /* @__PURE__ */ libraryFamily({
  name: "sin",
  description: "Sums of 1 to 8 sine waves",
  members: /* @__PURE__ */ numbered("sin", 8),
  pattern: /^sin([1-8])$/,
  build: sines,
});
