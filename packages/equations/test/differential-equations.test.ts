import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { equationModel } from "../src/index.js";

/** The values of a model at x, and its derivative in each coefficient. */
function solve(text: string, values: Record<string, number>, at: readonly number[]) {
  const model = equationModel(text);
  const [x, p] = [[Float64Array.from(at)], Float64Array.from(model.coefficients, (name) => values[name])];
  const [y, again, ...columns] = Array.from({ length: 2 + p.length }, () => new Float64Array(at.length));
  model.evaluate(x, p, y);
  model.evaluateWithJacobian!(x, p, again, columns);
  return { y, columns };
}

/** The largest difference, as a share of the largest expected value. */
const errorOf = (found: Float64Array, expected: Float64Array) =>
  Math.max(...found.map((value, i) => Math.abs(value - expected[i]))) / Math.max(...expected.map(Math.abs));

const grid = (from: number, to: number) => Array.from({ length: 41 }, (_, i) => from + ((to - from) * (i + 0.3)) / 41);

describe("a solution and its sensitivities agree with the closed form", () => {
  // prettier-ignore
  it.each<[string, string, string, Record<string, number>, number[]]>([
    ["on both sides of the initial x", "N' = r*N*(1 - N/K); N(3) = N3", "K/(1 + (K/N3 - 1)*exp(-r*(x - 3)))", { r: 1.3, K: 50, N3: 4 }, grid(-2, 12)],
    ["over ten cycles", "u'' = -w^2*u; u(0) = a; u'(0) = 0", "a*cos(w*x)", { a: 2, w: 6.3 }, grid(0, 10)],
    ["for a stiff pair", "A' = -k*A; B' = q*(A - B); A(0) = 1; B(0) = 0; y = B", "q/(q - k)*(exp(-k*x) - exp(-q*x))", { k: 1, q: 1e7 }, [1e-8, 1e-7, 1e-6, ...grid(0, 5)]],
    ["for a stiff, forced state", "u' = -1e6*(u - a*sin(w*x)) + a*w*cos(w*x); u(0) = 0", "a*sin(w*x)", { a: 2, w: 3 }, grid(0, 10)],
    ["across a fitted switch", "C' = (x < T)*R - k*C; C(0) = 0", "R/k*(1 - exp(-k*min(x, T)))*exp(-k*max(x - T, 0))", { T: 2.1, R: 3, k: 0.7 }, grid(0, 8)],
    ["across a switch in a state", "u' = if(u < h, a, b); u(0) = 0", "if(x < h/a, a*x, h + b*(x - h/a))", { h: 2, a: 1.1, b: 0.3 }, grid(0, 5)],
    ["for a short, late pulse", "u' = a*(abs(x - 500) < 0.001); u(0) = 0", "a*0.002*(x > 500)", { a: 3 }, grid(0, 1000)],
    ["for a smooth, late pulse", "u' = a*exp(-(x - 50)^2); u(0) = 1", "1 + a*sqrt(pi)/2*(1 + erf(x - 50))", { a: 3 }, grid(0, 100)],
    ["for repeated pulses", "u' = a*(mod(x, 24) < 0.01); u(0) = 0", "a*0.01*(floor(x/24) + 1)", { a: 3 }, grid(0, 239)],
    ["for a square wave", "u' = a*(sin(pi*x) > 0); u(0) = 0", "a*(floor(x/2) + min(mod(x, 2), 1))", { a: 3 }, grid(0, 60)],
    ["for a tank that runs dry", "h' = if(h > 0, -k*sqrt(h), 0); h(0) = 4", "max(2 - k*x/2, 0)^2", { k: 1 }, grid(0, 8)],
    ["for a state that starts as a high power", "u' = a*x^7; u(0) = 0", "a*x^8/8", { a: 1 }, grid(0, 2)],
  ])("%s", (_, text, closed, values, x) => {
    const [found, expected] = [solve(text, values, x), solve(closed, values, x)];
    expect(errorOf(found.y, expected.y)).toBeLessThan(1e-9);
    found.columns.forEach((column, j) => expect(errorOf(column, expected.columns[j])).toBeLessThan(1e-5));
  });
});

it("solves to the same precision in any units", () => {
  const unit = fc.integer({ min: -18, max: 18 }).map((power) => 10 ** power);
  const text = "A' = -k*A; B' = g*A - q*B; A(0) = a; B(0) = 0; y = B";
  fc.assert(
    fc.property(unit, unit, unit, fc.constantFrom(3, 1e3, 1e8), (time, a, b, ratio) => {
      const values = { k: 1 / time, q: ratio / time, g: b / a / time, a };
      const x = grid(0, 4 * time);
      const expected = solve("g*a/(q - k)*(exp(-k*x) - exp(-q*x))", values, x).y;
      expect(errorOf(solve(text, values, x).y, expected)).toBeLessThan(1e-9);
    }),
    { seed: 16, numRuns: 30 },
  );
});

it("gives a row the same bits whichever other rows are asked for", () => {
  const text = "u'' = -k*sin(u); u(0) = 2; u'(0) = 0";
  const alone = solve(text, { k: 1 }, [7.7]).y[0];
  solve(text, { k: 2 }, [1]);
  expect(solve(text, { k: 1 }, [30, -4, 7.7, 0]).y[2]).toBe(alone);
});

it("follows the sensitivities of a state that is at rest", () => {
  const { columns } = solve("u' = -3*u; u(0) = a", { a: 0 }, [2]);
  expect(columns[0][0]).toBeCloseTo(Math.exp(-6), 10);
});

it.each([
  ["a blow-up", "u' = k*u^2; u(0) = 1", 2],
  ["too many cycles", "u'' = -k*u; u(0) = 1; u'(0) = 0", 1e9],
  ["endless switching", "u' = if(u > 0.4, -k, k); u(0) = 1", 2],
])("is undefined beyond %s, and defined before it", (_, text, far) => {
  const model = equationModel(text);
  const out = new Float64Array(3);
  model.evaluate([Float64Array.of(far, NaN, 0.5)], Float64Array.of(1), out);
  expect(Array.from(out, Number.isFinite)).toEqual([false, false, true]);
});

it.each([
  ["A' = -k*A; B' = k*A; A(0) = 1; y = B", "B has no initial value"],
  ["u'' = -k*u; u(0) = 1", "u' has no initial value"],
  ["A' = -k*A; A(0) = 1; A(0) = 2", "two initial values"],
  ["A' = -k*A; A' = k; A(0) = 1", "two differential equations"],
  ["A' = -k*A; B' = A; A(0) = 1; B(1) = 0", "at one place"],
  ["A' = -k*A; A(0) = 1; C(0) = 1", "needs an equation for C'"],
  ["A' = -k*A; A(0) = 1; y = A'", "only if A'' has an equation"],
  ["dA/dt = -k*A; dB/ds = A; A(0) = 1; B(0) = 0", "must be in t"],
  ["A' = sin(k*t); A(0) = 1", "Write dA/dt"],
  ["u''' = k; u(0) = 1", "up to the second"],
  ["a/(1 + 1i*x)", "must be real"],
  ["real(erf(1i*a*x))", "cannot take a complex value"],
])("refuses %s", (text, message) => {
  expect(() => equationModel(text)).toThrow(message);
});

describe("complex values", () => {
  const z = "z = a + 1i*x; ";
  it.each([
    ["exp(log(z)) - z"],
    ["sqrt(z)^2 - z"],
    ["z^2.5 - z*z*sqrt(z)"],
    ["sin(z)^2 + cos(z)^2 - 1"],
    ["tan(z) - sin(z)/cos(z)"],
    ["tanh(z) - sinh(z)/cosh(z)"],
    ["z*conj(z) - abs(z)^2"],
    ["abs(z)*exp(1i*angle(z)) - z"],
    ["2^z - exp(z*log(2))"],
    ["1/(1j*z) + 1i/z"],
  ])("make %s zero", (identity) => {
    for (const a of [-1.3, 0.4])
      expect(Math.max(...solve(`${z}abs(${identity})`, { a }, grid(-2, 2)).y)).toBeLessThan(1e-13);
  });

  it("take principal values", () => {
    expect(solve(`${z}imag(sqrt(z))`, { a: -4 }, [0, -1e-30]).y).toEqual(Float64Array.of(2, -2));
  });
});
