import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { fit, loadFit, loadProject, runProject, saveProject } from "../src/index.js";
import { expectClose } from "./support.js";

const x = [0, 1, 2, 3, 4, 5, 6, 7];
const y = x.map((value) => 5 * Math.exp(-0.4 * value));
const read = (name: string) => readFileSync(new URL(name, import.meta.url), "utf8");

describe("e^ in an equation", () => {
  it("is fitted, saved and opened as the exponential function", () => {
    const loaded = loadFit(JSON.stringify(fit(x, y, "a*e^(-b*x)")));
    expect(loaded.coefficients).toEqual({ a: expect.closeTo(5, 10), b: expect.closeTo(0.4, 10) });
    expect(loaded.derived("e^(-b)").value).toBeCloseTo(Math.exp(-0.4), 10);
  });

  it("is a power of the constant e where the option problem gives one", () => {
    expect(fit(x, y, "a*e^(-b*x)", { problem: { e: 2 } }).coefficients.b).toBeCloseTo(0.4 / Math.LN2, 10);
  });

  it("is left alone by a coefficient e in another term of a sum", () => {
    const { formula } = fit(x, y, { sum: ["a*e^(-b*x)", "e*x"] });
    expect(formula).toBe("a*exp(-b*x) + e*x");
  });

  it("keeps its coefficient in a fit of version 1, also when that is saved again", () => {
    const first = loadFit(read("../../fit/test/saved-fits/coefficient-e.json"));
    expect(Object.keys(first.coefficients)).toEqual(["a", "e"]);
    expect(loadFit(JSON.stringify(first)).coefficients).toEqual(first.coefficients);
  });

  it("keeps its coefficient in a project of version 1, also when that is saved again", () => {
    const project = loadProject(saveProject(loadProject(read("samples/project-coefficient-e.json"))));
    const saved = loadFit(read("../../fit/test/saved-fits/coefficient-e.json"));
    expect(project.equations[0].model).toEqual({ equation: "a*e^(-x/2)", coefficients: ["a", "e"] });
    for (const { fit: result } of runProject(project).fits) expectClose(result!.evaluate(x), saved.evaluate(x), 1e-9);
  });
});
