import type { ModelFamily } from "@curvesmith/core";
import { sinCos } from "@curvesmith/numerics";
import { guessFundamental } from "./guess/fundamental.js";
import { middleOf, setIdentity, type Maps } from "./shared/centring.js";
import {
  counted,
  fromKernel,
  libraryFamily,
  numbered,
  shiftedText,
  times,
  type Definition,
  type Differentiable,
} from "./shared/define.js";
import { writeHarmonics } from "./shared/harmonics.js";
import { lowestAlias, sineIntegral } from "./shared/phases.js";

const turn = /* @__PURE__ */ new Float64Array(2);

/** Rewrites the series in the angle θ + `shift` as one in θ. */
function rotate(p: Float64Array, shift: number): void {
  for (let k = 1; 2 * k < p.length - 1; k++) {
    const [a, b, cosine, sine] = [p[2 * k - 1], p[2 * k], Math.cos(k * shift), Math.sin(k * shift)];
    p[2 * k - 1] = a * cosine + b * sine;
    p[2 * k] = b * cosine - a * sine;
  }
}

/** The coefficients of the derivative in the angle, times `factor`. */
function differentiate(p: Float64Array, factor: number): Float64Array {
  const result = p.with(0, 0);
  for (let k = 1; 2 * k < p.length - 1; k++) {
    result[2 * k - 1] = k * factor * p[2 * k];
    result[2 * k] = -k * factor * p[2 * k - 1];
  }
  return result;
}

function evaluateSeries(x: Float64Array, origin: number, p: Float64Array, out: Float64Array): void {
  const last = p.length - 1;
  const w = p[last];
  for (let i = 0; i < x.length; i++) {
    sinCos(w * (x[i] - origin), turn);
    const firstSine = turn[0];
    const firstCosine = turn[1];
    let sine = firstSine;
    let cosine = firstCosine;
    let sum = p[0];
    for (let j = 1; j < last; j += 2) {
      sum += p[j] * cosine + p[j + 1] * sine;
      const nextCosine = cosine * firstCosine - sine * firstSine;
      sine = sine * firstCosine + cosine * firstSine;
      cosine = nextCosine;
    }
    out[i] = sum;
  }
}

function seriesAbout(harmonics: number, origin: number): Differentiable {
  const linear = ["a0", ...times(harmonics, (k) => [`a${k}`, `b${k}`]).flat()];
  const last = linear.length;
  const angle = (k: number) => `${k > 1 ? `${k}*` : ""}${shiftedText(origin)}*w`;
  return {
    coefficients: [...linear, "w"],
    linear,
    formula: ["a0", ...times(harmonics, (k) => `a${k}*cos(${angle(k)}) + b${k}*sin(${angle(k)})`)].join(" + "),
    roles: { w: "frequency" },

    evaluate: (x, p, out) => evaluateSeries(x[0], origin, p, out),
    ...fromKernel(([x], p, out, columns) => {
      writeHarmonics(x, origin, p[last], harmonics, columns);
      const dW = columns[last].fill(0);
      out.fill(p[0], 0, x.length);
      for (let k = 1; k <= harmonics; k++) {
        const [a, b, cosines, sines] = [p[2 * k - 1], p[2 * k], columns[2 * k - 1], columns[2 * k]];
        for (let i = 0; i < x.length; i++) {
          out[i] += a * cosines[i] + b * sines[i];
          dW[i] += k * (x[i] - origin) * (b * cosines[i] - a * sines[i]);
        }
      }
    }),
    basis(x, p, offset, columns) {
      offset.fill(0);
      writeHarmonics(x[0], origin, p[last], harmonics, columns);
    },
    derivative([x], p, order, out) {
      const first = differentiate(p, p[last]);
      evaluateSeries(x, origin, order === 1 ? first : differentiate(first, p[last]), out);
    },
    integral([x], p, x0, out) {
      for (let i = 0; i < x.length; i++) {
        out[i] = p[0] * (x[i] - x0);
        for (let k = 1; k <= harmonics; k++) {
          const wave = (phase: number) => sineIntegral(x0 - origin, x[i] - origin, k * p[last], phase);
          out[i] += p[2 * k - 1] * wave(Math.PI / 2) + p[2 * k] * wave(0);
        }
      }
    },
    guess: (x, y, weights) => guessFundamental(seriesAbout(harmonics, 0), { x, y, weights }),
    canonical(p, [x]) {
      const { frequency, shift } = lowestAlias(p[last], x, origin);
      if (shift !== 0) rotate(p, shift);
      if (frequency < 0) for (let j = 2; j < last; j += 2) p[j] = -p[j];
      p[last] = Math.abs(frequency);
    },
  };
}

/** Moving the origin turns each pair ak, bk through k*w times the distance. */
function rotationMaps(origin: number): Maps {
  const moveBy = (distance: number) => (p: Float64Array, out: Float64Array) => {
    out.set(p);
    rotate(out, out[out.length - 1] * distance);
  };
  return {
    toPublic: moveBy(-origin),
    fromPublic: moveBy(origin),
    publicJacobian(p, out) {
      const count = p.length;
      const shift = -origin * p[count - 1];
      const dW = differentiate(p, -origin);
      rotate(dW, shift);
      setIdentity(out, count);
      for (let j = 1; j < count - 1; j += 2) {
        const [cosine, sine] = [Math.cos(((j + 1) / 2) * shift), Math.sin(((j + 1) / 2) * shift)];
        out.set([cosine, sine], j * count + j);
        out.set([-sine, cosine], (j + 1) * count + j);
      }
      for (let j = 1; j < count - 1; j++) out[j * count + count - 1] = dW[j];
    },
  };
}

function fourierSeries(harmonics: number): Definition {
  return {
    ...seriesAbout(harmonics, 0),
    description: `A Fourier series of ${counted(harmonics, "harmonic")}`,
    centred({ ranges, keep }) {
      const origin = middleOf(ranges[0]);
      if (origin === 0 || keep.slice(1, -1).some((kept) => kept !== "none")) return undefined;
      return { ...seriesAbout(harmonics, origin), ...rotationMaps(origin) };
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
