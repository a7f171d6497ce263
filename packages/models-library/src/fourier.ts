import { counted, type ModelFamily } from "@curvesmith/core";
import { waveCentring, waveIntegrals } from "@curvesmith/equations";
import { guessFundamental } from "./guess/fundamental.js";
import { middleOf } from "./shared/axis.js";
import { type Definition, libraryFamily, numbered, times } from "./shared/define.js";
import { lowestAlias } from "./shared/waves.js";

function fourierSeries(harmonics: number): Definition {
  const angle = (k: number) => (k > 1 ? `${k}*x*w` : "x*w");
  return {
    description: `A Fourier series of ${counted(harmonics, "harmonic")}`,
    formula: ["a0", ...times(harmonics, (k) => `a${k}*cos(${angle(k)}) + b${k}*sin(${angle(k)})`)].join(" + "),
    coefficients: ["a0", ...times(harmonics, (k) => [`a${k}`, `b${k}`]).flat(), "w"],
    roles: { w: "frequency" },
    origin: middleOf,
    derivations: [waveCentring, waveIntegrals],
    guess: (x, y, weights, context) =>
      guessFundamental(fourier.model(`fourier${harmonics}`)!, { x, y, weights }, context),
    canonical(p, [x], origin) {
      const { frequency, shift } = lowestAlias(p[p.length - 1], x, origin);
      p[p.length - 1] = frequency;
      // The shift of the angle rotates each pair ak, bk.
      for (let k = 1; k <= harmonics; k++) {
        const [a, b, cosine, sine] = [p[2 * k - 1], p[2 * k], Math.cos(k * shift), Math.sin(k * shift)];
        p.set([a * cosine + b * sine, b * cosine - a * sine], 2 * k - 1);
      }
    },
  };
}

/** `fourier1` to `fourier8`: a0 plus the sum of `ak*cos(k*x*w) + bk*sin(k*x*w)`. */
export const fourier: ModelFamily = /* @__PURE__ */ libraryFamily({
  name: "fourier",
  description: "Fourier series of 1 to 8 harmonics",
  members: /* @__PURE__ */ numbered("fourier", 8),
  pattern: /^fourier([1-8])$/,
  build: fourierSeries,
});
