import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  createToolbox,
  CurvesmithError,
  defaultRegistry,
  defineModel,
  fit as fitRows,
  runProject,
} from "@curvesmith/toolbox";
import { exclusionOf, type Job, loadProject, saveProject } from "../src/index.js";
import { column, failure, near } from "./support.js";

// Each sample stands for every file of its version that people have saved: never change one after its release.
const sampleOf = (version: number) =>
  readFileSync(new URL(`samples/project-version-${version}.json`, import.meta.url), "utf8");
const sample = sampleOf(2);

/** The sample with one member replaced. */
function altered(path: (string | number)[], value: unknown): object {
  const file = JSON.parse(sample);
  path.slice(0, -1).reduce((node, key) => node[key], file)[path.at(-1)!] = value;
  return file;
}

describe.each([1, 2])("a saved project of version %i", (version) => {
  const saved = sampleOf(version);

  it("gives its fits, with their rules, weights, dates and smoothing", () => {
    const { fits, data, warnings } = runProject(loadProject(saved));
    expect(fits[0].fit!.coefficients).toEqual({ a: near(1), b: near(2) });
    expect(fits[0].fit!.output.used).toEqual([true, true, true, false, true, false, true, false]);
    expect(fits[0].fit!.weighting).toBe("weights");
    expect([...data[2].series!.y.values]).toEqual([10, near(14), near(18), near(20), 22, NaN]);
    expect(fits[1].fit!.coefficients).toEqual({ p1: near(3.4), p2: near(10.4) });
    expect(warnings).toEqual([]);
  });

  it("gives its analysis", () => {
    const { table, solved, derived } = runProject(loadProject(saved)).analysis!.answers!;
    expect([...table!.value]).toEqual([1, 11, 21].map(near));
    expect([...table!.firstDerivative!]).toEqual([2, 2, 2].map(near));
    expect([...table!.integral!]).toEqual([0, 30, 110].map(near));
    expect(solved).toMatchObject([{ y: 6, solutions: [{ x: near(2.5) }] }]);
    expect(derived).toMatchObject([{ expression: "a/b", value: near(0.5) }]);
  });

  it("gives the arguments of its figure, without the hidden fit", () => {
    const { figure, fits } = runProject(loadProject(saved));
    expect(figure.fits).toEqual([fits[0].fit]);
    expect(figure.options).toMatchObject({
      xLabel: "t (s)",
      legend: "none",
      level: 0.9,
      data: [{ label: "line", marker: "square" }],
      curves: [{ label: "clean", line: "dashed" }],
    });
  });

  it("is saved as version 2, with the same content", () => {
    expect(JSON.parse(saveProject(loadProject(saved)))).toEqual(JSON.parse(sample));
  });
});

describe("saving and loading", () => {
  it("keeps every bit of every value, under any name", () => {
    const name = fc.oneof(fc.string({ minLength: 1, unit: "binary" }), fc.constantFrom("__proto__", "constructor"));
    const property = fc.property(name, fc.array(fc.double()), (y, values) => {
      const project = {
        ...loadProject(sample),
        steps: [],
        rules: [],
        fits: [],
        questions: [],
        data: [{ name: y, y, columns: [column(y, values)] }],
      };
      const [set] = loadProject(saveProject(project)).data;
      expect([set.name, [...set.columns[0].values]]).toEqual([y, values]);
    });
    fc.assert(property, { seed: 1 });
  });

  it("keeps the options of a coefficient named constructor", () => {
    const fit = { name: "clean", data: "line", model: "constructor + b*x", options: { fixed: { constructor: 4 } } };
    const { fits } = runProject(loadProject(saveProject(loadProject(altered(["fits"], [fit])))));
    expect(fits[0].fit!.coefficients["constructor"]).toBe(4);
  });

  it.each([
    [["version"], 3, "Update Curvesmith"],
    [["format"], "curvesmith-fit", "It is a saved fit"],
    [
      ["data", 0, "columns", 1, "values", 2],
      "five",
      'data[0].columns[1].values[2] must be a number or null, but is "five"',
    ],
    [
      ["data", 1, "columns", 0, "values", 0],
      "2024-01-01T12:00",
      "data[1].columns[0].values[0] must be an ISO 8601 date",
    ],
    [["data", 0, "columns", 2, "values"], [1], "data[0].columns[2] has 1 values"],
    [["data", 0, "y"], "volts", 'data[0].y is "volts", and there is no such column'],
    [["data", 0, "style", "color"], "url(x)", "data[0].style.color must be a colour"],
    [["steps", 0, "source"], "calm", 'the source of "calm"'],
    [["steps", 0, "name"], "line", "which is taken"],
    [["fits", 0, "rule"], "stray", 'Did you mean "strays"?'],
    [["fits", 0, "data"], undefined, "fits[0].data is missing"],
    [["steps", 0, "kind"], "shuffle", "steps[0].kind must be"],
    [["fits", 0, "plugin"], "./mine.js", "fits[0].plugin is not part of the format"],
    [["rules", 0, "picked", 0, "indices"], [1.5], "rules[0].picked[0].indices[0] must be a whole number"],
    [["rules", 0, "picked", 0, "data"], "calm", 'rules[0].picked[0].data is "calm", and there is no such data set'],
    [["rules", 0, "picked", 1], { data: "line", indices: [0] }, "a second time"],
    [["rules", 1, "indices"], [1], "rules[1].indices is not part of the format"],
    [["questions", 0, "fit"], "gone", '"gone", and there is no such fit'],
  ])("refuses %j set to %j, and names the place", (path, value, words) => {
    expect(() => loadProject(altered(path, value))).toThrow(failure("bad-file", words));
  });

  it("answers a damaged file with bad-file, or opens it", () => {
    const property = fc.property(fc.nat(sample.length), fc.nat(40), fc.string({ maxLength: 3 }), (at, cut, put) => {
      try {
        runProject(loadProject(sample.slice(0, at) + put + sample.slice(at + cut)));
      } catch (error) {
        expect(error).toBeInstanceOf(CurvesmithError);
        expect(error).toMatchObject({ code: "bad-file" });
      }
    });
    fc.assert(property, { seed: 1, numRuns: 400 });
  });

  it("does not save what it could not open", () => {
    expect(() => saveProject({ ...loadProject(sample), rules: [] })).toThrow(failure("bad-file", "fits[0].rule"));
  });
});

describe("running", () => {
  it("takes the members of version 1 from a program", () => {
    const project = { ...loadProject(sample), questions: [], analysis: { fit: "clean", derived: ["a + b"] } };
    expect(runProject(project).analysis!.answers.derived).toMatchObject([{ value: near(3) }]);
  });

  it("judges a fit of a set that was smoothed twice on the raw rows", () => {
    const x = Array.from({ length: 30 }, (_, i) => i + 1);
    const rawY = x.map((i) => i + Math.sin(i * i));
    const { data, fits } = runProject({
      ...loadProject({ format: "curvesmith-project", version: 2 }),
      data: [{ name: "raw", y: "y", columns: [column("y", rawY)] }],
      steps: [
        { kind: "smooth", name: "once", source: "raw" },
        { kind: "smooth", name: "twice", source: "once" },
      ],
      fits: [{ name: "line", data: "twice", model: "poly1" }],
    });
    expect(fits[0].fit!.confint()).toEqual(fitRows(x, data[2].series!.y.values, "poly1", { rawY }).confint());
    expect(fits[0].fit!.gof.sse).toBeGreaterThan(fitRows(x, rawY, "poly1").gof.sse);
  });

  it("loses no other fit when one fails, or when its smoothing does", () => {
    const project = loadProject(altered(["steps", 0, "method"], "nonesuch"));
    const { fits } = runProject({ ...project, fits: [{ name: "odd", data: "line", model: "mine" }, ...project.fits] });
    expect(fits.map(({ fit }) => fit !== undefined)).toEqual([false, true, false]);
    expect(fits[0].error).toEqual(failure("unknown-model", "mine"));
    expect(fits[2].error!.message).toContain("nonesuch");
  });

  it("finds a plugin's model in the registry of its toolbox", () => {
    const mine = defineModel({
      apiVersion: 1,
      name: "mine",
      coefficients: ["k"],
      linear: ["k"],
      evaluate: ([x], [k], out) => x.forEach((value, i) => (out[i] = k * (1 + 2 * value))),
    });
    const project = loadProject(altered(["fits"], [{ name: "clean", data: "line", model: "mine", rule: "strays" }]));
    expect(createToolbox(defaultRegistry.with(mine)).runProject(project).fits[0].fit!.coefficients).toEqual({
      k: near(1),
    });
  });
});

describe("a rule that two sets share", () => {
  const data = ["A", "B"].map((name) => ({ name, y: "y", columns: [column("y", [1, 2, 4, 3, 5, 9])] }));
  const content = {
    data,
    fits: ["A", "calm A", "B"].map((name) => ({ name, data: name, model: "poly1", rule: "r" })),
  };
  const calm = { name: "calm A", source: "A", method: "moving", span: 3 };
  const load = (version: number, rule: object, change = {}) =>
    loadProject({
      format: "curvesmith-project",
      version,
      ...content,
      ...(version === 1 ? { smoothed: [calm] } : { steps: [{ kind: "smooth", ...calm }] }),
      rules: [{ name: "r", ...rule }],
      ...change,
    });
  const leftOut = (...args: Parameters<typeof runProject>) =>
    runProject(...args).fits.map(({ fit }) => fit!.output.used.flatMap((used, row) => (used ? [] : [row])));
  const [inA, inB] = [
    { data: "A", indices: [1] },
    { data: "B", indices: [2] },
  ];

  it("shares its limits, and leaves picked rows out of their own set and its smoothed sets alone", () => {
    expect(leftOut(load(2, { picked: [inA], domain: [null, 5] }))).toEqual([[1, 5], [1, 5], [5]]);
  });

  it("keeps the other set's picked rows when one gets new data", () => {
    expect(leftOut(load(2, { picked: [inA, inB] }), { data: data[0], into: "A" })).toEqual([[], [], [2]]);
  });

  it("gives every fit the rows that it had in version 1, from a file or from a program", () => {
    const project = load(1, { indices: [1] });
    expect(project.rules[0].picked).toEqual([inA, { ...inA, data: "B" }]);
    expect(leftOut(project)).toEqual([[1], [1], [1]]);
    expect(leftOut({ ...project, rules: [{ name: "r", indices: [2] } as never] })).toEqual([[2], [2], [2]]);
  });

  it("keeps version 1's picked rows although no fit uses them", () => {
    const short = { ...data[1], columns: [column("y", [1])] };
    expect(load(1, { indices: [1] }, { fits: [], data: [data[0], short] }).rules[0].picked).toEqual([inA]);
  });

  it("becomes an exclusion for the set that is named, or for its only one", () => {
    expect(exclusionOf({ name: "r", picked: [inA, inB] }, "B")).toEqual({ indices: [2] });
    expect(exclusionOf({ name: "r", picked: [inA] })).toEqual({ indices: [1] });
    expect(() => exclusionOf({ name: "r", picked: [inA, inB] })).toThrow(failure("bad-option", "several data sets"));
  });
});

describe("new data", () => {
  const data = {
    columns: [column("W", [1, 1, 1, 1, 1]), column("T", [0, 1, 2, 3, 4]), column("V", [5, 8, 11, 14, -1])],
  };

  it("replace the set that has their columns, and keep a rule's limits but not its picked rows", () => {
    const { fits, warnings } = runProject(loadProject(sample), { data });
    expect(fits[0].fit!.coefficients).toEqual({ a: near(5), b: near(3) });
    expect(fits[0].fit!.output.used).toEqual([true, true, true, true, false]);
    expect(fits[1].fit!.coefficients.p1).toEqual(near(3.4));
    expect(warnings).toEqual([failure("picked-rows-ignored", '"strays"')]);
  });

  it("must say which set they replace when two would do", () => {
    const saved = loadProject(sample);
    const project: Job = { ...saved, data: [...saved.data, { ...saved.data[0], name: "twin" }] };
    expect(() => runProject(project, { data })).toThrow(failure("bad-option", "more than one"));
    expect(runProject(project, { data, into: "twin" }).fits[0].fit!.coefficients.a).toEqual(near(1));
  });

  it("are converted to the old unit, or refused where they cannot be", () => {
    const inUnit = (unit: string) => ({
      columns: [{ ...column("t", [0, 1000, 2000]), unit }, column("v", [5, 8, 11]), column("w", [1, 1, 1])],
    });
    const { fits, warnings } = runProject(loadProject(sample), { data: inUnit("ms") });
    expect(fits[0].fit!.coefficients.b).toEqual(near(3));
    expect(warnings[0]).toEqual(failure("unit-converted", '"t (ms)" of the new data was converted to "t (s)"'));
    expect(() => runProject(loadProject(sample), { data: inUnit("kg") })).toThrow(failure("bad-data", "is in kg"));
  });

  it("are refused when they lack a column", () => {
    const lacking = { columns: data.columns.slice(1) };
    expect(() => runProject(loadProject(sample), { data: lacking, into: "line" })).toThrow(
      failure("bad-file", 'no column "w"'),
    );
  });
});

it("says which plugin a project needs, and runs the rest", () => {
  const project = loadProject(sample);
  const { fits, data } = runProject({
    ...project,
    steps: [{ kind: "smooth", name: "calm", source: "diary", method: "whittaker" }],
    fits: [project.fits[0], { name: "peak", data: "line", model: "poly1+pearson7" }],
  });
  expect(fits.map(({ error }) => error)).toEqual([undefined, failure("bad-equation", '"pearson7"')]);
  expect(data[2].error).toEqual(failure("bad-option", "whittaker"));
});
