import fc from "fast-check";
import { expect, test } from "vitest";
import { datastats, diagnose, goodnessOfFit, totalSumOfSquares } from "../src/index.js";

function check(residuals: readonly number[], x = residuals.map((_, i) => i)) {
  const y = Float64Array.from(x, (value, i) => 10 * value + residuals[i]);
  return diagnose({ x: [Float64Array.from(x)], y, residuals: Float64Array.from(residuals), numparam: 2 });
}

const sample = [
  0.1, 0.65, -0.475, -0.029, -0.089, 0.026, -0.88, -0.792, 0.764, -0.341, -0.214, 0.997, -0.034, -0.127, 0.843, -0.881,
  -1.093, -0.028, 0.0, 0.121, -0.575, 0.733, -0.093, 0.768, -0.653, 0.105, -0.083, -0.026, -1.052, -0.609,
];

test("normality agrees with SciPy's normaltest, and Durbin-Watson with statsmodels", () => {
  const { normality, durbinWatson } = check(sample);
  expect(normality.statistic).toBeCloseTo(0.6310572773147327, 11);
  expect(normality.pValue).toBeCloseTo(0.7294031816134081, 11);
  expect(durbinWatson).toBeCloseTo(2.1606552726356307, 13);
});

test("the runs test gives the share of all arrangements that have so few runs", () => {
  const countRuns = (signs: readonly number[]) => signs.filter((sign, i) => sign !== signs[i - 1]).length;
  const arrangements = Array.from({ length: 1024 }, (_, bits) =>
    Array.from({ length: 10 }, (_unused, i) => ((bits >> i) & 1 ? 1 : -1)),
  ).filter((signs) => signs.filter((sign) => sign > 0).length === 4);
  for (const signs of arrangements) {
    const share = arrangements.filter((other) => countRuns(other) <= countRuns(signs)).length / arrangements.length;
    expect(check(signs).runs).toEqual({ statistic: countRuns(signs), pValue: expect.closeTo(share, 13) });
  }
});

test("the runs test does not overflow on many rows", () => {
  const pairs = Array.from({ length: 40_000 }, (_, i) => (i % 4 < 2 ? 1 : -1));
  expect(check(pairs).runs.pValue).toBeCloseTo(0.5, 2);
});

test("the tests depend on the order of x, not on that of the rows or on the units", () => {
  const rows = [...sample.keys()];
  const expected = check(sample);
  fc.assert(
    fc.property(fc.shuffledSubarray(rows, { minLength: 30 }), fc.integer({ min: -99, max: 99 }), (order, power) => {
      const found = check(
        order.map((i) => sample[i] * 10 ** power),
        order,
      );
      expect(found.runs).toEqual(expected.runs);
      expect(found.durbinWatson).toBeCloseTo(expected.durbinWatson, 12);
      expect(found.normality.statistic).toBeCloseTo(expected.normality.statistic, 10);
    }),
    { seed: 3 },
  );
});

test("outliers do not hide each other", () => {
  const found = check(sample.map((r, i) => (i % 8 === 3 ? 20 : r)));
  expect(found.outliers).toEqual([3, 11, 19, 27]);
  expect(found.notes).toEqual([expect.stringContaining("4 rows look like outliers, at x = 3, 11, 19, 27")]);
});

test("too few rows give NaN and no notes", () => {
  expect(check([0, 0])).toMatchObject({ normality: { pValue: NaN }, runs: { pValue: NaN }, outliers: [], notes: [] });
});

test("what would divide by 0 in the goodness of fit is NaN", () => {
  const constant = totalSumOfSquares(Float64Array.of(0.1, 0.1, 0.1), Float64Array.of(1, 3, 7));
  expect(goodnessOfFit(0, constant, 3, 3)).toEqual({ sse: 0, rsquare: NaN, dfe: 0, adjrsquare: NaN, rmse: NaN });
});

test("datastats leaves out what is missing, and does not change its input", () => {
  const values = [8, null, 1, NaN, 3, Infinity, 4];
  const std = expect.closeTo(Math.sqrt(26 / 3), 14);
  expect(datastats(values)).toEqual({ num: 4, max: 8, min: 1, mean: 4, median: 3.5, range: 7, std });
  expect(values).toEqual([8, null, 1, NaN, 3, Infinity, 4]);
  expect(datastats([])).toMatchObject({ num: 0, mean: NaN });
});

test("datastats keeps its digits with a large offset and at the ends of the number range", () => {
  expect(datastats([1e15 + 1, 1e15 + 2, 1e15 + 3]).std).toBe(1);
  for (const unit of [1e-300, 1e300]) expect(datastats([unit, 2 * unit, 3 * unit]).std / unit).toBeCloseTo(1, 14);
});

test("datastats names the place of a value that is not a number", () => {
  expect(() => datastats([1, "2"] as number[])).toThrow("values[1]");
});

test.each([1e3, 1e30])("a robust fit with an outlier of %d notes what R-square is without it", (outlier) => {
  const x = new Float64Array(21).map((_, i) => i);
  // Without the last row, the residuals' sum of squares is 20, and that of y about its mean is 665 + 20.
  const residuals = x.map((at) => (at === 20 ? outlier : [1, -1, -1, 1][at % 4]));
  const { notes } = diagnose({ x: [x], y: x.map((at, i) => at + residuals[i]), residuals, numparam: 2, robust: true });
  expect(notes).toEqual(["R-square counts the spread of 1 outlier as explained. Without it, R-square is 0.971."]);
});
