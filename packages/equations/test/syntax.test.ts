import { CurvesmithError } from "@curvesmith/core";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { equationModel } from "../src/index.js";
import { compileExpression, equationNames, parseExpression } from "../src/index.js";
import { printExpression } from "../src/syntax/print.js";
import { drawFor, evaluate, failure, grid, jacobian, trees } from "./helpers.js";

const at = (text: string, x: number) => compileExpression(text, ["x"]).value([x]);

describe("the grammar", () => {
  it.each([
    ["-x^2", -9],
    ["2^-x", 0.125],
    ["2^-x*4", 0.5],
    ["x - 2 - 1", 0],
    ["12/x/2", 2],
    ["x*-2", -6],
    ["2.*x.^2./3", 6],
    ["x**2", 9],
    ["1e1 + .5 + 2.", 12.5],
    ["2 × x − 1", 5],
    ["2\u200b∗x", 6],
    ["ln(exp(x))", 3],
    ["max(1, x, 2) + min(x, 0)", 3],
    ["pow(x, 2) + heaviside(x) + heaviside(0)", 10.5],
    ["sec(x)*cos(x) + acot(1)*4/pi", 2],
    ["gamma(x + 1)", 6],
  ])("reads %s", (text, value) => expect(at(text, 3)).toBeCloseTo(value, 13));

  it("takes e, gamma, min and max as coefficients unless they are called", () => {
    expect(equationModel("min + max*gamma(gamma*x) + e").coefficients).toEqual(["e", "gamma", "max", "min"]);
  });

  it("sorts coefficients by code point", () => {
    expect(equationModel("τ*x + b2 + b10 + B + 𝛼 + ｚ").coefficients).toEqual(["B", "b10", "b2", "τ", "ｚ", "𝛼"]);
  });

  it("reads the names on the left side", () => {
    expect(equationModel("y = a*x")).toMatchObject({ formula: "a*x", dependent: "y" });
    expect(equationModel("v = a*x").dependent).toBe("v");
    expect(equationModel("f(t) = a*t")).toMatchObject({ independent: ["t"], coefficients: ["a"] });
    expect(equationModel({ equation: "a*x*y", independent: ["x", "y"] }).dependent).toBe("z");
    expect(equationNames("y = a*exp(-t/tau)*pi")).toEqual(["a", "t", "tau"]);
  });

  it("reads e^ as the exponential function, in equations, terms and expressions", () => {
    expect(equationModel("y = a*e^(-b*x)/e^2")).toMatchObject({
      formula: "a*exp(-b*x)/exp(2)",
      coefficients: ["a", "b"],
      warnings: [],
    });
    expect(equationModel({ equation: "a*e^-x", coefficients: ["a"] }).formula).toBe("a*exp(-x)");
    expect(equationModel({ terms: ["1", "x", "x^2", "x^3", "e^x"] }).formula).toMatch(/ e\*exp\(x\)$/);
    expect(equationNames("a*e^(-b*t)")).toEqual(["a", "b", "t"]);
  });

  it("keeps e as a coefficient where it stands alone", () => {
    expect(equationModel("a + b*x + c*x^2 + d*x^3 + e*x^4").coefficients).toEqual([..."abcde"]);
    expect(equationModel("a*(1 - e^2)/(1 + e*cos(x))")).toMatchObject({ coefficients: ["a", "e"], warnings: [] });
  });

  it.each(["a*e^(-b*x) + e", "a*x*sqrt(1 - e^2)"])("refuses %s, where e could be either", (text) => {
    expect(() => equationModel(text)).toThrow(/Euler's number or a coefficient/);
  });

  it("takes a listed e for what it is listed as", () => {
    const listed = equationModel({ equation: "a*e^x", coefficients: ["a", "e"] });
    expect(evaluate(listed, [Float64Array.of(2)], Float64Array.of(1, 3))[0]).toBe(9);
    expect(listed.warnings?.[0].code).toBe("e-is-coefficient");
    const constant = equationModel({ equation: "a*e^x", problem: "e" }).withProblem!([3]);
    expect(evaluate(constant, [Float64Array.of(2)], Float64Array.of(1))[0]).toBe(9);
    expect(equationModel("f(e) = a*e^b").independent).toEqual(["e"]);
  });

  it("treats names from Object.prototype like any other", () => {
    const model = equationModel("constructor*exp(-__proto__*x) + toString");
    expect(Object.keys(model.roles!)).toEqual(["__proto__"]);
    expect(evaluate(model, [Float64Array.of(0)], Float64Array.of(1, 2, 3))[0]).toBe(5);
    expect(failure(() => equationModel("constructor(x)")).code).toBe("bad-equation");
  });

  it("parses a printed tree to itself", () => {
    const property = fc.property(trees(["exp", "sin", "log"]), (tree) => {
      expect(parseExpression(printExpression(tree))).toEqual(tree);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});

describe("a broken equation", () => {
  it.each([
    ["a + 2x", 5, "2*x"],
    ["a*x^2^3", 5, "(a^b)^c"],
    ["a*(x + b", 2, "never closed"],
    ["a*x)", 3, "closes nothing"],
    ["a*x +", 5, "stops short"],
    ["a*epx(x)", 2, '"exp"'],
    ["a(x + 1)", 0, "a*(...)"],
    ["a*sin^2(x)", 2, "sin(x)^2"],
    ["a*exp(x, 2)", 2, "one argument"],
    ["0,5*a*x", 1, "point"],
    ["a*[x]", 2, "round brackets"],
    ["log(y) = a*x", 7, "Solve"],
    ["a*x + y", 6, "response"],
    ["a*exp(-t/tau)", 0, "independent"],
    ["1e999*a*x", 0, "too large"],
    ["2*x", 0, "no coefficient"],
    ["Vmax*X/(Km + X)", 0, "write x for X"],
    ["mx + b", 0, "m*x"],
    ["f(x, a) = a*x", 10, "only the predictors"],
    ["\\frac{a}{x}", 0, "LaTeX"],
    ["@(a, x) a*x", 0, "body"],
  ])("%s gets a caret and a hint", (text, place, hint) => {
    const { code, message } = failure(() => equationModel(text));
    expect(code).toBe("bad-equation");
    expect(message).toContain(hint);
    expect(message.split("\n").slice(1)).toEqual([`  ${text}`, `  ${" ".repeat(place)}^`]);
  });

  it.each([
    [{ equation: "a*x + b", coefficients: ["a"] }, "b is not listed"],
    [{ equation: "a*x", problem: "n" }, "does not use it"],
    [{ equation: "a*x", problem: "x" }, "twice"],
    [{ equation: "a*x", independant: "t" }, 'Did you mean "independent"'],
    [{ equation: "a*x", independent: [3] }, "Use a name"],
    [{ terms: ["x", "exp(k*x)"] }, "k is neither"],
    [{ terms: ["x"], coefficients: ["a", "b"] }, "one coefficient for each term"],
    [{ terms: [] }, "Give either"],
    [null, "Give either"],
  ])("is explained for the spec %j", (spec, words) => {
    expect(failure(() => equationModel(spec as never)).message).toContain(words);
  });

  it("names the nearest variable of an expression", () => {
    expect(failure(() => compileExpression("log(2)/tua", ["a", "tau"])).message).toContain('Did you mean "tau"');
  });

  it("is refused past each limit", () => {
    const tooLong = "a" + "+x".repeat(5000);
    const tooDeep = "(".repeat(201) + "a*x" + ")".repeat(201);
    const tooMany = Array.from({ length: 201 }, (_, k) => `c${k}*x`).join("+");
    for (const text of [tooLong, tooDeep, "-".repeat(300) + "a*x", tooMany]) {
      expect(failure(() => equationModel(text)).code).toBe("too-large");
    }
  });

  it("gives a model, bad-equation or too-large for any text", () => {
    const pieces = fc.constantFrom(..."x a b 2 .5 1e ( ) ( ) + - * / ^ , = exp( sin( max( pi y".split(" "));
    const texts = fc.oneof(
      fc.string({ unit: "binary" }),
      fc.array(pieces, { maxLength: 12 }).map((parts) => parts.join("")),
      trees(["exp", "cos", "sqrt", "log", "abs", "asin"]).map(printExpression),
    );
    const property = fc.property(texts, (text) => {
      try {
        return equationModel(text).kind === "model";
      } catch (error) {
        return error instanceof CurvesmithError && ["bad-equation", "too-large"].includes(error.code);
      }
    });
    fc.assert(property, { seed: 2, numRuns: 1500 });
  });
});

describe("an equation at the limits", () => {
  const many = (count: number, term: (k: number) => string, joint: string) =>
    Array.from({ length: count }, (_, k) => term(k)).join(joint);
  it.each([
    ["a long sum", "a" + "+x".repeat(4999)],
    ["a long product", "x" + "*a/b".repeat(2499)],
    ["deep functions", "sin(a*".repeat(199) + "x" + ")".repeat(199)],
    ["a continued fraction", many(199, (k) => `c${k}+x/(`, "") + "x" + ")".repeat(199)],
    ["66 peaks", many(66, (k) => `a${k}*exp(-((x-b${k})/c${k})^2)`, "+")],
    ["200 factors", many(200, (k) => `c${k}`, "*") + "*x"],
  ])("works as %s", (_, text) => {
    const model = equationModel(text);
    const x = [grid(1, 1.5, 5)];
    const p = new Float64Array(model.coefficients.length).fill(1);
    const curvature = new Float64Array(5);
    model.derivative!(x, p, 2, curvature);
    const draw = drawFor(x, x[0]);
    const drawn = Object.values(model.roles!).map((role) => typeof role === "object" && role.draw(draw, p));
    model.centred!({ ranges: [[1, 1.5]], keep: model.coefficients.map(() => "none") });
    model.canonical!(
      p.map((value) => -value),
      x,
    );
    expect(drawn.length + model.linear!.length).toBe(p.length);
    expect(
      [evaluate(model, x, p), curvature, ...jacobian(model, x, p)].every((column) => column.every(Number.isFinite)),
    ).toBe(true);
  });
});
