import { cfit, fit, loadFit } from "@curvesmith/toolbox";
import fc from "fast-check";
import { describe, expect, test } from "vitest";

const failure = (code: string, words = "") =>
  expect.objectContaining({ code, message: expect.stringContaining(words) });
const range = (length: number) => Array.from({ length }, (_, i) => i);

/** The corners of the unit square, and then a low-discrepancy sequence within it. */
function square(count: number) {
  const along = (corners: number[], step: number) => range(count).map((i) => corners[i] ?? (i * step) % 1);
  return { u: along([0, 1, 0, 1], 0.7548776662466927), v: along([0, 0, 1, 1], 0.5698402909980532) };
}
const on = ({ u, v }: { u: number[]; v: number[] }, f: (u: number, v: number) => number) => u.map((a, i) => f(a, v[i]));
const wave = (u: number, v: number) => Math.sin(4 * u) * Math.cos(3 * v) + u;
const noise = (i: number) => 0.1 * Math.sin(i * i);
const farthest = (a: ArrayLike<number>, b: ArrayLike<number>) =>
  Array.from(a).reduce((most, value, i) => Math.max(most, Math.abs(value - b[i])), 0);
const x = square(60);
const z = on(x, wave);
const probes = { u: range(40).map((i) => (0.05 + i * 0.377) % 1), v: range(40).map((i) => (0.02 + i * 0.611) % 1) };
const through = ["nearestinterp", "linearinterp", "cubicinterp", "thinplateinterp"];

describe.each([...through, "thinplatespline"])("%s", (name) => {
  const surface = fit(x, z, name, { normalize: true });

  test("saves and loads to the bit, with its rows or without", () => {
    const text = JSON.stringify(surface);
    expect(loadFit(text).evaluate(probes)).toEqual(surface.evaluate(probes));
    expect(loadFit(text, { x, y: z }).output.residuals).toEqual(surface.output.residuals);
    const broken = JSON.parse(text);
    broken.state.tables.u.pop();
    expect(() => loadFit(broken)).toThrow(failure("bad-file"));
  });

  test("has the volume of a fine midpoint rule, with the sign of its sides", () => {
    const cells = range(150 * 150);
    const at = {
      u: cells.map((i) => 0.1 + (0.7 * ((i % 150) + 0.5)) / 150),
      v: cells.map((i) => 0.2 + (Math.floor(i / 150) + 0.5) / 300),
    };
    const volume = (0.35 * surface.evaluate(at).reduce((a, b) => a + b)) / cells.length;
    expect(surface.integrate2([0.8, 0.1], [0.2, 0.7])).toBeCloseTo(-volume, name === "nearestinterp" ? 3 : 4);
  });

  test("gives NaN for a missing place, and refuses points on one line", () => {
    expect([...surface.evaluate({ u: [NaN, 0.5], v: [0.5, 0.5] })].map(Number.isNaN)).toEqual([true, false]);
    const line = { u: [0.1, 0.2, 0.3, 0.7], v: [0.3, 0.6, 0.9, 2.1] };
    expect(() => fit(line, [1, 2, 4, 3], name)).toThrow(failure("too-few-points", "one line"));
  });
});

test.each(through.slice(1))("%s gives back a plane from any grid, however turned, scaled and moved", (name) => {
  const placing = fc.record({
    angle: fc.oneof(fc.constant(0), fc.double({ min: 0, max: 3, noNaN: true })),
    unit: fc.constantFrom(1e-20, 0.1, 1e9),
    origin: fc.constantFrom(0, 1e4),
  });
  const property = fc.property(placing, ({ angle, unit, origin }) => {
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const place = (grid: { u: number[]; v: number[] }) => ({
      u: on(grid, (a, b) => unit * (origin + cos * a - sin * b)),
      v: on(grid, (a, b) => unit * (origin + sin * a + cos * b)),
    });
    const grid = { u: range(42).map((i) => i % 7), v: range(42).map((i) => Math.floor(i / 7)) };
    const edges = { u: [0.5, 6, 2.25, 0, 3.3], v: [0, 2.5, 5, 4.75, 1.7] };
    const plane = (a: number, b: number) => 3 + 2 * a - b;
    expect(farthest(fit(place(grid), on(grid, plane), name).evaluate(place(edges)), on(edges, plane))).toBeLessThan(
      1e-8,
    );
    const rough = on(grid, (a, b) => Math.sin(a * a + 3 * b));
    expect(farthest(fit(place(grid), rough, name).evaluate(place(grid)), rough)).toBeLessThan(1e-8);
  });
  fc.assert(property, { seed: 1, numRuns: 25 });
});

test("the cubic has no kink along a line, and is NaN outside the hull, as is its volume", () => {
  const cubic = fit(x, z, "cubicinterp");
  const { v: slopes } = cubic.gradient({ u: range(20_000).map((i) => 0.1 + i / 25_000), v: 0.43 });
  expect(farthest(slopes.subarray(1), slopes)).toBeLessThan(0.01);
  expect([cubic.evaluate({ u: 1.001, v: 0.5 }), cubic.integrate2([0, 1.1], [0, 1])]).toEqual([NaN, NaN]);
});

test("beyond the hull a surface is missing, level or tangent, as extrapolation asks", () => {
  const plane = on(x, (u, v) => 2 * u + v);
  const at = { u: 1.5, v: 0.25 };
  const beyond = (name: string, extrapolation: "none" | "nearest" | "linear") => fit(x, plane, name, { extrapolation });
  expect(beyond("nearestinterp", "none").evaluate(at)).toBeNaN();
  expect(beyond("linearinterp", "nearest").evaluate(at)).toBeCloseTo(2.25, 12);
  expect(beyond("cubicinterp", "linear").evaluate(at)).toBeCloseTo(3.25, 10);
  expect(beyond("cubicinterp", "linear").gradient(at).u).toBeCloseTo(2, 6);
  expect(beyond("linearinterp", "linear").integrate2([0, 2], [0, 1])).toBeCloseTo(5, 9);
});

test("rows at one place, even but for rounding, become their weighted mean", () => {
  const places = { u: [0, 1, 0, 0.3, 0.1 + 0.2], v: [0, 0, 1, 0.3, 0.3] };
  const surface = fit(places, [0, 0, 0, 1, 4], "thinplateinterp", { weights: [1, 1, 1, 2, 1] });
  expect(surface.evaluate({ u: 0.3, v: 0.3 })).toBeCloseTo(2, 12);
  expect([surface.gof.sse, surface.warnings[0].code]).toEqual([6, "duplicate-x"]);
});

test("midway between sites, nearest takes the larger u and then v", () => {
  expect(fit(square(4), [1, 2, 3, 4], "nearestinterp").evaluate({ u: [0.5, 0.5, 0], v: [0.5, 0, 0.5] })).toEqual(
    Float64Array.of(4, 2, 3),
  );
});

describe("a smoothing thin plate", () => {
  const noisy = z.map((value, i) => value + noise(i));

  test("runs from the least-squares plane to the interpolant", () => {
    const at = (smoothingParam: number) => fit(x, noisy, "thinplatespline", { smoothingParam }).evaluate(probes);
    expect(farthest(at(0), fit(x, noisy, "poly11").evaluate(probes))).toBeLessThan(1e-12);
    expect(at(1)).toEqual(fit(x, noisy, "thinplateinterp").evaluate(probes));
  });

  test("takes its parameters and its band from the diagonal of the map from y to the fit", () => {
    const options = { smoothingParam: 0.999, weights: z.map((_, i) => 1 + (i % 3)) };
    const own = (k: number) =>
      fit(
        x,
        z.map((_, i) => Number(i === k)),
        "thinplatespline",
        options,
      ).evaluate({ u: x.u[k], v: x.v[k] });
    const trace = range(z.length).reduce((sum, k) => sum + own(k), 0);
    expect(fit(x, noisy, "thinplatespline", options).output.numparam).toBeCloseTo(trace, 8);
    const { value, upper } = fit(x, noisy, "thinplatespline", {
      smoothingParam: 0.999,
      sigma: options.weights.map((w) => w ** -0.5),
    }).predint({ u: x.u[7], v: x.v[7] }, { interval: "functional" });
    expect(upper - value).toBeCloseTo(1.959963984540054 * Math.sqrt(own(7) / options.weights[7]), 8);
  });

  test("has a band that covers a smooth surface in a hole, also once it is saved", () => {
    const all = square(200);
    const kept = range(200).filter((i) => Math.hypot(all.u[i] - 0.4, all.v[i] - 0.35) > 0.33);
    const ring = { u: kept.map((i) => all.u[i]), v: kept.map((i) => all.v[i]) };
    const bowl = (u: number, v: number) => Math.cos(7 * (u - 0.4)) * Math.cos(7 * (v - 0.35));
    const result = fit(
      ring,
      on(ring, bowl).map((value, i) => value + noise(i) / 20),
      "thinplatespline",
    );
    for (const surface of [result, loadFit(result.toJSON())]) {
      const { value, upper } = surface.predint({ u: 0.4, v: 0.35 }, { interval: "functional" });
      const miss = Math.abs(value - bowl(0.4, 0.35)) / (upper - value);
      expect(miss).toBeLessThan(1);
      expect(miss).toBeGreaterThan(0.2);
    }
  });

  test("leaves few rows enough freedom for a band", () => {
    const [u, v] = [range(14).map((i) => i / 14), range(14).map((i) => (i * 0.618) % 1)];
    const few = u.map((value, i) => value * value + Math.sin(2 * v[i]) + Math.sin(i * i) / 25);
    const result = fit({ u, v }, few, "thinplatespline");
    const { value, upper } = result.predint({ u: 0.5, v: 0.45 });
    expect(result.gof.dfe).toBeGreaterThanOrEqual(2);
    expect(upper - value).toBeLessThan(0.5);
  });

  test("takes fewer knots for many points, where the interpolant refuses at once", () => {
    const many = square(3001);
    const y = on(many, wave).map((value, i) => value + noise(i));
    expect(() => fit(many, y, "thinplateinterp")).toThrow(failure("too-large", "cubicinterp"));
    const surface = fit({ u: many.u.slice(0, 1100), v: many.v.slice(0, 1100) }, y.slice(0, 1100), "thinplatespline");
    expect(farthest(surface.evaluate(probes), on(probes, wave))).toBeLessThan(0.06);
  }, 30_000);
});

test("a formula has slopes, and a volume out to infinity", () => {
  const spot = cfit("a*exp(-((u - b)^2 + v^2)/w^2)", { a: 2, b: 30, w: 0.5 }, { independent: ["u", "v"] });
  expect(spot.gradient({ u: 30.5, v: 0 }).u).toBeCloseTo(-8 / Math.E, 10);
  expect(spot.integrate2([-Infinity, Infinity], [0, Infinity])).toBeCloseTo(Math.PI / 4, 9);
  expect(() => cfit("poly1", [1, 2]).integrate2([0, 1], [0, 1])).toThrow(failure("unsupported"));
});

test("warns of predictors in unlike units, unless they are normalized", () => {
  const unlike = { speed: x.u.map((value) => 5000 * value), load: x.v };
  expect(fit(unlike, z, "linearinterp").warnings).toMatchObject([{ code: "unlike-units" }]);
  expect(fit(unlike, z, "linearinterp", { normalize: true }).warnings).toEqual([]);
});

test("an interpolant says how many predictors it takes", () => {
  expect(() => fit(x, z, "pchipinterp")).toThrow(failure("bad-data", "takes 1 predictor,"));
  expect(() => fit(x.u, z, "thinplateinterp")).toThrow(failure("bad-data", "takes 2 predictors"));
});
