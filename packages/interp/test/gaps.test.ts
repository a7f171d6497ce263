import { createPiecewise, declaredValues, type Interpolant, type InterpolantOptions } from "@curvesmith/core";
import { describe, expect, test } from "vitest";
import { bspline, smoothingspline } from "../src/index.js";

/** Its variance is 1. */
const noise = (i: number) => Math.SQRT2 * Math.sin(i ** 3);
const range = (count: number, at: (i: number) => number) => Float64Array.from({ length: count }, (_, i) => at(i));
const wave = (phase: number) => (x: number) =>
  Math.sin(0.2 * Math.PI * x + phase) + 0.5 * Math.sin(0.4 * Math.PI * x + 7 * phase);

/** The curve and its standard error at some places. */
function band(plugin: Interpolant, x: Float64Array, y: Float64Array, options: InterpolantOptions, places: number[]) {
  const knots = { x, y, weights: undefined, rows: x.length, scatter: 0 };
  const built = plugin.build!(knots, declaredValues(plugin, { smoothingParam: "gcv", ...options }));
  const [values, variances] = [built, built.variance!()!].map((pieces) => {
    const out = Float64Array.from(places);
    createPiecewise(pieces).evaluate(out, out);
    return out;
  });
  const dfe = x.length - built.numparam!;
  return { values, errors: variances.map((v) => Math.sqrt((v * built.sse!) / dfe)), dfe };
}

const gapped = range(100, (i) => 0.06 * i + (i < 50 ? 0 : 4));
const early = range(100, (i) => 0.06 * i);

test.each([
  ["a smoothing spline across a gap", smoothingspline, gapped, {}, [4, 5, 6]],
  ["a penalised bspline across a gap", bspline, gapped, {}, [4, 5, 6]],
  ["a periodic bspline where the period has no rows", bspline, early, { period: 10 }, [7, 8, 9]],
  ["a smoothing spline past the ends", smoothingspline, early, {}, [-1, 7]],
] as const)("the band of %s covers a smooth curve, and is not far too wide", (_, plugin, x, options, places) => {
  const misses = Array.from({ length: 20 }, (_, run) => {
    const truth = wave(run);
    const y = x.map((at, i) => truth(at) + 0.05 * noise(i + 100 * run));
    const { values, errors } = band(plugin, x, y, options, [...places]);
    return places.map((at, k) => Math.abs(values[k] - truth(at)) / errors[k]);
  }).flat();
  const shareWithin = (most: number) => misses.filter((miss) => miss < most).length / misses.length;
  expect(shareWithin(2)).toBeGreaterThanOrEqual(0.9);
  expect(shareWithin(0.5)).toBeLessThan(0.6);
});

describe.each([bspline, smoothingspline] as Interpolant[])("$name", (plugin) => {
  const y = gapped.map((at, i) => wave(1)(at) + 0.05 * noise(i));

  test("has no jump in its band at the edges of a gap", () => {
    const places = [gapped[49], gapped[50]].flatMap((edge) => [edge - 1e-9, edge + 1e-9]);
    const { errors } = band(plugin, gapped, y, {}, places);
    expect([errors[1] / errors[0], errors[3] / errors[2]]).toEqual([expect.closeTo(1, 6), expect.closeTo(1, 6)]);
  });

  test.each([1e-9, 1e9])("has the same band in a gap with x and y in units of %d", (unit) => {
    const [x, scaled] = [gapped, y].map((column) => column.map((value) => value * unit));
    const [error] = band(plugin, x, scaled, {}, [5 * unit]).errors;
    expect(error / unit / band(plugin, gapped, y, {}, [5]).errors[0]).toBeCloseTo(1, 4);
  });
});

test.each([
  [10, 2],
  [5, 1.5],
])("cross-validation on %d quiet rows leaves %d degrees of freedom", (count, least) => {
  const x = range(count, (i) => i / 3);
  const { values, errors, dfe } = band(smoothingspline, x, x.map(Math.sin), {}, [0.5]);
  expect(dfe).toBeCloseTo(least, 4);
  expect(Math.abs(values[0] - Math.sin(0.5))).toBeLessThan(2 * errors[0]);
  expect(errors[0]).toBeLessThan(0.03);
});
