import { describe, expect, it } from "vitest";
import { compareGroups, fit, fitGlobal, loadGlobalFit } from "../src/index.js";

const x = Array.from({ length: 12 }, (_, i) => i);
const noise = (i: number, seed: number) => Math.sin((i + 20 * seed) ** 3);
/** B is measured in units of 1/`gain`, with as much more scatter. */
const run = (name: string, start: number, seed: number, gain: number) => ({
  name,
  x,
  y: {
    A: x.map((t) => start * Math.exp(-0.4 * t) + 0.02 * noise(t, seed)),
    B: x.map((t) => gain * (start * (1 - Math.exp(-0.4 * t)) + 0.02 * noise(t, seed + 5))),
  },
});
const near = (value: number, digits = 6) => expect.closeTo(value, digits - Math.ceil(Math.log10(Math.abs(value))));

describe.each([1, 1000])("a global fit of several responses, one of them times %d", (gain) => {
  const series = [run("p", 1, 1, gain), run("q", 3, 2, gain)];
  const model = `A = a*exp(-k*x); B = ${gain}*(a - A)`;
  // The same problem, as one fit of four responses.
  const y = { A: series[0].y.A, B: series[0].y.B, C: series[1].y.A, D: series[1].y.B };
  const written = (rate: string) => `${model}; C = c*exp(-${rate}*x); D = ${gain}*(c - C)`;
  const expected = fit(x, y, written("k"));

  it("has the values, bounds and bands of the model written out, also once it is saved", () => {
    const made = fitGlobal(series, model, { shared: ["k"] });
    expect(made.responses[0].responses.B.output.ownDeviation === undefined).toBe(gain === 1);
    for (const result of [made, loadGlobalFit(JSON.stringify(made))]) {
      expect(result.confint().k).toEqual(expected.confint().k.map((value) => near(value)));
      expect(result.responses[1].responses.B.predint(3).upper).toEqual(near(expected.responses.D.predint(3).upper));
      expect(result.derived('a["q"]/a["p"]').upper).toEqual(near(expected.derived("c/a").upper));
      expect(String(result)).toMatch(/series:\n {2}A = a\*exp\(-k\*x\)\n {2}B = [^]*R-square of B/);
    }
  });

  it("tests a difference with the weights of the separate fit", () => {
    const { f, df, separate } = compareGroups(series, model, { test: ["k"] });
    const [A, B, C, D] = separate.responses.flatMap(({ responses }) =>
      [responses.A, responses.B].map(({ output }) => x.map(() => (output.ownDeviation ?? 1) ** -2)),
    );
    const [common, apart] = ["k", "q"].map((rate) => fit(x, y, written(rate), { weights: { A, B, C, D } }).gof);
    expect([f, ...df]).toEqual([near((common.sse - apart.sse) / apart.rmse ** 2, 5), 1, 44]);
  });
});

it("solves differential equations with constants, for series that are too short alone and have x of their own", () => {
  const series = [2, 5].map((dose) => ({
    problem: { dose },
    responses: [
      { name: "A", x: [1], y: [dose * Math.exp(-0.7)] },
      { name: "B", x: [dose], y: [dose * 1.4 * (Math.exp(-0.2 * dose) - Math.exp(-0.7 * dose))] },
    ],
  }));
  const model = "A' = -k1*A; B' = k1*A - k2*B; A(0) = f*dose; B(0) = 0";
  const { shared } = fitGlobal(series, model, { shared: ["k1", "k2", "f"] });
  expect(shared).toEqual({ k1: near(0.7), k2: near(0.2), f: near(1) });
});

it("counts the dates of all series from one origin", () => {
  const series = [0, 2].map((first) => {
    const days = x.slice(first, first + 5);
    const A = days.map((t) => 3 * Math.exp(-0.4 * t));
    return { x: days.map((t) => new Date(Date.UTC(2024, 0, 1 + t))), y: { A, B: A.map((value) => 3 - value) } };
  });
  const result = fitGlobal(series, "A = a*exp(-k*x); B = b - A", { shared: ["a", "k"] });
  expect(result.shared).toEqual({ a: near(3), k: near(0.4) });
  expect(result.responses[1].responses.A.evaluate(series[1].x[0])).toEqual(near(series[1].y.A[0]));
});

it("names the series that lacks a response", () => {
  const series = [run("p", 1, 1, 1), { name: "q", x, y: { A: x } }];
  expect(() => fitGlobal(series, "A = a*exp(-k*x); B = a - A", { shared: ["k"] })).toThrow(/In q: .*nothing for B/);
});
