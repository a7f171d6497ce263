// Helpers for conditions and special functions in JavaScript and C. Each is written once, in JavaScript that becomes C
// word for word: every variable is a double, and no two whole literals are divided. Each is good to about 1e-13.

const comparisons = { less: "<", at_most: "<=", greater: ">", at_least: ">=", equal: "==", unequal: "!=" };

/** For each comparison, by the name of its helper, what `write` makes of its name and its operator. */
export function comparisonHelpers(write: (name: string, operator: string) => string): Record<string, string> {
  return Object.fromEntries(Object.entries(comparisons).map(([name, operator]) => [name, write(name, operator)]));
}

/** The sources, each after the helpers that it calls. */
export const specialHelpers: Readonly<Record<string, string>> = {
  ...comparisonHelpers(
    (name, operator) => `
function ${name}(a, b) {
  return isNaN(a) || isNaN(b) ? NaN : a ${operator} b ? 1 : 0;
}`,
  ),
  when: `
function when(condition, a, b) {
  return isNaN(condition) ? NaN : condition ? a : b;
}`,
  both: `
function both(a, b) {
  return a == 0 || b == 0 ? 0 : isNaN(a) || isNaN(b) ? NaN : 1;
}`,
  either: `
function either(a, b) {
  return Math.abs(a) > 0 || Math.abs(b) > 0 ? 1 : a + b;
}`,
  nearest: `
// Halves go away from 0.
function nearest(x) {
  return x < 0 ? -Math.round(-x) : Math.round(x);
}`,
  modulo: `
// The result has the sign of b.
function modulo(a, b) {
  const rest = a % b;
  return rest != 0 && (rest < 0) != (b < 0) ? rest + b : rest;
}`,
  sinc: `
function sinc(x) {
  const whole = Math.round(x);
  return x == 0 ? 1 : ((whole % 2 ? -1 : 1) * Math.sin(Math.PI * (x - whole))) / (Math.PI * x);
}`,
  normpdf: `
function normpdf(x, mean, sigma) {
  const z = (x - mean) / sigma;
  return sigma > 0 ? Math.exp((-z * z) / 2) / (sigma * Math.sqrt(2 * Math.PI)) : NaN;
}`,
  normcdf: `
function normcdf(x, mean, sigma) {
  return sigma > 0 ? erfc((mean - x) / (sigma * Math.sqrt(2))) / 2 : NaN;
}`,
  erfcx: `
// From 2, the continued fraction in Abramowitz and Stegun 7.1.14.
function erfcx(x) {
  if (!(x >= 2)) return Math.exp(x * x) * erfc(x);
  let fraction = x;
  for (let n = 100; n > 0; n--) fraction = x + n / 2 / fraction;
  return 1 / Math.sqrt(Math.PI) / fraction;
}`,
  erfinv: `
// Newton's method, which approaches the root from below.
function erfinv(y) {
  const size = Math.abs(y);
  if (!(size < 1)) return size == 1 ? y * Infinity : NaN;
  let x = 0;
  for (let n = 0; n < 50; n++) x += ((size < 0.5 ? size - erf(x) : erfc(x) - (1 - size)) * Math.exp(x * x) * Math.sqrt(Math.PI)) / 2;
  return y < 0 ? -x : x;
}`,
  log_gamma: `
// From 100, Stirling's series.
function log_gamma(x) {
  if (x <= 0 && x == Math.floor(x)) return Infinity;
  if (x < -100) return Math.log(Math.PI / Math.abs(Math.sin(Math.PI * (x % 2)))) - log_gamma(1 - x);
  if (x < 100) return Math.log(Math.abs(gamma(x)));
  return (x - 0.5) * Math.log(x) - x + Math.log(2 * Math.PI) / 2 + (1 - (1 - 2 / (7 * x * x)) / (30 * x * x)) / (12 * x);
}`,
  beta_of: `
function beta_of(a, b) {
  if (a + b > 170) return Math.exp(log_gamma(a) + log_gamma(b) - log_gamma(a + b));
  return (gamma(a) / gamma(a + b)) * gamma(b);
}`,
  gammainc: `
// The series in Abramowitz and Stegun 6.5.29. Far past a, the result is 1 to rounding.
function gammainc(a, x) {
  if (!(a > 0 && a < Infinity && x >= 0)) return NaN;
  if (x > a + 40 + 9 * Math.sqrt(a)) return 1;
  let sum = 0;
  for (let n = 1, term = 1; term > 1e-17 * sum; term *= x / (a + n++)) sum += term;
  return sum * Math.exp(a * Math.log(x) - x - log_gamma(a + 1));
}`,
  expint: `
// The series in Abramowitz and Stegun 5.1.11, and from 1 the continued fraction 5.1.22.
function expint(x) {
  let sum = 0;
  if (x > 1) {
    for (let n = 120; n > 0; n--) sum = (n * n) / (x + 1 + 2 * n - sum);
    return Math.exp(-x) / (x + 1 - sum);
  }
  for (let n = 20; n > 0; n--) sum = (x * (1 / n - sum)) / n;
  return sum - 0.5772156649015329 - Math.log(x);
}`,
  lambertw: `
// Newton's method, which approaches the root from above.
function lambertw(x) {
  if (!(x > -Math.exp(-1) && x < Infinity)) return x == -Math.exp(-1) ? -1 : x > 0 ? x : NaN;
  let w = Math.log1p(x);
  for (let n = 0; n < 50; n++) w -= (w - x * Math.exp(-w)) / (w + 1);
  return w;
}`,
  voigt: `
// The trapezoid rule with a correction for its pole (Matta and Reichel, 1971), on nodes that keep clear of x.
function voigt(x, sigma, width) {
  if (!(sigma >= 0 && width >= 0)) return NaN;
  if (!(sigma > 1e-9 * Math.hypot(x, width))) return x == 0 ? 1 / (Math.PI * width) : width / (x * x + width * width) / Math.PI;
  const u = x / (sigma * Math.sqrt(2));
  const v = width / (sigma * Math.sqrt(2));
  let sum = v < 2 * Math.PI ? (2 * Math.exp(v * v - u * u) * Math.cos(2 * u * v)) / (1 + Math.exp(4 * Math.PI * v)) : 0;
  for (let t = (u % 0.5) - 7.25; t < 7; t += 0.5) sum += (v * Math.exp(-t * t)) / ((u - t) * (u - t) + v * v) / (2 * Math.PI);
  return sum / (sigma * Math.sqrt(2 * Math.PI));
}`,
  hankel: `
// Hankel's expansion of J (quarters = 0) or Y (1), for x of 25 or more, and then the recurrence up to order n.
function hankel(n, x, quarters) {
  if (n > 1) {
    let below = hankel(0, x, quarters);
    let here = hankel(1, x, quarters);
    for (let k = 1; k < n; k++) {
      const above = ((2 * k) / x) * here - below;
      below = here;
      here = above;
    }
    return here;
  }
  let sum = 0;
  for (let k = 0, term = 1; k < 25; k++, term *= (4 * n * n - (2 * k - 1) * (2 * k - 1)) / (8 * k * x)) {
    const phase = (((k - n - quarters - 0.5) % 4) * Math.PI) / 2;
    sum += term * (Math.cos(x) * Math.cos(phase) - Math.sin(x) * Math.sin(phase));
  }
  return sum * Math.sqrt(2 / Math.PI / x);
}`,
  besselj: `
// Miller's algorithm, on the ratios of successive orders.
function besselj(n, x) {
  if (n != Math.floor(n) || Math.abs(n) > 1e4 || isNaN(x)) return NaN;
  if (n < 0 || x < 0) return (n % 2 && (n < 0) != (x < 0) ? -1 : 1) * besselj(Math.abs(n), Math.abs(x));
  if (x >= 25 && x > n) return hankel(n, x, 0);
  let tail = 0;
  let product = 1;
  for (let k = Math.ceil(n + 60 + 10 * Math.cbrt(n)), ratio = 0; k > 0; k--) {
    ratio = x / (2 * k - x * ratio + 1e-100);
    tail = ratio * (tail + (k % 2 ? 0 : 2));
    if (k <= n) product *= ratio;
  }
  return product / (1 + tail);
}`,
  bessely: `
// Neumann's series in Abramowitz and Stegun 9.1.88, and then the recurrence up to order n.
function bessely(n, x) {
  if (n != Math.floor(n) || Math.abs(n) > 1e4 || !(x > 0)) return x == 0 ? -Infinity : NaN;
  if (n < 0) return (n % 2 ? -1 : 1) * bessely(-n, x);
  if (x >= 25) return hankel(n, x, 1);
  const logarithm = Math.log(x / 2) + 0.5772156649015329;
  let below = logarithm * besselj(0, x);
  let here = logarithm * besselj(1, x) - besselj(0, x) / x;
  for (let k = 1, sign = -1; k < 32; k++, sign = -sign) {
    below -= (2 * sign * besselj(2 * k, x)) / k;
    here += (sign * (besselj(2 * k - 1, x) - besselj(2 * k + 1, x))) / k;
  }
  for (let k = 1; k < n && here > -Infinity; k++) {
    const above = ((2 * k) / x) * here - below;
    below = here;
    here = above;
  }
  return ((n ? here : below) * 2) / Math.PI;
}`,
  besseli: `
// The power series.
function besseli(order, x) {
  const n = Math.abs(order);
  if (n != Math.floor(n) || n > 1e4 || isNaN(x)) return NaN;
  let term = 1;
  for (let k = 1; k <= n; k++) term *= x / (2 * k);
  let sum = term;
  for (let k = 1; Math.abs(term) > 1e-17 * Math.abs(sum); k++) sum += term *= (x * x) / (4 * k * (k + n));
  return sum;
}`,
  besselk: `
// The trapezoid rule on the integral in Abramowitz and Stegun 9.6.24.
function besselk(order, x) {
  const n = Math.abs(order);
  if (n != Math.floor(n) || n > 1e4 || !(x > 0)) return x == 0 ? Infinity : NaN;
  const step = 0.4 / Math.sqrt(4 + n + x);
  let sum = Math.exp(-x) / 2;
  for (let k = 1, term = 1; sum < Infinity && (term > 1e-18 * sum || x * Math.sinh(k * step) < n); k++) {
    term = (Math.exp(n * k * step - x * Math.cosh(k * step)) * (1 + Math.exp(-2 * n * k * step))) / 2;
    sum += term;
  }
  return step * sum;
}`,
};

/** One of those sources in C, from the bracket before its parameters. */
export function inC(source: string): { comment: string; definition: string } {
  const [, comment, parameters, body] = /^\n(.*?)function \w+\((.*?)\) (.*)$/s.exec(source)!;
  const statements = body
    .replace(/\blet\b/g, "double")
    .replace(/\bconst\b/g, "const double")
    .replace(/(\w+|\([^()]+\)) % (\w+(?:\.\d+)?)/g, "fmod($1, $2)")
    .replaceAll("Math.PI", "3.141592653589793")
    .replaceAll("Math.abs", "fabs")
    .replaceAll("Math.", "")
    .replace(/\bgamma\(/g, "tgamma(")
    .replaceAll("isNaN", "isnan")
    .replace(/\bNaN\b|\bInfinity\b/g, (word) => word.toUpperCase())
    .replace(/^ +/gm, (indent) => indent + indent);
  return { comment, definition: `(${parameters.replace(/\w+/g, "double $&")})\n${statements}` };
}
