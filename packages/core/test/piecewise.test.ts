import fc from "fast-check";
import { expect, test } from "vitest";
import { createPiecewise, loadPiecewise, type PiecewisePolynomial } from "../src/index.js";

const of = (...values: number[]) => Float64Array.from(values);
const breaks = of(0, 1, 3);
/** x^3 on two Hermite pieces. */
const cube = createPiecewise({ breaks, values: of(0, 1, 27), slopes: of(0, 3, 27) });
const tent = createPiecewise({ breaks, values: of(-0, 2, 0) });

function evaluate(curve: PiecewisePolynomial, x: number[], derivative = 0): number[] {
  const values = of(...x);
  curve.evaluate(values, values, derivative);
  return [...values];
}

function integrate(curve: PiecewisePolynomial, x: number[], x0: number): number[] {
  const values = of(...x);
  curve.integrate(values, x0, values);
  return [...values];
}

test("the end pieces continue, and NaN stays NaN", () => {
  expect(evaluate(cube, [4, -2, NaN, 2])).toEqual([64, -8, NaN, 8]);
  expect(evaluate(cube, [4, -2, NaN], 1)).toEqual([48, 12, NaN]);
  expect(evaluate(tent, [4, NaN], 2)).toEqual([0, NaN]);
});

test("a break takes the piece to its right, and the last break the last piece", () => {
  expect(evaluate(tent, [0, 1, 3], 1)).toEqual([2, -1, -1]);
});

test("pp has a row for each piece, highest power first", () => {
  expect(cube.pp).toEqual({
    breaks: [0, 1, 3],
    coefs: [
      [1, 0, 0, 0],
      [1, 3, 3, 1],
    ],
  });
  expect(tent.pp.coefs).toEqual([
    [2, 0],
    [-1, 2],
  ]);
});

test("the integral runs from any x0 in either direction", () => {
  for (const x0 of [-2, 0.5, 1, 4]) {
    const x = [2, -1, 5, 1, x0];
    integrate(cube, x, x0).forEach((area, i) => expect(area).toBeCloseTo((x[i] ** 4 - x0 ** 4) / 4, 12));
  }
});

test("a short integral keeps its digits behind a huge area", () => {
  const steps = createPiecewise({ breaks: of(0, 1, 2, 3, 4), coefs: of(1e20, 0.1, 0.2, 0.4) });
  expect(integrate(steps, [3.5], 1.5)[0]).toBeCloseTo(0.45, 14);
});

test("queries find their pieces in any order", () => {
  const stairs = new Float64Array(201).map((_, k) => k);
  const floor = createPiecewise({ breaks: stairs, coefs: stairs.subarray(0, 200) });
  fc.assert(
    fc.property(fc.array(fc.oneof(fc.nat(8), fc.integer({ min: -200, max: 200 })), { size: "large" }), (steps) => {
      let place = 0;
      const x = steps.map((step) => (place += step / 2));
      expect(evaluate(floor, x)).toEqual(x.map((value) => Math.max(0, Math.min(199, Math.floor(value)))));
    }),
    { seed: 4, numRuns: 50 },
  );
});

test("a curve reloads from JSON to the same bits", () => {
  const x = [-1, 0, 0.1, 1 / 3, 2.9, 3];
  for (const curve of [cube, tent, createPiecewise({ breaks, coefs: of(0.1, -0, 1 / 3, 7) })]) {
    const loaded = loadPiecewise(JSON.parse(JSON.stringify(curve)));
    for (const order of [0, 1, 2]) expect(evaluate(loaded, x, order)).toEqual(evaluate(curve, x, order));
    expect(integrate(loaded, x, 0.2)).toEqual(integrate(curve, x, 0.2));
  }
});

test.each([
  null,
  { breaks: [0, 1] },
  { breaks: [1, 0], values: [0, 0] },
  { breaks: [0, 1], values: [0] },
  { breaks: [0, 1], values: [0, null] },
  { breaks: [0, 1, 2], coefs: [1, 2, 3] },
])("the damaged curve %j is a bad file", (saved) => {
  expect(() => loadPiecewise(saved)).toThrow(expect.objectContaining({ code: "bad-file" }));
});
