// Each part here is written from its interface alone, and checked against an answer that is found another way.
import { defineModel, type Model } from "@curvesmith/core";
import { fit } from "@curvesmith/toolbox";
import { describe, expect, it } from "vitest";
import { normalNoise } from "../src/noise/normal.js";
import { poissonNoise } from "../src/noise/poisson.js";
import { holding } from "../src/problem/box.js";
import { centring, extendMap, type MapStage } from "../src/problem/parameter-map.js";
import type { Parts } from "../src/problem/task.js";
import { basicParts, prepareFit } from "../src/request/prepare.js";
import { assembleFit } from "../src/result/assemble.js";
import { estimate } from "../src/solve/estimate.js";
import { expectClose, sample } from "./support.js";

function fitWith(parts: Partial<Parts>, x: number[], y: number[], model: Model) {
  const prepared = prepareFit(x, y, model, {}, (context) => ({ ...basicParts(context), ...parts }));
  return assembleFit(prepared, estimate(prepared.task));
}

const growth = defineModel({
  apiVersion: 1,
  name: "growth",
  coefficients: ["a", "b"],
  linear: ["a"],
  roles: { b: "rate" },
  evaluate: ([x], [a, b], out) => x.forEach((at, i) => (out[i] = a * Math.exp(b * at))),
});

const lineAbout = (origin: number) => ({
  coefficients: ["a", "b"],
  linear: ["a", "b"],
  evaluate: (([x], [a, b], out) => x.forEach((at, i) => (out[i] = a * (at - origin) + b))) as Model["evaluate"],
});
const line = defineModel({
  apiVersion: 1,
  name: "line",
  ...lineAbout(0),
  centred: () => ({
    ...lineAbout(5),
    toPublic: ([a, b], out) => out.set([a, b - 5 * a]),
    fromPublic: ([a, b], out) => out.set([a, b + 5 * a]),
    publicJacobian: (_, out) => out.set([1, 0, -5, 1]),
  }),
});

const counted = poissonNoise(undefined);
const times = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9];
const counts = [52, 29, 21, 9, 8, 2, 3, 0, 1, 0];

describe("a variance that follows the curve", () => {
  const result = fitWith({ noise: counted }, times, counts, growth);
  const mean = result.evaluate(times);
  const moment = (values: ArrayLike<number>, power: number) =>
    times.reduce((sum, t, i) => sum + values[i] * t ** power, 0);

  it("solves the likelihood equations, and has the inverse of the information as its covariance", () => {
    expectClose([moment(mean, 0), moment(mean, 1)], [moment(counts, 0), moment(counts, 1)], 1e-9);
    expect(result.standardErrors.b ** -2 / (moment(mean, 2) - moment(mean, 1) ** 2 / moment(mean, 0))).toBeCloseTo(
      1,
      7,
    );
  });

  it("has profile limits where the deviance has risen by the squared quantile", () => {
    const devianceAt = (b: number) => {
      const shape = Float64Array.from(times, (t) => Math.exp(b * t));
      const best = shape.map((value) => (value * moment(counts, 0)) / moment(shape, 0));
      return counted.varianceFunction!.reweight(Float64Array.from(counts), best, undefined, shape);
    };
    for (const limit of result.confint(0.95, { method: "profile" }).b) {
      expect(devianceAt(limit) - devianceAt(result.coefficients.b)).toBeCloseTo(3.841459, 5);
    }
  });

  it("adds that variance to the band of a new observation", () => {
    const [curve, observed] = (["functional", "observation"] as const).map(
      (interval) => ((result.predint(2, { interval }).upper - mean[2]) / 1.959964) ** 2,
    );
    expect(observed - curve).toBeCloseTo(mean[2], 4);
  });
});

it("whitens correlated rows, across more of them than one block holds", () => {
  const { x, y } = sample((at) => 2 * at + 1, { count: 500 });
  const whiten = (column: Float64Array) => {
    for (let i = column.length - 1; i > 0; i--) column[i] = (column[i] - 0.6 * column[i - 1]) / 0.8;
  };
  const [u, v, z] = [x, x.map(() => 1), y].map((values) => Float64Array.from(values));
  [u, v, z].forEach(whiten);
  const wanted = fit({ u, v }, z, "a*u + b*v", { sigma: 1 });
  const result = fitWith({ noise: { ...normalNoise(true), whiten } }, x, y, line);
  expectClose(Object.values(result.coefficients), Object.values(wanted.coefficients), 1e-10);
  expectClose(result.covariance.flat(), wanted.covariance.flat(), 1e-7);
});

it("composes a tie with centring, and gives the tied coefficient its error", () => {
  const { x, y } = sample((at) => 2 * at + 6);
  // b = 3a, which about x = 5 is b = 8a.
  const tie: MapStage = (map) =>
    extendMap(
      { ...holding(map, [1], Float64Array.of(0, 0)), dependent: [1] },
      {
        coefficients: ["a", "b"],
        linear: ["a"],
        evaluate: (at, [a], out) => map.functions.evaluate(at, Float64Array.of(a, 8 * a), out),
        toPublic: ([a], out) => out.set([a, 8 * a]),
        fromPublic: ([a], out) => out.set([a, 0]),
        publicJacobian: (_, out) => out.set([1, 0, 8, 0]),
      },
    );
  const wanted = fit(x, y, "a*(x + 3)");
  const result = fitWith({ mapStages: [centring, tie] }, x, y, line);
  expect(result.output.numparam).toBe(1);
  expect(result.warnings).toEqual([]);
  for (const member of ["coefficients", "standardErrors"] as const) {
    expectClose(Object.values(result[member]), [wanted[member].a, 3 * wanted[member].a], 1e-8);
  }
});
