// Problems with very many local minima, for textbook.mjs. The search was tuned on `families`. It was not tuned on
// `unseen`, which are meant to defeat it at times, and so measure the warning `residual-structure`.
import { angle, cycles, even, family, level, shifts, wide } from "./textbook-draws.mjs";

const { abs, asin, cos, exp, floor, log, PI, round, sign, sin, sqrt, tanh } = Math;

/** From 2 to 12 recordings, at regular or random intervals of up to 3,000 times their length. */
function inBursts(random, rows, jitter) {
  const each = Math.ceil(rows / Math.min(rows / 10, round(random.logBetween(2, 12))));
  const [interval, scatter] = [each * random.logBetween(3, 3000), random.sign() > 0 ? 0.5 : 0];
  let start = 0;
  const places = Array.from({ length: rows }, (_, i) => {
    if (i > 0 && i % each === 0) start += interval * (1 + random.between(-scatter, scatter));
    return start + (i % each) + 1 - random.between(0, jitter);
  });
  return places.map((place) => place / places.at(-1));
}
const bursts = { places: inBursts, shifts: true, fewest: 60 };
/** A frequency with this many rows in each cycle, within a burst. */
const rowsEach = (low, high) => (random, _, u) => (2 * PI * 8) / (u[8] - u[0]) / random.logBetween(low, high);

/** A sum of `count` separate peaks. `term` spells one with # for its number. */
function peaks(count, term, shape, baseline = "") {
  const model = Array.from({ length: count }, (_, k) => term.replaceAll("#", k + 1)).join(" + ") + baseline;
  const truth = (random) => {
    const drawn = Array.from({ length: count }, (_, k) => [
      random.between(1, 3),
      (k + random.between(0.3, 0.7)) / count,
      random.between(0.08, 0.22) / count,
    ]);
    return (u) => drawn.reduce((sum, [a, b, c]) => sum + a * shape((u - b) / c), baseline ? 1 + u : 0);
  };
  return { model, truth, shifts: true, fewest: 25 * count, most: 60 * count };
}
const bell = (z) => exp(-z * z);
const wave = (u, w, p, c = 0) => c + sin(w * u + p);
const twoWaves = (u, w, v, p, q) => sin(w * u + p) + 0.6 * sin(v * u + q);
const sweep = (u, w, share, p) => sin(p + w * (share * u + ((1 - share) * u * u) / 2));
const falling = (u, w, share, p) => sweep(1 - u, w, share, p);
const modulated = (u, w, share, depth, p, q) => sin(w * u + depth * sin(share * w * u + q) + p);
const many = { fewest: 150 };

// prettier-ignore
export const families = {
  "bursts/sin1": family("sin1", [rowsEach(2.5, 20), angle], wave, bursts),
  "bursts/sin2": family("sin2", [rowsEach(3, 5), rowsEach(8, 15), angle, angle], twoWaves, bursts),
  "bursts/fourier2": family("fourier2", [rowsEach(6, 20), angle, angle], (u, w, p, q) => twoWaves(u, w, 2 * w, p, q), bursts),
  "bursts/dampedsine": family("dampedsine", [rowsEach(3, 20), angle, even(0.3, 2)], (u, w, p, k) => 1 + exp(-k * u) * wave(u, w, p), bursts),
  "bursts/typed": family("a*sin(w*x + p) + c", [rowsEach(2.5, 20), angle, level], wave, bursts),
  "bursts/period-and-trend": family("a*cos(2*pi*(x - x0)/T) + b*x + c", [rowsEach(3, 20), angle, level], (u, w, p, b) => wave(u, w, p, b * u), bursts),
  "bursts/two-typed": family("a*sin(2*pi*f*x + p) + b*sin(2*pi*g*x + q)", [rowsEach(3, 5), rowsEach(8, 15), angle, angle], twoWaves, bursts),
  "chirp/unit-height": family("a*sin(p + 2*pi*(f*x + k/2*x^2))", [cycles(15, 4), even(0, 0.6), angle], sweep, many),
  "chirp/falling": family("a*cos(w*x + k*x^2 + p) + c", [cycles(15, 4), even(0, 0.6), angle], falling, many),
  "chirp/exponential": family("a*sin(b*exp(k*x) + p)", [cycles(15, 4), even(1, 3), angle], (u, w, k, p) => sin((w / k) * exp(k * (u - 1)) + p), many),
  "chirp/damped": family("a*exp(-x/tau)*sin(w*x + k*x^2 + p)", [cycles(15, 4), even(0.1, 0.6), angle], (u, ...rest) => exp(-2 * u) * sweep(u, ...rest), many),
  "fm/tone": family("a*sin(w*x + m*sin(v*x + q) + p)", [cycles(20, 7), even(0.08, 0.2), even(0.5, 5), angle, angle], modulated, { ...many, ...shifts }),
  "fm/hertz": family("a*cos(2*pi*fc*x + m*sin(2*pi*fm*x)) + c", [cycles(20, 7), even(0.05, 0.12), even(1, 8)], (u, w, share, m) => modulated(u, w, share, m, PI / 2, 0), many),
  "square/phase": family("a*sign(sin(w*x + p)) + c", [cycles(2, 8), angle, level], (u, w, p, c) => c + sign(wave(u, w, p)), { fewest: 60, ...shifts }),
  "square/duty": family("a*sign(sin(2*pi*x/T + p) - d) + c", [cycles(2, 12), angle, even(-0.6, 0.6)], (u, w, p, d) => sign(wave(u, w, p, d)), { fewest: 60 }),
  "square/rounded": family("a*tanh(k*sin(w*x + p))", [cycles(2, 10), angle, wide(2, 20)], (u, w, p, k) => tanh(k * wave(u, w, p)), { fewest: 60, ...shifts }),
  "square/sawtooth": family("a*atan(tan(pi*(x - s)/T)) + c", [cycles(2, 12), even(0, 1)], (u, w, s) => ((w * u) / 2 / PI + s) % 1, { fewest: 60 }),
  "peaks/gauss-8": peaks(8, "a#*exp(-((x - b#)/c#)^2)", bell),
  "peaks/gauss-12": peaks(12, "a#*exp(-((x - b#)/c#)^2)", bell),
  "peaks/lorentz-12": peaks(12, "a#*g#^2/((x - m#)^2 + g#^2)", (z) => 1 / (1 + z * z), " + c + d*x"),
  "peaks/normal-16": peaks(16, "a#/s#*exp(-(x - m#)^2/(2*s#^2))", bell, " + c + d*x"),
};

// prettier-ignore
export const unseen = {
  "cubic-phase": family("a*sin(p + w*x + k*x^2 + j*x^3)", [cycles(20, 5), even(-1, 1), angle], (u, w, j, p) => sin(p + w * (0.6 * u + 0.4 * j * (u - 0.5) ** 3 + 0.1 * u * u)), many),
  "two-chirps": family("a*sin(w*x + k*x^2 + p) + b*sin(v*x + j*x^2 + q)", [cycles(15, 6), cycles(15, 6), angle, angle], (u, w, v, p, q) => sweep(u, w, 0.2, p) + falling(u, v, 0.3, q), many),
  "two-tone-fm": family("a*sin(w*x + m*sin(v*x + q) + n*sin(z*x + r) + p)", [cycles(20, 8), even(2, 4), angle, angle], (u, w, m, p, q) => sin(w * u + m * sin(0.11 * w * u + q) + 3 * sin(0.047 * w * u + p)), many),
  "swept-square": family("a*sign(sin(w*x + k*x^2 + p))", [cycles(8, 12), even(0.1, 0.6), angle], (...all) => sign(sweep(...all)), many),
  "hyperbolic-sweep": family("a*sin(b*log(x + s) + p)", [cycles(15, 5), even(0.1, 0.5), angle], (u, w, s, p) => sin(w * s * log(u + s) + p), many),
  "inspiral": family("a*cos(b*(tc - x)^0.625 + p)/(tc - x)^0.25", [cycles(15, 8), even(1.02, 1.2), angle], (u, w, t, p) => cos(0.5 * w * (t - u) ** 0.625 + p) / (t - u) ** 0.25, many),
  "triangle-and-tone": family("a*asin(sin(w*x + p)) + b*abs(sin(v*x + q))", [cycles(3, 10), cycles(3, 20), angle, angle], (u, w, v, p, q) => asin(wave(u, w, p)) + 2 * abs(wave(u, v, q)), many),
  "staircase": family("a*atan(tan(w*x + p)) + b*x + c", [even(4, 15), even(0, 1), even(0.3, 0.9)], (u, n, s, b) => floor(n * u + s) - b * n * u, many),
  "three-packets": family("a*exp(-((x - b)/c)^2)*sin(w*x + p) + d*exp(-((x - f)/g)^2)*sin(v*x + q) + h*exp(-((x - k)/m)^2)*sin(z*x + r)", [cycles(20, 6), cycles(20, 6), cycles(20, 6), angle], (u, w, v, z, p) => [w, v, z].reduce((sum, f, k) => sum + bell((u - 0.2 - 0.3 * k) / 0.09) * wave(u, f, p), 0), many),
  "ring-fringes": family("a*cos(k*sqrt(d^2 + (x - x0)^2)) + c", [cycles(15, 5), even(0.2, 1), even(0.2, 0.8)], (u, k, d, c) => cos(k * sqrt(d * d + (u - c) ** 2)), { ...many, ...shifts }),
};
