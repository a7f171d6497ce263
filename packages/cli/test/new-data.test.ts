import { fit } from "@curvesmith/toolbox";
import { describe, expect, it } from "vitest";
import { census, columnsOf, curvesmith, example, json, output, piped, scratchFolder, textOf } from "./command.js";

const file = scratchFolder();
const near = (values: Iterable<number>) => Array.from(values, (value) => expect.closeTo(value, 8));

/** Fits a line to one table, and evaluates it on another. */
async function evaluated(fitted: string, fresh: string, fitFlags: string[] = [], evalFlags: string[] = []) {
  await output("fit", file("old.csv", fitted), "-m", "poly1", "--save", file("line.json"), ...fitFlags);
  const { status, stdout, stderr } = await piped(fresh, ["eval", file("line.json"), "--data", "-", ...evalFlags]);
  return status ? stderr : columnsOf(stdout).value;
}
const line = (header: string) => `${header}\n1,10\n2,20\n3,30\n`;
const clock = "at,v\n12:00:00,0\n12:01:00,60\n12:02:00,120\n";
const moments = "at,v\n2024-05-01 12:00,0\n2024-05-01 12:01,60\n2024-05-01 12:02,120\n";

describe("eval --data", () => {
  it("reads with the fit's flags, and adds to its missing values", async () => {
    const flags = ["--decimal", ",", "--missing", "-999"];
    const values = await evaluated("t;v\n1;10\n2;20\n3;30\n", "t;k\n1.500;1\n-999;2\n-1;3\n", flags, [
      "--missing",
      "-1",
    ]);
    expect(values).toEqual([expect.closeTo(15_000, 6), NaN, NaN]);
  });

  it("follows the fit's layout, unless the file has another", async () => {
    const fitted = `9,9\n8,8\n${line("t,v")}`;
    expect(await evaluated(fitted, "9\n8\nt\n4\n5\n", ["--skip", "2"])).toEqual(near([40, 50]));
    expect(await evaluated(fitted, "t\n4\n5\n6\n", ["--skip", "2"])).toEqual(near([40, 50, 60]));
  });

  it.each([
    ["time (s),v", "time (ms),v\n1500,1\n", 15],
    ["time_s,v", "time_min,v\n2,1\n", 1200],
    ["time,v\ns,V", "time,v\nms,V\n500,1\n", 5],
    ["c [mg/L],v", "c [µg/mL]\n4\n", 40],
    ["dose (plate 1),v", "dose (plate 2)\n4\n", 40],
    ["time (s),v", "time\n4\n", 40],
  ])("brings another unit to that of %j", async (header, fresh, value) => {
    expect(await evaluated(line(header), fresh)).toEqual(near([value]));
  });

  it("refuses a unit that it cannot convert, even under -x", async () => {
    expect(await evaluated(line("T (K),v"), "T (°C)\n4\n")).toContain("is in °C, and the one that was fitted is in K");
    expect(await evaluated(line("t (min),v"), "d (m)\n4\n", [], ["-x", "d"])).toContain("is in m,");
  });

  it("counts clock times and dates from the fit's origin", async () => {
    expect(await evaluated(moments, "at\n12:03:00\n")).toEqual(near([180]));
    expect(await evaluated(clock, "day,at\n2024-06-09,12:03:00\n")).toEqual(near([180]));
    expect(await evaluated(clock, "at\n12:03:00\n")).toEqual(near([180]));
  });

  it("refuses times whose origin cannot be known", async () => {
    expect(await evaluated(textOf(example("temperature")), "date\n12:03:00\n")).toContain("spans several days");
    expect(await evaluated(line("at (s),v"), "at\n12:03:00\n")).toContain("has clock times");
    expect(await evaluated(clock, "at\n180\n")).toContain("had clock times");
  });

  it("takes a lone column for x, but never the response", async () => {
    expect(await evaluated(line("t,v"), "when\n4\n")).toEqual(near([40]));
    expect(await evaluated(line("t,v"), "V\n4\n")).toContain("Name a column for each with -x");
    expect(await evaluated(line("t,x"), "x,k\n4,1\n")).toContain("Name a column for each with -x");
  });

  it("keeps a data file that has the header of its table", async () => {
    await evaluated(line("x,value"), "x\n4\n");
    const { stderr } = await curvesmith("eval", file("line.json"), "--at", "4", "-o", file("old.csv"));
    expect([stderr, textOf(file("old.csv"))]).toEqual([expect.stringContaining("--force"), line("x,value")]);
  });
});

describe("--transform-y", () => {
  const saved = file("log.json");
  const save = (transform: string) => output("fit", census, "-m", "poly2", "--transform-y", transform, "--save", saved);

  it("carries sigma and weights through the derivative", async () => {
    const { time, counts, error } = columnsOf(textOf(example("decay")));
    const args = ["fit", example("decay"), "-m", "poly1", "--transform-y", "log(y)"];
    const spreads = { sigma: error.map((s, i) => s / counts[i]), weights: error.map((w, i) => w * counts[i] ** 2) };
    for (const [name, values] of Object.entries(spreads)) {
      const { standardErrors } = fit(time, counts.map(Math.log), "poly1", { [name]: values });
      const printed = await json(...args, `--${name}`, "error");
      expect(Object.values(printed.standardErrors)).toEqual(near(Object.values(standardErrors)));
    }
  });

  it("gives eval columns in y's own units, where it can be inverted", async () => {
    await save("log(y)");
    const table = columnsOf(await output("eval", saved, "--at", "1850,2000", "--bounds"));
    expect([table.pop, table.pop_lower, table.pop_upper]).toEqual(
      [table.value, table.lower, table.upper].map((values) => near(values.map(Math.exp))),
    );
    await save("(y - 100)^2");
    expect(await output("eval", saved, "--at", "1850")).toMatch(/^x,value\n/);
  });

  it("is named in every export", async () => {
    await save("log(y)");
    for (const to of ["js", "python", "matlab", "c", "excel"])
      expect(await output("export", saved, "--to", to)).toContain("returns log(y)");
    expect(await output("export", saved, "--to", "latex")).toContain("\\ln y &=");
  });
});

describe("the error of a new observation", () => {
  const { time, counts, error } = columnsOf(textOf(example("decay")));
  const saved = file("decay.json");
  const save = (...flags: string[]) => output("fit", example("decay"), "--save", saved, ...flags);
  const upper = async (...flags: string[]) => columnsOf(await output("eval", saved, ...flags)).upper;

  it("is a number or a column, for bounds and for solutions", async () => {
    await save("-m", "decay1", "--weights", "error");
    const result = fit(time, counts, "decay1", { weights: error });
    expect(await upper("--at", "2", "--weight", "3")).toEqual(near(result.predint([2], { weight: 3 }).upper));
    expect(await upper("--data", example("decay"), "--weight", "error")).toEqual(
      near(result.predint(time, { weight: error }).upper),
    );
    expect((await json("eval", saved, "--solve", "400", "--weight", "3")).solutions).toEqual([
      { y: 400, ...result.solve(400, { interval: "observation", weight: 3 })[0] },
    ]);
    expect((await curvesmith("eval", saved, "--at", "2", "--weight", "3", "--bounds", "functional")).status).toBe(2);
  });

  it("is in y's own units after a transform", async () => {
    await save("-m", "poly2", "--sigma", "error", "--transform-y", "log(y)");
    const result = fit(time, counts.map(Math.log), "poly2", { sigma: error.map((s, i) => s / counts[i]) });
    const sigma = 30 / Math.exp(result.evaluate(2));
    expect(await upper("--at", "2", "--sigma", "30")).toEqual(near(result.predint([2], { sigma }).upper));
  });
});
