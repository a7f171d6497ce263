import { defineInterpolant } from "@curvesmith/core";
import { describe, expect, test } from "vitest";
import { fit, loadFit } from "@curvesmith/toolbox";

const x = [3, 0, 1, 1, 2, 5, 4];
const y = [2, 0, 1, 4, 1, 3, 5];
const names = ["nearest", "linear", "pchip", "makima", "cubic", "natural"].map((kind) => `${kind}interp`);
const failure = (code: string, words = "") =>
  expect.objectContaining({ code, message: expect.stringContaining(words) });

test("rows with equal x become one knot at their weighted mean, with a warning", () => {
  const result = fit(x, y, "pchipinterp", { weights: [1, 1, 2, 1, 1, 1, 1] });
  expect(result.evaluate(1)).toBe(2);
  expect(result.gof).toMatchObject({ sse: 6, dfe: 1 });
  expect([...result.output.residuals]).toEqual([0, 0, -1, 2, 0, 0, 0]);
  expect(result.warnings.map(({ code }) => code)).toEqual(["duplicate-x"]);
});

test("a smoothing spline counts every replicate, and does not warn of them", () => {
  const { gof, output, warnings } = fit(x, y, "smoothingspline", { smoothingParam: 0.5 });
  expect(gof.sse).toBeCloseTo(Math.hypot(...output.residuals) ** 2, 12);
  expect(gof.dfe).toBeCloseTo(7 - output.numparam, 12);
  expect(warnings).toEqual([]);
});

test("gcv scores the replicates as the rows that they are", () => {
  const places = Array.from({ length: 90 }, (_, i) => i % 15);
  const values = places.map((place, i) => Math.sin(place / 2) + Math.sin(i ** 3) / 2);
  const score = (smoothingParam: number | "gcv") => {
    const { sse, dfe } = fit(places, values, "smoothingspline", { smoothingParam }).gof;
    return sse / dfe ** 2;
  };
  for (let p = 0.02; p < 1; p += 0.02) expect(score("gcv")).toBeLessThanOrEqual(score(p));
});

test.each([...names, "smoothingspline"])("%s reloads to the same bits", (name) => {
  const result = fit(x, y, name, { normalize: true });
  const loaded = loadFit(JSON.parse(JSON.stringify(result)));
  const at = [-1, 0.3, 2, 4.7, 6];
  expect(loaded.evaluate(at)).toEqual(result.evaluate(at));
  expect(loaded.differentiate(at, 2)).toEqual(result.differentiate(at, 2));
  expect(loaded.integrate(at, 1)).toEqual(result.integrate(at, 1));
  expect(loaded.pp).toEqual(result.pp);
});

test.each([-0.1, 1.1, NaN, "auto"])("smoothingParam %s is refused with its range", (value) => {
  const options = { smoothingParam: value as number };
  expect(() => fit(x, y, "smoothingspline", options)).toThrow(failure("bad-option", "0 to 1"));
});

test("what an interpolant cannot do is refused by name", () => {
  expect(() => fit([1, 1], [1, 2], "linearinterp")).toThrow(failure("too-few-points"));
  expect(() => fit(x, y, "cubicinterp", { smoothingParam: 0.5 })).toThrow(failure("bad-option", "smoothingParam"));
  expect(() => fit(x, y, "cubicinterp").confint()).toThrow(failure("unsupported"));
  expect(() => fit([0, 1e-300, 1], [0, 1e300, 0], "cubicinterp")).toThrow(failure("bad-data", "rescale"));
  const broken = defineInterpolant({ apiVersion: 1, name: "broken", build: (knots) => ({ breaks: knots.x }) });
  expect(() => fit(x, y, broken)).toThrow(failure("bad-plugin", "values or coefs"));
});

describe("solve", () => {
  const roots = (values: number[], name: string, level: number) =>
    fit([...values.keys()], values, name)
      .solve(level)
      .map((root) => Number(root.x.toFixed(9)));

  test("finds every crossing, also several within one piece", () => {
    const cubic = [0, 1, 2, 3].map((t) => (t - 1.2) * (t - 1.5) * (t - 1.9));
    expect(roots(cubic, "cubicinterp", 0)).toEqual([1.2, 1.5, 1.9]);
  });

  test("gives a root at a knot once, and finds where the curve only touches", () => {
    expect(roots([0, 1, 0, 1, 2], "pchipinterp", 1)).toEqual([1, 3]);
    expect(roots([2.25, 0.25, 0.25], "cubicinterp", 0)).toEqual([1.5]);
    expect(roots([0, 1, 2], "linearinterp", 2)).toEqual([2]);
  });

  test("gives the ends of a level stretch, and nothing for a jump", () => {
    expect(roots([0, 1, 1, 1, 2], "linearinterp", 1)).toEqual([1, 3]);
    expect(roots([0, 2], "nearestinterp", 1)).toEqual([]);
  });
});
