import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  createRegistry,
  createToolbox,
  CurvesmithError,
  defineModel,
  fit,
  type Fit,
  fitGlobal,
  loadFit,
} from "@curvesmith/toolbox";
import type { ModelDefinition } from "@curvesmith/toolbox";
import { expectClose, sample, saying } from "./support.js";

const { x, y } = sample((value) => 3 * Math.exp(-0.3 * value));
const readSample = (name: string) => readFileSync(new URL(`saved-fits/${name}.json`, import.meta.url), "utf8");

// The samples stand for every file of version 1 that people have saved: never change them.
describe("a file of version 1", () => {
  const answers = JSON.parse(readSample("answers")) as Record<
    string,
    { x: number[] | Record<string, number[]>; value: number[]; upper?: number[] }
  >;

  it.each(Object.entries(answers))("opens to the curve that was saved: %s", (name, wanted) => {
    const loaded = loadFit(readSample(name));
    expectClose(loaded.evaluate(wanted.x), wanted.value, 1e-12);
    if (wanted.upper) expectClose(loaded.predint(wanted.x).upper, wanted.upper, 1e-10);
    expect(loaded.warnings).not.toContainEqual(saying("model-changed"));
    expect(loaded.toString()).toContain("Goodness of fit");
  });

  it("is known for a series of a global fit", () => {
    expect(loadFit(readSample("global")).output.isGlobal).toBe(true);
    expect(loadFit(readSample("library")).output.isGlobal).toBeUndefined();
  });

  it.each(["weights", "sigma"])("keeps its constant variance of a new observation, with %s", (weighting) => {
    const saved = JSON.parse(readSample("library"));
    if (weighting === "sigma") Object.assign(saved.state.scale, { variance: 1, observationVariance: 4 });
    const loaded = loadFit({ ...saved, weighting });
    const wanted = loaded.predint([1, 8], { sigma: Math.sqrt(saved.state.scale.observationVariance) }).upper;
    expectClose(loaded.predint([1, 8]).upper, wanted, 1e-14);
    expectClose(loadFit(loaded.toJSON()).predint([1, 8]).upper, wanted, 1e-14);
  });

  it("opens, or is refused in words, whatever one value in it becomes", () => {
    type Node = Record<string, unknown>;
    const junk = fc.constantFrom(undefined, null, "", "text", "NaN", -1, 1e300, 0.5, true, [], [[]], {}, { sum: [] });
    fc.assert(
      fc.property(
        fc.constantFrom(...Object.keys(answers)),
        fc.array(fc.nat(), { minLength: 1, maxLength: 5 }),
        junk,
        (name, path, value) => {
          const saved = JSON.parse(readSample(name)) as Node;
          let [parent, key] = [{ saved } as Node, "saved"];
          for (const step of path) {
            const child = parent[key] as Node;
            const keys = typeof child === "object" ? Object.keys(child) : [];
            if (keys.length) [parent, key] = [child, keys[step % keys.length]];
          }
          parent[key] = value;
          let loaded: Fit;
          try {
            loaded = loadFit(saved);
          } catch (error) {
            return error instanceof CurvesmithError && ["bad-file", "unknown-model"].includes(error.code);
          }
          return (
            loaded.toString().includes("SSE") &&
            loaded.evaluate(Object.fromEntries(loaded.predictors.map(({ name }) => [name, [1, 2]]))).length === 2
          );
        },
      ),
      { seed: 3, numRuns: 1500 },
    );
  });
});

describe("a file of version 2", () => {
  it("opens to the band that was saved, which follows sigma", () => {
    const { value, upper } = loadFit(readSample("version-2")).predint([0, 2.5, 9]);
    expectClose(
      upper.map((bound, i) => bound - value[i]),
      [0.26871380682, 0.75698285376, 1.6634330434],
      1e-9,
    );
  });

  it.each([{ x: [[2, 1]], variance: [1, 1] }, { x: [[]], variance: [] }, { x: [[1]], variance: [-1] }, undefined])(
    "is refused with the damaged profile %j",
    (profile) => {
      const saved = JSON.parse(readSample("version-2"));
      expect(() => loadFit({ ...saved, state: { ...saved.state, profile } })).toThrow(
        saying("bad-file", "state.profile"),
      );
    },
  );
});

describe("loadFit", () => {
  it("keeps the options and the range of x, and saves non-finite numbers as text", () => {
    const options = { fixed: { a: 3 }, upper: { b: Infinity }, exclude: { domain: [0, 5] } } as const;
    const result = fit(x, y, "exp1", options);
    expect(result.toJSON()).toMatchObject({ standardErrors: { a: "NaN" }, options: { upper: { b: "Infinity" } } });
    const loaded = loadFit(JSON.stringify(result));
    expect(loaded.options).toEqual(options);
    expect(loaded.predictors[0].range).toEqual([0, x[19]]);
    expect(loaded.solve(1)).toEqual(result.solve(1));
  });

  it("keeps what a warning concerns, and the kind of fit", () => {
    const result = fit(x, y.with(2, NaN), "exp1", { upper: { a: 2 }, sigma: 0.05, sigmaX: 0.1 });
    expect(result.warnings).toMatchObject([
      { rows: [2] },
      { code: "at-bound", coefficients: ["a"] },
      { option: "start" },
    ]);
    const loaded = loadFit(JSON.stringify(result));
    expect(loaded.warnings).toEqual(result.warnings);
    expect(loaded.output.isOrthogonal).toBe(true);
  });

  it("says to fit again for what needs the rows", () => {
    const loaded = loadFit(fit(x, y, "exp1").toJSON());
    for (const call of [
      () => loaded.output.residuals,
      () => loaded.diagnostics,
      () => loaded.confint(0.9, { method: "profile" }),
    ]) {
      expect(call).toThrow(saying("unsupported", "Fit the data again"));
    }
  });

  it.each([
    ["exp1", { robust: "bisquare", exclude: x.map((value) => value > 9) }, { weights: x }],
    ["exp1", { normalize: true }, { sigma: 0.05, sigmaX: 0.1 }],
    ["smoothingspline", {}, {}],
  ] as const)("makes a whole fit of %s again, given its rows", (model, options, columns) => {
    const result = fit(x, y, model, { ...options, ...columns });
    const loaded = loadFit(result.toJSON(), { x, y, ...columns });
    const answers = ({ output, diagnostics }: Fit) => [output.standardizedResiduals, output.robustWeights, diagnostics];
    expect(answers(loaded)).toEqual(answers(result));
    for (const other of [
      { x: y, y: x },
      { x, y: y.with(3, 0) },
    ]) {
      expect(() => loadFit(result.toJSON(), { ...other, ...columns })).toThrow(saying("bad-data", "not the rows"));
    }
  });

  it.each(["exp1", "pchipinterp"])("refuses the rows of %s once y has been reordered alone", (model) => {
    const saved = fit(x, y, model).toJSON();
    expect(() => loadFit(saved, { x, y: y.toReversed() })).toThrow(saying("bad-data", "paired differently"));
    expect(loadFit(saved, { x: x.toReversed(), y: y.toReversed() }).output.residuals).toHaveLength(x.length);
  });

  it("refuses what is no saved fit, a file cut short, and a newer version", () => {
    const saved = fit(x, y, "exp1").toJSON();
    for (const junk of [null, 5, [], {}, "", JSON.stringify(saved).slice(0, -20)]) {
      expect(() => loadFit(junk)).toThrow(saying("bad-file", "not a saved fit"));
    }
    expect(() => loadFit({ ...saved, version: 3 })).toThrow(saying("bad-file", "newer Curvesmith"));
    expect(() => loadFit({ format: "curvesmith-project" })).toThrow(saying("bad-file", "It is a project"));
    const global = fitGlobal([{ x, y }], "exp1", { shared: ["b"] });
    expect(() => loadFit(JSON.stringify(global))).toThrow(saying("bad-file", "It is a global fit"));
    expect(() => loadFit({ ...saved, gof: {} })).toThrow(saying("bad-file", "gof.sse is missing"));
  });
});

describe("the saved fit of a plugin", () => {
  const line =
    (shift: number, slope = 1): ModelDefinition["evaluate"] =>
    ([x], [a, b], out) =>
      x.forEach((value, i) => (out[i] = slope * a * (value - shift) + b));
  const release = (shift: number, slope = 1) =>
    createToolbox(
      createRegistry([
        defineModel({
          apiVersion: 1,
          name: "line",
          package: "curvesmith-lines",
          coefficients: ["a", "b"],
          evaluate: line(0, slope),
          centred: () => ({
            coefficients: ["a", "b"],
            linear: ["a", "b"],
            evaluate: line(shift, slope),
            toPublic: ([a, b], out) => out.set([a, b - slope * a * shift]),
            fromPublic: ([a, b], out) => out.set([a, b + slope * a * shift]),
            publicJacobian: (_, out) => out.set([1, 0, -slope * shift, 1]),
          }),
        }),
      ]),
    );
  const result = () => release(5).fit(x, y, "line");

  it("names the plugin and its package when they are missing", () => {
    expect(() => loadFit(result().toJSON())).toThrow(
      saying("unknown-model", '"line" from the package "curvesmith-lines"'),
    );
  });

  it("falls back on the public coefficients when the centred form has changed", () => {
    const loaded = release(2).loadFit(result().toJSON());
    expectClose(loaded.predint(x).upper, result().predint(x).upper, 1e-8);
    expect(loaded.warnings).toEqual(result().warnings);
  });

  it("warns when the model itself has changed", () => {
    expect(release(5, 2).loadFit(result().toJSON()).warnings).toEqual([...result().warnings, saying("model-changed")]);
  });
});
