// Typed sums whose terms may be weak, overlap or lie on one another, for textbook.mjs. Their wrong minima are often near
// the right one in the sum of squares. The search was tuned on `families`, and not on `unseen`.
import { angle, cycles, even, family, level, shifts, signed, wide } from "./textbook-draws.mjs";

const { abs, atan, cos, exp, log, max, min, sin, sqrt, tanh } = Math;

const bell = (z) => exp(-z * z);
const lorentzian = (z) => 1 / (1 + z * z);
const logistic = (z) => 1 / (1 + exp(-z));
const [place, small] = [even(0.08, 0.92), wide(0.05, 0.5)];
const many = { fewest: 150 };
const manyShifted = { ...many, ...shifts };

export const families = {
  "weak-tone": family(
    "a*sin(w*x + p) + b*sin(v*x + q) + d*sin(z*x + r) + c",
    [cycles(2, 6), cycles(2, 6), cycles(2, 6), small, angle],
    (u, w, v, z, b, p) => sin(w * u + p) + b * sin(v * u) + (b / 2) * cos(z * u),
    { fewest: 80, ...shifts },
  ),
  "four-steps": family(
    "a/(1+exp(-(x-b)/c)) + d/(1+exp(-(x-f)/g)) + h/(1+exp(-(x-k)/m)) + n/(1+exp(-(x-q)/r))",
    [place, place, place, place, signed(small), wide(0.005, 0.04)],
    (u, a, b, c, d, h, s) =>
      logistic((u - a) / s) +
      h * logistic((u - b) / 0.02) +
      0.5 * logistic((u - c) / 0.01) -
      0.4 * logistic((u - d) / s),
    manyShifted,
  ),
  shoulders: family(
    "a*exp(-((x-b)/c)^2) + d*exp(-((x-f)/g)^2) + h/(1+((x-k)/m)^2) + n/(1+((x-q)/r)^2) + s",
    [place, place, place, place, small, wide(0.01, 0.1)],
    (u, a, b, c, d, h, s) =>
      bell((u - a) / s) + h * bell((u - b) / 0.03) + 0.5 * lorentzian((u - c) / 0.05) + h * lorentzian((u - d) / s),
    manyShifted,
  ),
  "two-ringing": family(
    "a*exp(-x/s)*sin(w*x+p) + b*exp(-x/t)*sin(v*x+q) + c",
    [cycles(3, 6), cycles(3, 6), wide(0.05, 1), wide(0.05, 1), small, angle],
    (u, w, v, s, t, b, p) => exp(-u / s) * sin(w * u + p) + b * exp(-u / t) * sin(v * u),
    { fewest: 100 },
  ),
  am: family(
    "a*(1 + m*sin(v*x+q))*sin(w*x+p) + c",
    [cycles(10, 5), even(0.03, 0.3), wide(0.05, 1), angle],
    (u, w, s, m, p) => (1 + m * sin(s * w * u + 1)) * sin(w * u + p),
    manyShifted,
  ),
  "double-slit": family(
    "a*cos(k*(x-x0))^2*exp(-((x-x0)/s)^2) + c",
    [cycles(2, 14), even(0.3, 0.7), wide(0.1, 0.5)],
    (u, k, c, s) => cos(k * (u - c)) ** 2 * bell((u - c) / s),
    manyShifted,
  ),
  etalon: family(
    "a/(1 + F*sin(w*x+p)^2) + b*x + c",
    [cycles(1, 30), wide(2, 100), angle, level],
    (u, w, F, p, b) => 1 / (1 + F * sin(w * u + p) ** 2) + 0.3 * b * u,
    manyShifted,
  ),
  "three-kinks": family(
    "a*abs(x-b) + c*abs(x-d) + f*abs(x-g) + h*x + k",
    [place, place, place, signed(small)],
    (u, a, b, c, h) => abs(u - a) + h * abs(u - b) - 0.6 * abs(u - c),
    { fewest: 60, ...shifts },
  ),
  "quantum-osc": family(
    "a*exp(-d/x)*cos(F/x+p) + b*x + c",
    [even(8, 30), even(0.3, 2), angle],
    (u, F, d, p) => exp(-d / u) * cos(F / u + p) + 0.3 * u,
    { fewest: 200, from: 0.2 },
  ),
  echo: family(
    "a*exp(-((x-b)/c)^2)*cos(w*(x-b)) + d*exp(-((x-f)/c)^2)*cos(w*(x-f))",
    [cycles(15, 6), place, place, wide(0.03, 0.12), small],
    (u, w, a, b, s, h) => bell((u - a) / s) * cos(w * (u - a)) + h * bell((u - b) / s) * cos(w * (u - b)),
    manyShifted,
  ),
  "dip-on-wave": family(
    "a*sin(w*x+p) - d*exp(-((x-f)/g)^2) + h*exp(-x/t) + c",
    [cycles(2, 10), place, wide(0.008, 0.05), small, wide(0.05, 0.5)],
    (u, w, f, g, d, t) => sin(w * u + 1) - d * bell((u - f) / g) + exp(-u / t),
    many,
  ),
  clipped: family(
    "min(a*sin(w*x+p) + b*sin(v*x+q), c)",
    [cycles(2, 10), cycles(2, 10), small, even(0.2, 0.9)],
    (u, w, v, b, c) => min(sin(w * u + 1) + b * sin(v * u), c),
    { fewest: 100 },
  ),
  "two-fano": family(
    "a*(q+(x-b)/c)^2/(1+((x-b)/c)^2) + d*(r+(x-f)/g)^2/(1+((x-f)/g)^2) + h",
    [place, place, wide(0.01, 0.08), signed(wide(0.3, 3)), small],
    (u, a, b, s, q, h) =>
      (q + (u - a) / s) ** 2 * lorentzian((u - a) / s) + h * (1 + (u - b) / 0.02) ** 2 * lorentzian((u - b) / 0.02),
    manyShifted,
  ),
  pulses: family(
    "a*exp(-(x-b)/t)*(x>b) + d*exp(-(x-f)/t)*(x>f) + h*exp(-(x-k)/t)*(x>k) + c",
    [place, place, place, wide(0.03, 0.3), small],
    (u, a, b, c, t, h) =>
      [
        [1, a],
        [h, b],
        [0.6, c],
      ].reduce((s, [A, B]) => s + (u > B ? A * exp(-(u - B) / t) : 0), 0),
    { fewest: 100, ...shifts },
  ),
};

export const unseen = {
  "edge-and-lines": family(
    "a*atan((x-b)/c) + d*exp(-((x-f)/g)^2) + h/(1+((x-k)/m)^2) + n",
    [even(0.2, 0.6), place, place, wide(0.01, 0.06), small],
    (u, b, f, k, s, h) => 0.4 * atan((u - b) / s) + bell((u - f) / 0.03) + h * lorentzian((u - k) / s),
    manyShifted,
  ),
  "three-tanh": family(
    "a*tanh((x-b)/c) + d*tanh((x-f)/g) + h*tanh((x-k)/m) + n",
    [place, place, place, wide(0.01, 0.1), signed(small)],
    (u, b, f, k, s, h) => tanh((u - b) / s) + h * tanh((u - f) / 0.02) - 0.5 * tanh((u - k) / 0.05),
    { fewest: 80, ...shifts },
  ),
  "lognormal-modes": family(
    "a*exp(-(log(x/b)/c)^2) + d*exp(-(log(x/f)/g)^2) + h*exp(-(log(x/k)/m)^2)",
    [wide(0.003, 0.5), wide(0.003, 0.5), wide(0.003, 0.5), even(0.2, 0.8), small],
    (u, b, f, k, s, h) => bell(log(u / b) / s) + h * bell(log(u / f) / 0.4) + 0.5 * bell(log(u / k) / 0.3),
    { fewest: 80, decades: 3 },
  ),
  "derivative-lines": family(
    "a*(x-b)/(1+((x-b)/c)^2)^2 + d*(x-f)/(1+((x-f)/g)^2)^2 + h*(x-k)/(1+((x-k)/m)^2)^2",
    [place, place, place, wide(0.015, 0.08), small],
    (u, b, f, k, s, h) =>
      [
        [1, b, s],
        [h, f, 0.03],
        [0.5, k, 0.02],
      ].reduce((sum, [a, at, width]) => sum + ((a * (u - at)) / width) * lorentzian((u - at) / width) ** 2, 0),
    manyShifted,
  ),
  "two-resonances": family(
    "a/sqrt((b^2-x^2)^2 + (c*x)^2) + d/sqrt((f^2-x^2)^2 + (g*x)^2)",
    [even(0.15, 0.9), even(0.15, 0.9), wide(0.01, 0.1), small],
    (u, b, f, c, h) =>
      (b * c) / sqrt((b * b - u * u) ** 2 + (c * u) ** 2) +
      (h * f * 0.03) / sqrt((f * f - u * u) ** 2 + (0.03 * u) ** 2),
    many,
  ),
  "sech-pulses": family(
    "a/cosh((x-b)/c)^2 + d/cosh((x-f)/g)^2 + h/cosh((x-k)/m)^2 + n*exp(-x/t)",
    [place, place, place, wide(0.01, 0.08), small, wide(0.1, 1)],
    (u, b, f, k, s, h, t) =>
      1 -
      tanh((u - b) / s) ** 2 +
      h * (1 - tanh((u - f) / 0.02) ** 2) +
      0.6 * (1 - tanh((u - k) / 0.04) ** 2) +
      exp(-u / t),
    many,
  ),
  "packet-on-step": family(
    "a*exp(-((x-b)/c)^2)*sin(w*x+p) + d/(1+exp(-(x-f)/g)) + h",
    [cycles(8, 8), place, place, wide(0.04, 0.2), small, angle],
    (u, w, b, f, c, a, p) => a * bell((u - b) / c) * sin(w * u + p) + logistic((u - f) / 0.03),
    manyShifted,
  ),
  "two-hinges-and-bump": family(
    "a*max(x-b,0) + d*max(x-f,0) + h*exp(-((x-k)/m)^2) + n",
    [place, place, place, wide(0.02, 0.1), signed(small)],
    (u, b, f, k, m, h) => 2 * max(u - b, 0) - 3 * max(u - f, 0) + h * bell((u - k) / m),
    { fewest: 80, ...shifts },
  ),
  "chirp-and-hum": family(
    "a*sin(w*x + k*x^2 + p) + b*sin(v*x + q) + c",
    [cycles(8, 8), cycles(3, 6), even(0.2, 0.7), small, angle],
    (u, w, v, s, b, p) => sin(p + w * (s * u + ((1 - s) * u * u) / 2)) + b * sin(v * u),
    many,
  ),
  "skewed-pair": family(
    "a*exp(-((x-b)/c)^2)*(1+tanh(s*(x-b))) + d*exp(-(x-f)/g - exp(-(x-f)/g)) + h",
    [place, place, wide(0.03, 0.12), even(-3, 3), small],
    (u, b, f, c, s, d) =>
      bell((u - b) / c) * (1 + tanh((s * (u - b)) / c)) + 3 * d * exp(-(u - f) / 0.03 - exp(-(u - f) / 0.03)),
    manyShifted,
  ),
};
