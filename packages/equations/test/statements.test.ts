import { describe, expect, it } from "vitest";
import { compileExpression, equationModel, formulaModel, parseExpression, voigtFunction } from "../src/index.js";
import { printExpression } from "../src/syntax/print.js";
import { evaluate, failure, jacobian } from "./helpers.js";

const at = (text: string, x: number) => compileExpression(text, ["x"]).value([x]);
const lines = (count: number, line: (k: number) => string) =>
  Array.from({ length: count }, (_, k) => line(k + 1)).join("\n");

describe("definitions and functions", () => {
  it.each([
    ["k = 2*a; y = exp(-k*x)", "exp(-(2*a)*x)"],
    ["y1 = k*x; k = a + 1; y = y1;", "(a + 1)*x"],
    ["# rate; per s\r\nk = a # fast\r\ny = k*x\r\n  + b", "a*x + b"],
    ["f(a, b) = a/b; f(b, a*x)", "b/(a*x)"],
    ["z = c*x; g(c) = c*z; y = g(2)", "2*(c*x)"],
    ["f(u) = u + a; g(u) = f(u)*f(x); y = g(1)", "(1 + a)*(x + a)"],
    ["sinc(u) = sin(u)/u; y = sinc(a*x)", "sin(a*x)/(a*x)"],
    ["k = a*b; f(t) = k*t", "(a*b)*t"],
    ["x < c ? a : b", "if(x < c, a, b)"],
    ["unused = q; y = a*x", "a*x"],
  ])("are written out in %j", (text, formula) => expect(equationModel(text).formula).toBe(formula));

  it("leave the name of a special function free for a coefficient", () => {
    expect(equationModel("i0*i0(beta*x) + mod + where").coefficients).toEqual(["beta", "i0", "mod", "where"]);
  });

  it("keep widths positive", () => {
    const p = Float64Array.of(1, 2, -3);
    equationModel("peak(h) = h*exp(-((x - c)/w)^2); y = peak(a)").canonical!(p, [Float64Array.of(0, 1, 2)]);
    expect(p[2]).toBe(3);
  });

  it.each([
    ["k = 2\ny = a*sinn(x)", 2, 7, 'Did you mean "sin"?'],
    ["peak(c) = exp(-c*x)\ny = a*paek(b)", 2, 7, 'Did you mean "peak"?'],
    ["f(u) = f(u) + 1; y = a*f(x)", 1, 8, "calls itself"],
    ["p = q\nq = p\ny = a*p*x", 2, 5, "in terms of itself, through q"],
    ["k = 1\nk = 2\ny = a*k*x", 2, 1, "twice"],
    ["k = (a + 1\ny = k*x", 1, 5, "never closed"],
    ["f(u, v) = u*v; y = f(a*x)", 1, 20, "two arguments"],
    ["x = 2; y = a*x", 1, 1, "cannot be defined"],
    ["a*x; y = b*x", 1, 1, "last statement"],
    ["a*(1 < x < 2)", 1, 10, "a < x && x < b"],
    ["x > 1 ? a", 1, 7, '":"'],
    ["a*besselj(0.5, x)", 1, 3, "whole number"],
    ["a*besselj(k*x, 0)", 1, 3, "comes first"],
    ["=a*EXP(-(x/w)^2)", 1, 8, "(-x)^2"],
    ["a·e⁻ˣ + b·x", 1, 4, "Only a number"],
    ["a*x*sqr(2)", 1, 5, 'Did you mean "sqrt"?'],
  ])("mark the mistake in %j", (text, line, column, hint) => {
    const error = failure(() => equationModel(text));
    expect(error.problem).toMatchObject({ code: "bad-equation", line, column });
    expect(error.message).toContain(hint);
  });

  it.each([
    ["definitions that double", `u0 = a*x\n${lines(100, (k) => `u${k} = u${k - 1} + u${k - 1}`)}`],
    ["functions that double", `f0(u) = u*u\n${lines(100, (k) => `f${k}(u) = f${k - 1}(f${k - 1}(u))`)}\ny = f100(a*x)`],
    ["arguments that double", `f(u) = u*u; y = ${"f(".repeat(100)}a*x${")".repeat(100)}`],
    ["a long chain", `u0 = a*x\n${lines(300, (k) => `u${k} = sin(u${k - 1})`)}`],
    ["a long chain, backwards", `${lines(300, (k) => `u${k} = u${k + 1}`)}\ny = u1*x`],
    ["a long condition", `a*(${"x||".repeat(3000)}x)`],
  ])("refuse %s", (_, text) => expect(failure(() => equationModel(text)).code).toBe("too-large"));

  it("take time in proportion to steps within steps", () => {
    const text = `${"x*heaviside(".repeat(80)}x${")".repeat(80)}`;
    expect(at(text, 2)).toBe(2);
  });
});

describe("conditions", () => {
  it.each([
    ["x > 1 + 1", 1],
    ["1 || x && 0", 1],
    ["x < 1 == 0", 1],
    ["x < 0 ? 1 : x < 5 ? 2 : 3", 2],
    ["1 if x < 0 or x == 3 else 2", 1],
    ["where((x > 0) & (x ~= 3), 1, 2)", 2],
    ["if(x > 0, x, log(-x))", 3],
    ["x < 0 && log(-x) > 0", 0],
    ["-2*((x < 0)*x)*sqrt(-x) + 1", 1],
    ["sqrt(-x)*heaviside(-x) + (1 - heaviside(x))/(x - 3) + 1", 1],
    ["if(log(-x) > 0, 1, 2)", NaN],
  ])("give %s its value, and print as themselves", (text, value) => {
    expect(at(text, 3)).toBe(value);
    const tree = parseExpression(text);
    expect(parseExpression(printExpression(tree))).toEqual(tree);
  });

  it.each(["if(x > c, a*sqrt(x - c), 0)", "(x > c)*a*sqrt(x - c)", "a*sqrt(x - c)*heaviside(x - c)"])(
    "have slopes beside the undefined branch of %s",
    (text) => {
      const [model, x, p] = [equationModel(text), [Float64Array.of(-1, 4)], Float64Array.of(2, 0)];
      expect(model.linear).toEqual(["a"]);
      expect([...evaluate(model, x, p)]).toEqual([0, 4]);
      expect(jacobian(model, x, p).map((column) => [...column].map((value) => value + 0))).toEqual([
        [0, 2],
        [0, -0.5],
      ]);
    },
  );

  it("take the limit in one branch while the other is undefined", () => {
    const model = equationModel("if(x < 2, sin(a*x)/x + sin(x - 1)/(x - 1), sqrt(x - 2))");
    const values = evaluate(model, [Float64Array.of(0, 1, 6)], Float64Array.of(3));
    expect([...values]).toEqual([3 + Math.sin(1), Math.sin(3) + 1, 2].map((value) => expect.closeTo(value, 10)));
  });
});

describe("pasted text", () => {
  it.each([
    ["np.exp(x)*math.pi/Math.PI", Math.exp(3)],
    ["np.round(x - 0.5) + 10*np.round(x + 0.5) + 100*np.round(0.5 - x) + np.round(x - 0.4)", -155],
    ["Math.round(0.5 - x)", -2],
    ["k = 2*x\nreturn -k + 1", -5],
    ["x + ...\n 2 + \\\r\n 1", 6],
    ["Math.pow(x, 2) + np.power(x, 2) + np.e**x", 18 + Math.exp(3)],
    ["scipy.special.gammaln(x) + stats.norm.cdf(0)", Math.LN2 + 0.5],
    ["np.heaviside(x - 3, 1) + math.log(8, 2)", 4],
    ["2 Exp[-x] Log[x] + Log[2, 8] Pi", 2 * Math.exp(-3) * Math.log(3) + 3 * Math.PI],
    ["ArcTan[1, x] + Sinc[x] + E^x", Math.atan(3) + Math.sin(3) / 3 + Math.exp(3)],
    ["√x + √(x + 1)*2", Math.sqrt(3) + 4],
    ["x² - x⁻¹ + 2¹⁰", 1033 - 1 / 3],
    ["LOG(100) + LN(x) + POWER(x, 2)*PI()", 2 + Math.log(3) + 9 * Math.PI],
    ["=log(100) + IF(AND(x = 3, x <> 1), ATAN2(1, x), 0) - x^2", Math.atan(3) - 7],
    ["besselJ(x, 0) - j0(x)", 0],
  ])("means in %s what it meant", (text, value) => expect(at(text, 3)).toBeCloseTo(value, 12));

  it.each([
    ["p(1).*x.^p(2) + p[0]", ["p0", "p1", "p2"]],
    ["beta(1)*x + beta(2)", ["beta1", "beta2"]],
    ["rate ~ Vm*x/(K + x)", ["K", "Vm"]],
    ["Pi*x + E", ["E", "Pi"]],
    ["=$B$1*EXP(x)", ["B1"]],
  ])("finds the coefficients of %s", (text, names) => expect(equationModel(text).coefficients).toEqual(names));
});

describe("special functions", () => {
  const texts = `besselj(2,a*x) bessely(0,a*x) besseli(1,a*x) besselk(3,a*x) erfcx(a*x) erfcx(9*a*x) erfinv(a*x/3) lgamma(a*x)
    factorial(a*x) beta(a,x) beta(x,a) gammainc(a,x) gammainc(a,9*x) expint(a*x) lambertw(a*x) sinc(a*x) sinc(a*x/9)
    normcdf(x,a,a) normpdf(a,x,a) voigt(x,a,0.3) voigt(x,0.3,a) voigt(20*x,a,a*x) voigt(a,x,x) hypot(a,x) mod(7*x,a) a*floor(x)`;
  it.each(texts.split(/\s+/))("give %s slopes that agree with differences", (text) => {
    const model = equationModel(text);
    const [x, a, h] = [0.73, 1.21, 1e-5];
    const f = (u: number, b: number) => evaluate(model, [Float64Array.of(u)], Float64Array.of(b))[0];
    const slopeInX = (u: number, order: 1 | 2) => {
      const out = new Float64Array(1);
      model.derivative!([Float64Array.of(u)], Float64Array.of(a), order, out);
      return out[0];
    };
    const expectNear = (found: number, difference: number) =>
      expect(Math.abs(found - difference / (2 * h))).toBeLessThanOrEqual(1e-6 * Math.abs(found) + 1e-10);
    expectNear(jacobian(model, [Float64Array.of(x)], Float64Array.of(a))[0][0], f(x, a + h) - f(x, a - h));
    expectNear(slopeInX(x, 1), f(x + h, a) - f(x - h, a));
    expectNear(slopeInX(x, 2), slopeInX(x + h, 1) - slopeInX(x - h, 1));
  });

  it.each([
    ["lambertw(exp(x)) + log(lambertw(exp(x)))", 1000, 1000],
    ["besseli(0, x)*exp(-x)*sqrt(2*pi*x)", 1e4, 1.000012500703],
    ["exp(x)*expint(x)*(x + 1)", 1e6, 1],
    ["exp(-x^2)*erfcx(x)", -40, 2],
    ["mod(x, 3) + 10*mod(-x, -3) + 100*round(x/2)", -1, -118],
  ])("give %s where a part overflows or a convention matters", (text, x, value) => {
    expect(at(text, x) / value).toBeCloseTo(1, 9);
  });

  it.each(["normcdf(1, 0, x)", "normpdf(1, 0, x)", "voigt(1, x - 1, 1)", "voigt(1, 1, x - 1)"])(
    "leave %s undefined at 0",
    (text) => {
      expect(at(text, 0)).toBeNaN();
    },
  );

  it("are in a plugin's formula only if it lists them", () => {
    const definition = { apiVersion: 1, name: "line", formula: "voigt(x, 0, g)", coefficients: ["g"] } as const;
    expect(failure(() => formulaModel(definition)).code).toBe("bad-equation");
    const model = formulaModel({ ...definition, functions: [voigtFunction] });
    expect(evaluate(model, [Float64Array.of(0)], Float64Array.of(1))[0]).toBeCloseTo(1 / Math.PI, 15);
  });
});

it("says how to start a statement when a line without a name runs on from a definition", () => {
  expect(() => equationModel("k = 2*b\na*k*x")).toThrow('give it a name, as in "y ="');
});
