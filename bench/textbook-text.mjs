// Conditions, special functions and definitions, for textbook.mjs. The true curves call the special functions of
// numerics, whose values its own tests hold against tables.
import {
  besselJ,
  erfcx,
  erfinv,
  incompleteGamma,
  lambertWOfExp,
  lambertW,
  logGamma,
  scaledBesselI,
  scaledBesselK,
  scaledExpint,
  sinc,
  voigt,
} from "@curvesmith/numerics";
import { cycles, erf, even, family, level, shifts, signed, wide } from "./textbook-draws.mjs";

const { abs, cos, exp, floor, hypot, log, PI, sin, sqrt, SQRT2 } = Math;
const many = (fewest) => ({ fewest });
const place = even(0.25, 0.75);
const [early, late] = [even(0.2, 0.4), even(0.55, 0.8)];
const size = signed(even(0.5, 2));
const phi = (z) => (1 + erf(z / SQRT2)) / 2;
const bell = (u, centre, width) => exp(-(((u - centre) / width) ** 2));

export const families = {
  "condition/plateau-then-decay": family(
    "if(x < x0, y0, b + (y0 - b)*exp(-k*(x - x0)))",
    [even(0.1, 0.6), wide(3, 30), level],
    (u, t, k, b) => b + (u < t ? 1 : exp(-k * (u - t))),
    shifts,
  ),
  "condition/segmented": family(
    "x < x0 ? a + b*x : a + b*x0 + c*(x - x0)",
    [place, level, size],
    (u, t, b, c) => b * u + (u < t ? 0 : c * (u - t)),
    shifts,
  ),
  "condition/two-lines": family(
    "if(x < x0, a + b*x, c + d*x)",
    [place, level, level, size],
    (u, t, b, d, h) => (u < t ? b * u : b * t + h + d * (u - t)),
    shifts,
  ),
  "condition/step": family("a + h*(x >= x0)", [even(0.1, 0.9), level], (u, t, a) => a + Number(u >= t), shifts),
  "condition/pulse": family(
    "a + b*x + h*(x > on && x < off)",
    [early, late, level],
    (u, s, t, b) => b * u + Number(u > s && u < t),
    shifts,
  ),
  "condition/pulse-by-width": family(
    "a + where(abs(x - c) < w, h, 0)",
    [place, even(0.08, 0.2)],
    (u, c, w) => Number(abs(u - c) < w),
    shifts,
  ),
  "condition/three-levels": family(
    "x < t1 ? a : x < t2 ? b : c",
    [early, late, size, size],
    (u, s, t, b, c) => (u < s ? 0 : u < t ? b : b + c),
    shifts,
  ),
  "condition/three-segments": family(
    "a + b*x + (x > t1)*c*(x - t1) + (x > t2)*d*(x - t2)",
    [early, late, size, size],
    (u, s, t, c, d) => (u > s) * c * (u - s) + (u > t) * d * (u - t),
    shifts,
  ),
  "condition/quadratic-plateau": family(
    "ifelse(x < j, a + b*x - b*x^2/(2*j), a + b*j/2)",
    [place, level],
    (u, j, a) => a + (u < j ? u - (u * u) / (2 * j) : j / 2),
  ),
  "condition/order-parameter": family(
    "if(x < Tc, M*(1 - (x/Tc)^a)^b, 0)",
    [even(0.5, 0.9), even(1, 3), even(0.25, 0.6)],
    (u, t, a, b) => (u < t ? (1 - (u / t) ** a) ** b : 0),
    many(60),
  ),
  "condition/threshold-law": family(
    "c + A*(x > E0)*(x - E0)^n",
    [place, even(0.5, 2.5), level],
    (u, t, n, c) => c + (u > t ? (u - t) ** n : 0),
    shifts,
  ),
  "condition/hertz-contact": family(
    "F0 + heaviside(x - d)*E*sqrt(x - d)^3",
    [place, level],
    (u, t, c) => c + (u > t ? (u - t) ** 1.5 : 0),
    shifts,
  ),
  "condition/broken-power-law": family(
    "if(x < xb, A*(x/xb)^a, A*(x/xb)^b)",
    [wide(0.05, 0.4), even(0.3, 2), even(-2, -0.3)],
    (u, t, a, b) => (u / t) ** (u < t ? a : b),
    { decades: 2 },
  ),
  "condition/lagged-absorption": family(
    "t = x - lag; y = (t > 0)*A*(exp(-ke*t) - exp(-ka*t))",
    [even(0.05, 0.25), wide(1, 4), wide(10, 40)],
    (u, l, e, a) => (u > l ? exp(-e * (u - l)) - exp(-a * (u - l)) : 0),
    many(60),
  ),
  "condition/on-and-off": family(
    "rise(t) = R*(1 - exp(-kon*t)); y = if(x < t1, rise(x), rise(t1)*exp(-koff*(x - t1)))",
    [even(0.3, 0.6), wide(3, 20), wide(1, 15)],
    (u, t, a, d) => (u < t ? 1 - exp(-a * u) : (1 - exp(-a * t)) * exp(-d * (u - t))),
  ),
  "condition/split-gaussian": family(
    "A*exp(-((x - c)/(x < c ? wl : wr))^2) + b",
    [place, wide(0.03, 0.2), wide(0.03, 0.2)],
    (u, c, l, r) => bell(u, c, u < c ? l : r),
    shifts,
  ),
  "condition/thomas-fermi": family(
    "z = 1 - ((x - c)/R)^2; y = b + if(z > 0, n*z^1.5, 0)",
    [even(0.4, 0.6), even(0.1, 0.35)],
    (u, c, r) => (abs(u - c) < r ? (1 - ((u - c) / r) ** 2) ** 1.5 : 0),
    shifts,
  ),
  "condition/spherical-variogram": family(
    "c0 + c*if(x < a, 1.5*x/a - 0.5*(x/a)^3, 1)",
    [place, even(0, 0.5)],
    (u, a, c) => c + (u < a ? (1.5 * u) / a - 0.5 * (u / a) ** 3 : 1),
  ),
  "condition/triggered-ringdown": family(
    "t = x - t0; y = c + if(t < 0, 0, A*exp(-t/tau)*sin(w*t))",
    [early, wide(0.1, 0.6), cycles(4, 15)],
    (u, t, d, w) => (u < t ? 0 : exp(-(u - t) / d) * sin(w * (u - t))),
    many(120),
  ),
  "condition/flash": family(
    "b + if(x < t0, 0, A*exp(-(x - t0)/tau))",
    [even(0.1, 0.6), wide(0.05, 0.5)],
    (u, t, d) => (u < t ? 0 : exp(-(u - t) / d)),
    { ...shifts, fewest: 60 },
  ),
  "condition/log-wind-profile": family("if(x > z0, u*log(x/z0), 0)", [even(0.1, 0.5)], (u, z) =>
    u > z ? log(u / z) : 0,
  ),
  "condition/square-wave": family(
    "c + A*(sin(2*pi*x/T + phi) > 0)",
    [cycles(2, 25), even(-PI, PI)],
    (u, w, p) => Number(sin(w * u + p) > 0),
    many(80),
  ),

  "special/airy": family(
    "u = (x - x0)/w; y = I*(2*j1(u)/u)^2 + b",
    [even(0.4, 0.6), wide(0.015, 0.1)],
    (u, c, w) => ((2 * besselJ(1, (u - c) / w)) / ((u - c) / w)) ** 2,
    { ...shifts, fewest: 80 },
  ),
  "special/bessel-beam": family("A*besselj(0, k*x) + c", [cycles(1, 10)], (u, k) => besselJ(0, k * u)),
  "special/muon-precession": family(
    "A*j0(w*x)*exp(-r*x) + c",
    [cycles(2, 12), wide(0.5, 4)],
    (u, w, r) => besselJ(0, w * u) * exp(-r * u),
    many(60),
  ),
  "special/sideband": family("P*besselj(2, k*x)^2", [wide(4, 25)], (u, k) => besselJ(2, k * u) ** 2, many(60)),
  "special/frap": family(
    "u = 2*tau/x; y = F*exp(-u)*(i0(u) + i1(u)) + b",
    [wide(0.01, 0.3)],
    (u, t) => scaledBesselI(0, (2 * t) / u) + scaledBesselI(1, (2 * t) / u),
  ),
  "special/rice": family(
    "A*x*exp(-(x^2 + v^2)/(2*s^2))*besseli(0, x*v/s^2)",
    [even(0.2, 0.6), even(0.05, 0.15)],
    (u, v, s) => u * bell(u, v, s * SQRT2) * scaledBesselI(0, (u * v) / (s * s)),
  ),
  "special/leaky-well": family("q*besselk(0, x/B)", [wide(0.1, 2)], (u, b) => scaledBesselK(0, u / b) * exp(-u / b)),
  "special/theis": family("q*expint(S/x)", [wide(0.003, 0.3)], (u, s) => scaledExpint(s / u) * exp(-s / u), {
    decades: 3,
  }),
  "special/slit": family(
    "I*sinc((x - x0)/w)^2 + b",
    [even(0.4, 0.6), wide(0.04, 0.3)],
    (u, c, w) => sinc((u - c) / w) ** 2,
    { ...shifts, fewest: 80 },
  ),
  "special/double-slit": family(
    "I*sinc((x - c)/w)^2*cos(k*(x - c))^2",
    [even(0.4, 0.6), even(0.2, 0.4), even(25, 60)],
    (u, c, w, k) => (sinc((u - c) / w) * cos(k * (u - c))) ** 2,
    many(200),
  ),
  "special/voigt": family(
    "A*voigt(x - c, s, g) + b",
    [place, wide(0.01, 0.06), wide(0.01, 0.06)],
    (u, c, s, g) => voigt(u - c, s, g),
    { ...shifts, fewest: 80 },
  ),
  "special/voigt-doublet": family(
    "line(A, c) = A*voigt(x - c, s, g); y = line(A1, c1) + line(A2, c2)",
    [early, late, wide(0.01, 0.04), wide(0.01, 0.04)],
    (u, a, b, s, g) => voigt(u - a, s, g) + 0.6 * voigt(u - b, s, g),
    { ...shifts, fewest: 120 },
  ),
  "special/saturated-line": family(
    "I*exp(-S*voigt(x - c, s, g))",
    [place, wide(0.02, 0.06), wide(0.01, 0.04), wide(0.1, 1)],
    (u, c, s, g, d) => exp(-d * voigt(u - c, s, g)),
    { ...shifts, fewest: 80 },
  ),
  "special/surface-cooling": family(
    "T + dT*erfcx(h*sqrt(x))",
    [wide(0.5, 20), level],
    (u, h, c) => c + erfcx(h * sqrt(u)),
  ),
  "special/progress-curve": family(
    "S0 - Km*lambertw(S0/Km*exp((S0 - V*x)/Km))",
    [wide(0.05, 2), even(1.5, 5)],
    (u, k, v) => {
      const z = log(1 / k) + (1 - v * u) / k;
      return 1 - k * (z > 1 ? lambertWOfExp(z) : lambertW(exp(z)));
    },
  ),
  "special/diode": family("n/R*lambertw(Is*R/n*exp(x/n))", [wide(0.02, 0.08), even(0.4, 0.7)], (u, n, t) =>
    (u - t) / n > 1 ? lambertWOfExp((u - t) / n) : lambertW(exp((u - t) / n)),
  ),
  "special/psychometric": family(
    "lo + (hi - lo)*normcdf(x, mu, s)",
    [place, wide(0.03, 0.2)],
    (u, m, s) => phi((u - m) / s),
    shifts,
  ),
  "special/skew-normal": family(
    "A*normpdf(x, m, s)*normcdf(a*(x - m)/s)",
    [even(0.3, 0.6), even(0.08, 0.2), signed(even(1, 5))],
    (u, m, s, a) => bell(u, m, s * SQRT2) * phi((a * (u - m)) / s),
    { ...shifts, fewest: 60 },
  ),
  "special/two-normals": family(
    "A*normpdf(x, m1, s1) + B*normpdf(x, m2, s2)",
    [early, late, wide(0.03, 0.1), wide(0.03, 0.1)],
    (u, a, b, s, t) => bell(u, a, s) + 0.7 * bell(u, b, t),
    { ...shifts, fewest: 80 },
  ),
  "special/tanks-in-series": family(
    "C*gammainc(n, x/tau)",
    [wide(1, 15), even(0.2, 0.5)],
    (u, n, m) => incompleteGamma(n, (n * u) / m)[0],
  ),
  "special/gamma-density": family(
    "A*exp((k - 1)*log(x/t) - x/t - lgamma(k))",
    [wide(1.5, 15), even(0.2, 0.5)],
    (u, k, m) => exp((k - 1) * log((k * u) / m) - (k * u) / m - logGamma(k)),
  ),
  "special/normal-quantile": family("m + s*erfinv(x/N)", [even(1.005, 1.2)], (u, n) => erfinv(u / n)),
  "special/beam-waist": family(
    "w*hypot(1, (x - z0)/zR)",
    [place, wide(0.05, 0.4)],
    (u, c, r) => hypot(1, (u - c) / r),
    shifts,
  ),
  "special/sawtooth": family("a*mod(x - x0, T) + c", [wide(0.12, 0.4), even(0, 1)], (u, t, p) => (u + p) % t, many(80)),
  "special/staircase": family("h*floor(x/T) + c", [wide(0.12, 0.4)], (u, t) => floor(u / t), many(60)),
  "special/repeated-doses": family(
    "D*exp(-k*mod(x, T))",
    [wide(0.12, 0.4), wide(0.5, 3)],
    (u, t, k) => exp((-k * (u % t)) / t),
    many(80),
  ),

  "definition/tight-binding": family(
    "s = P + x + Kd\nbound = (s - sqrt(s^2 - 4*P*x))/(2*P)\ny = f + (b - f)*bound",
    [even(0.1, 0.4), wide(0.005, 0.1)],
    (u, p, k) => p + u + k - sqrt((p + u + k) ** 2 - 4 * p * u),
  ),
  "definition/two-state-melt": family(
    "K = exp(H*(1/Tm - 1/x)); f = K/(1 + K); y = (a + b*x)*(1 - f) + c*f",
    [even(0.8, 0.92), even(40, 150), level],
    (u, m, h, b) => {
      const f = 1 / (1 + exp(h * (1 / u - 1 / m)));
      return 0.3 * b * u * (1 - f) + 2 * f;
    },
    { from: 0.7, fewest: 60 },
  ),
  "definition/three-peaks": family(
    "g(h, c) = h*exp(-((x - c)/w)^2); y = g(h1, c1) + g(h2, c2) + g(h3, c3)",
    [even(0.15, 0.3), even(0.4, 0.55), even(0.65, 0.85), wide(0.02, 0.06)],
    (u, a, b, c, w) => bell(u, a, w) + 0.5 * bell(u, b, w) + 0.8 * bell(u, c, w),
    { ...shifts, fewest: 100 },
  ),
  "definition/biphasic-dose": family(
    "hill(K, n) = 1/(1 + (K/x)^n); y = a*hill(K1, n1) - b*hill(K2, n2)",
    [wide(1e-3, 5e-3), wide(0.05, 0.2), even(1, 2.5)],
    (u, a, b, n) => 1 / (1 + (a / u) ** n) - 0.7 / (1 + (b / u) ** 2),
    { decades: 4, fewest: 60 },
  ),
};
