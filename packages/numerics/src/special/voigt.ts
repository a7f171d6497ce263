// The Voigt profile is the real part of F(ζ) = w(ζ/(σ√2))/(σ√(2π)) at ζ = x + iγ, where w is Faddeeva's function. Near
// the centre, w is the trapezoid rule with a correction for its pole (Al Azah and Chandler-Wilde, SIAM J. Numer. Anal. 59,
// 2021), whose real part is a sum of positive terms and so keeps its digits in the wings. Further out it is Laplace's
// continued fraction, whose tails give the derivatives with no cancellation (Gautschi, SIAM J. Numer. Anal. 7, 1970).

/** The step of the rule, whose error is exp(-π²/step²) = 7e-18, and its count of nodes on each side. */
const step = 0.5;
const nodes = 14;
/** exp(-t²) at each half of a step, which serves both the grid through 0 and the one between its nodes. */
const weights = /* @__PURE__ */ Float64Array.from({ length: 2 * nodes }, (_, k) => Math.exp(-(((k * step) / 2) ** 2)));
/** The continued fraction takes over from this |z|, where this many terms give all digits. */
const far = 7;
const terms = 18;
/** Under this Im z, the Gaussian, which the continued fraction leaves out, may show beside the Lorentzian wing. */
const nearAxis = 1e-4;

/** F and its first four derivatives at the last point: a value and its slopes are asked for one after another. */
const re = /* @__PURE__ */ new Float64Array(5);
const im = /* @__PURE__ */ new Float64Array(5);
const last = /* @__PURE__ */ new Float64Array(3).fill(NaN);

function nearCentre(x: number, y: number, sigma: number): void {
  // Take the grid whose nodes are further from x.
  const offset = Math.abs((Math.abs(x / step) % 1) - 0.5) < 0.25 ? 0 : 1;
  const size = x * x + y * y;
  let [real, imaginary] = [0, 0];
  for (let k = offset; k < 2 * nodes; k += 2) {
    const t = (k * step) / 2;
    const share = ((k ? 2 : 1) * weights[k]) / (((x - t) * (x - t) + y * y) * ((x + t) * (x + t) + y * y));
    real += share * (size + t * t);
    imaginary += share * ((x - t) * (x + t) + y * y);
  }
  real *= (y * step) / Math.PI;
  imaginary *= (x * step) / Math.PI;
  if (y < Math.PI / step) {
    const growth = (offset ? 1 : -1) * Math.exp((2 * Math.PI * y) / step);
    const angle = 2 * Math.PI * ((x / step) % 1);
    const [a, b] = [1 + growth * Math.cos(angle), -growth * Math.sin(angle)];
    const [cos, sin] = [Math.cos(2 * x * y), -Math.sin(2 * x * y)];
    const scale = (2 * Math.exp((y - x) * (y + x))) / (a * a + b * b);
    real += scale * (cos * a + sin * b);
    imaginary += scale * (sin * a - cos * b);
  }
  // σ²F' = i/π − ζF, and each further derivative follows from that.
  const [u, v] = [x * Math.SQRT2, y * Math.SQRT2];
  re[0] = real / (sigma * Math.sqrt(2 * Math.PI));
  im[0] = imaginary / (sigma * Math.sqrt(2 * Math.PI));
  for (let k = 0; k < 4; k++) {
    re[k + 1] = (v * im[k] - u * re[k] - (k ? (k * re[k - 1]) / sigma : 0)) / sigma;
    im[k + 1] = ((k ? -k * im[k - 1] : 1 / Math.PI) / sigma - u * im[k] - v * re[k]) / sigma;
  }
}

function inWings(x: number, sigma: number, gamma: number): void {
  const unit = Math.max(Math.abs(x), gamma);
  const [u, v, variance] = [x / unit, gamma / unit, (sigma / unit) ** 2];
  for (let k = terms, a = 0, b = 0; k >= 0; k--) {
    const [c, d] = [u - (k + 1) * variance * a, v - (k + 1) * variance * b];
    a = c / (c * c + d * d);
    b = -d / (c * c + d * d);
    if (k > 4) continue;
    re[k] = a / unit;
    im[k] = b / unit;
  }
  for (let k = 0; k < 5; k++) {
    const [a, b] = k ? [-k * re[k - 1], -k * im[k - 1]] : [0, 1 / Math.PI];
    const real = a * re[k] - b * im[k];
    im[k] = a * im[k] + b * re[k];
    re[k] = real;
  }
  if (!(gamma < nearAxis * sigma)) return;
  const z = x / sigma;
  for (let k = 0, before = 0, bell = Math.exp((-z * z) / 2) / (sigma * Math.sqrt(2 * Math.PI)); k < 5 && bell; k++) {
    re[k] += bell;
    [before, bell] = [bell, -(z * bell + (k * before) / sigma) / sigma];
  }
}

/**
 * The derivative of order 0 to 4 in x of the Voigt profile, or with `imaginary` that of its dispersion curve. The slope
 * in gamma is minus the dispersion's first derivative, and the slope in sigma is sigma times the profile's second.
 */
export function voigtDerivative(order: number, imaginary: boolean, x: number, sigma: number, gamma: number): number {
  if (!(sigma >= 0 && gamma >= 0)) return NaN;
  if (Math.abs(x) + sigma + gamma === Infinity) return 0;
  if (!sigma && !gamma && x === 0) return order || imaginary ? NaN : Infinity;
  if (x !== last[0] || sigma !== last[1] || gamma !== last[2]) {
    last[0] = x;
    last[1] = sigma;
    last[2] = gamma;
    const [u, v] = [x / (sigma * Math.SQRT2), gamma / (sigma * Math.SQRT2)];
    if (u * u + v * v < far * far) nearCentre(u, v, sigma);
    else inWings(x, sigma, gamma);
  }
  return imaginary ? im[order] : re[order];
}

/** A Gaussian of standard deviation `sigma` convolved with a Lorentzian of half width `gamma`, with area 1. */
export function voigt(x: number, sigma: number, gamma: number): number {
  return voigtDerivative(0, false, x, sigma, gamma);
}
