import { describe, expect, it } from "vitest";
import { columnsOf, curvesmith, example, inProject, json, output, scratchFolder, textOf } from "./command.js";

const file = scratchFolder();
const annealed = (celsius: number) => inProject(`examples/annealing/${celsius}C.csv`);

describe("peaks", () => {
  it("writes the table, a figure with its baseline, and a project that repeats it", async () => {
    const [table, figure, project] = ["peaks.csv", "peaks.svg", "peaks.json"].map((name) => file(name));
    const flags = ["--table", table, "--plot", figure, "--save-project", project, "--level", "0.9"];
    const { peaks } = await json("peaks", example("peaks"), ...flags);
    expect(peaks.map(({ centre }) => Math.round(centre.value))).toEqual([478, 521]);
    expect(columnsOf(textOf(table)).area_lower).toEqual(peaks.map(({ area }) => area.lower));
    expect(textOf(figure)).toContain(">Baseline<");
    expect((await json("run", project)).fits[0].peaks).toEqual(peaks);
  });

  it("puts the table and the search in the report", async () => {
    await output("peaks", example("peaks"), "--report", file("peaks.html"));
    expect(textOf(file("peaks.html"))).toMatch(/fwhm[^]*least BIC|least BIC[^]*fwhm/);
  });

  it("saves a fit whose script searches again", async () => {
    await output("peaks", example("peaks"), "--count", "2", "--save", file("fit.json"));
    expect(JSON.parse(textOf(file("fit.json"))).source.search.peaks).toEqual({ count: 2 });
  });

  it("keeps a peak's number when another appears, and gives a bad file its row", async () => {
    const files = [annealed(700), file("empty.csv", ""), annealed(500)];
    const { stdout, status } = await curvesmith("peaks", ...files, "--shape", "lorentz");
    const rows = stdout.trimEnd().split("\n").slice(1);
    expect(rows.map((row) => row.split(",")[1])).toEqual(["2", "3", "", "1", "2", "3"]);
    expect(status).not.toBe(0);
  });
});
