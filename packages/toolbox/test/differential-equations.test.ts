import { plotFit } from "@curvesmith/plot";
import { describe, expect, it } from "vitest";
import { cfit, fit, fitGlobal, fitMany, fitResponses, loadFit } from "../src/index.js";

let state = 16;
const uniform = () => (state = (state * 48271) % 2147483647) / 2147483647;
const noisy = (values: ArrayLike<number>, sigma: number) =>
  Array.from(
    values,
    (value) => value + sigma * Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform()),
  );
const x = Array.from({ length: 40 }, (_, i) => (i + 1) / 4);
function expectClose(found: ArrayLike<number> | object, expected: ArrayLike<number> | object, digits = 6) {
  const values: number[] = Object.values(found).flat();
  expect(values).toHaveLength(Object.values(expected).flat().length);
  Object.values(expected)
    .flat()
    .forEach((value, i) => expect(values[i] / value).toBeCloseTo(1, digits));
}

describe("a fit of differential equations", () => {
  const [text, closed] = ["N' = r*N*(1 - N/K); N(0) = N0", "K/(1 + (K/N0 - 1)*exp(-r*x))"];
  const y = noisy(cfit(closed, { K: 90, N0: 9, r: 0.9 }).evaluate(x), 2).map(Math.round);
  const [solved, typed] = [fit(x, y, text), fit(x, y, closed)];

  it("has the bounds, calculus and intervals of its closed form", () => {
    for (const ask of [
      (one: typeof solved) => [one.coefficients, one.standardErrors].flatMap(Object.values),
      (one: typeof solved) => one.predint(3),
      (one: typeof solved) => one.solve(50)[0],
      (one: typeof solved) => one.derived("log(2)/r"),
      (one: typeof solved) => [one.differentiate(2), one.differentiate(2, 2), one.integrate(8, 1)],
      (one: typeof solved) => one.confint(0.95, { method: "profile" }),
    ])
      expectClose(ask(solved), ask(typed));
  });

  it.each([
    { noise: "poisson" },
    { noise: "relative" },
    { robust: "bisquare" },
    { tie: { K: "10*N0" } },
    { fixed: { r: 1 } },
    { upper: { K: 88 } },
  ] as const)("agrees with its closed form under %j", (options) =>
    expectClose(fit(x, y, text, options).coefficients, fit(x, y, closed, options).coefficients, 5),
  );

  it("is saved, and is made in batches and global fits", async () => {
    expect(loadFit(JSON.stringify(solved)).predint([1, 20])).toEqual(solved.predint([1, 20]));
    expect((await fitMany([{ x, y }], text, { workers: 0 }))[0].fit!.coefficients).toEqual(solved.coefficients);
    const series = [
      { x, y },
      { x, y: y.map((value) => 2 * value) },
    ];
    expectClose(fitGlobal(series, text, { shared: ["r"] }).shared, [typed.coefficients.r]);
  });

  it("takes constants from the option problem", () => {
    expectClose(
      fit(x, y, text, { problem: { K: 90 } }).coefficients,
      fit(x, y, closed, { problem: { K: 90 } }).coefficients,
    );
  });

  it.each([1e-9, 1e9])("finds an oscillation of which one state is seen, in units of %d", (unit) => {
    const cycles = `H' = a*H - b*H*P; P' = c*H*P - d*P; H(0) = H0; P(0) = ${unit}; y = H`;
    const truth = { H0: 2 / unit, a: 2 / unit, b: 4 / unit ** 2, c: 2, d: 2.4 / unit };
    const times = x.map((value) => value * unit);
    const heads = noisy(cfit(cycles, truth).evaluate(times), 0.02 / unit);
    expectClose([fit(times, heads, cycles).gof.sse], [fit(times, heads, cycles, { start: truth }).gof.sse]);
  });
});

describe("a fit of several responses", () => {
  const text = "A = a*exp(-k*x); B = b*(1 - exp(-k*x))";
  const A = noisy(
    x.map((t) => 2 * Math.exp(-0.5 * t)),
    0.02,
  );
  const B = noisy(
    x.map((t) => 3 - 3 * Math.exp(-0.5 * t)),
    0.02,
  );
  const result = fit(x, { A, B }, text);

  it("is the fit of their rows together, of which each has its share", () => {
    const which = [...x.map(() => 0), ...x.map(() => 1)];
    const stacked = fit({ x: [...x, ...x], n: which }, [...A, ...B], "if(n, b*(1 - exp(-k*x)), a*exp(-k*x))");
    expectClose(result.coefficients, stacked.coefficients, 9);
    expectClose(result.confint(0.9, { method: "profile" }), stacked.confint(0.9, { method: "profile" }));
    expectClose(result.responses.B.predint(2), stacked.predint({ x: 2, n: 1 }), 9);
    expectClose([result.responses.A.gof.sse + result.responses.B.gof.sse], [stacked.gof.sse], 9);
  });

  it("weights each by its own scatter where that differs, so that their units do not matter", () => {
    const [large, small] = [1e9, 1e-9].map((unit) => fit(x, { A, B: B.map((value) => value * unit) }, text));
    expectClose([large.coefficients.k, large.standardErrors.k], [small.coefficients.k, small.standardErrors.k]);
    expect(large.toString()).toContain("Bartlett");
    expect(result.toString()).not.toContain("Bartlett");
  });

  it("drops a missing value alone, as if that response had other x", () => {
    const gapped = fit(x, { A: [null, ...A.slice(1)], B }, text);
    const apart = fitResponses(
      [
        { name: "A", x: x.slice(1), y: A.slice(1) },
        { name: "B", x, y: B },
      ],
      text,
    );
    expect(gapped.coefficients).toEqual(apart.coefficients);
    expect(gapped.gof.dfe).toBe(76);
    expect(gapped.warnings.map(({ message }) => message.slice(0, 5))).toEqual(["In A:"]);
  });

  it("is saved whole, and so is each response, with ties too", () => {
    const tied = fit(x, { A, B }, text, { tie: { b: "1.5*a" }, sigma: { A: 0.02, B: 0.03 } });
    const loaded = loadFit(tied.toJSON(), { x, y: { A, B }, sigma: { A: 0.02, B: 0.03 } });
    expect(loaded.toString()).toBe(tied.toString());
    expect(loaded.responses.B.output.residuals).toEqual(tied.responses.B.output.residuals);
    expect(loadFit(JSON.stringify(tied.responses.B)).predint(3)).toEqual(tied.responses.B.predint(3));
  });

  it("is drawn with a panel for each response, or as one against the other", () => {
    expect(plotFit(result).match(/>[AB]</g)).toEqual([">A<", ">B<"]);
    expect(plotFit(result, { nyquist: true })).not.toContain("Residual");
    expect(() => plotFit(result.responses.A, { nyquist: true })).toThrow("two responses");
  });

  it("names what is wrong in a call", () => {
    expect(() => fit(x, { A, C: B }, text)).toThrow("The response C is not defined");
    expect(() => fit(x, { A, B }, "exp1")).toThrow("text that defines each");
    expect(() => fit(x, { A, B: [1] }, text)).toThrow("In B:");
    expect(() => fit(x, { A, B }, text, { sigma: { A: 1 } as never })).toThrow("nothing for B");
  });
});
