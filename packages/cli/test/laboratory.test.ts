import { mkdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { run } from "../src/index.js";
import { jsonText } from "../src/output/json.js";
import { census, columnsOf, curvesmith, example, json, output, scratchFolder, textOf } from "./command.js";

const file = scratchFolder();
const csv = (header: string, rows: unknown[][]) => [header, ...rows.map((row) => row.join(","))].join("\n");
const cells = (text: string, column = 0) =>
  text
    .trimEnd()
    .split("\n")
    .slice(1)
    .map((line) => line.split(",").at(column));
const line = (slope: number) => [1, 2, 3, 4].map((x) => [x, slope * x + (x % 2) / 10]);
const wide = (header: string) =>
  file(
    "wide.csv",
    csv(
      header,
      [1, 2, 3, 4, 5].map((x) => [x, x + 0.1, x - 0.1, 2 * x + 0.1, x === 2 ? "" : 2 * x - 0.1]),
    ),
  );

describe("a wide table", () => {
  it("has a series for each column of -y", async () => {
    const table = await output("fit", wide("x,A,B,C,D"), "-y", "A,C", "-m", "poly1");
    expect(cells(table)).toEqual(["A", "C"]);
    expect(columnsOf(table).p1).toEqual([expect.closeTo(1), expect.closeTo(2)]);
  });

  it.each([["x,A,,B,"], ["x,A,A,B,B"], ["x,A,A.1,B,B.1"], ["x,A1,A2,B1,B2", "--replicates", "2"]])(
    "pools the replicates of %s",
    async (header, ...flags) => {
      const table = await output("fit", wide(header), "-m", "poly1", ...flags);
      expect([cells(table), columnsOf(table).numobs]).toEqual([
        ["A", "B"],
        [10, 9],
      ]);
    },
  );

  it("leaves out, and tells of, the values that Prism marks as excluded", async () => {
    const path = file("prism.csv", "x,A,\n1,1.1,0.9\n2,2.1,77.5*\n3,3.1,2.9\n4,-9*,3.9\n");
    const { stdout, stderr } = await curvesmith("fit", path, "-m", "poly1", "--json");
    expect(JSON.parse(stdout)).toMatchObject({ output: { numobs: 6 }, coefficients: { p1: expect.closeTo(1, 1) } });
    expect(stderr).toMatch(/In "A", a value with an asterisk was left out.*line 5/);
  });

  it("pools nothing where each y has its own x", async () => {
    expect((await json("fit", wide("x,y,x,y,z"), "-m", "poly1")).output.numobs).toBe(5);
  });

  it("excludes a row from every replicate, and refuses a count that does not divide", async () => {
    expect(columnsOf(await output("fit", wide("x,A,,B,"), "-m", "poly1", "--exclude", "1")).numobs).toEqual([8, 7]);
    expect((await curvesmith("fit", wide("x,A,B,C,D"), "-m", "poly1", "--replicates", "3")).stderr).toContain(
      "3 at a time",
    );
  });

  it("is compared, drawn and saved, and the project repeats it", async () => {
    const flags = ["--compare", "ec50", "--log-x", "--means", "sd", "--plot", file("a.svg")];
    const report = await output("fit", example("assay"), "-m", "hill", ...flags, "--save-project", file("a.json"));
    expect(report).toMatch(/^ec50 differs between Vehicle and Antagonist .* F\(1, 45\) = /);
    expect(await output("run", file("a.json"), "--plot", file("b.svg"))).toContain(report);
    expect(textOf(file("b.svg"))).toBe(textOf(file("a.svg")));
  });
});

describe("groups", () => {
  it.each([
    ["numbers", ["2.5", "2.50", "01", "1"]],
    ["dates", ["2020-1-1", "2020-01-01", "2020-01-02"]],
  ])("keep labels that are equal as %s apart, in a project too", async (kind, labels) => {
    const path = file(
      "labels.csv",
      csv(
        "g,x,y",
        labels.flatMap((label) => line(1).map((row) => [label, ...row])),
      ),
    );
    const table = await output("fit", path, "--by", "g", "-m", "poly1", "--save-project", file(`${kind}.json`));
    expect(cells(table)).toEqual(labels);
    expect(await output("run", file(`${kind}.json`))).toBe(table);
    expect(await output("run", file(`${kind}.json`), "--data", path)).toBe(table);
  });

  it("are made by several columns, and take a constant from one", async () => {
    const rows = [
      ["a", 1, 10],
      ["a", 2, 20],
      ["b", 1, 40],
    ].flatMap((key) => line(40).map((row) => [...key, ...row]));
    const flags = ["--by", "subject,day", "--problem", "dose", "-m", "dose*k*x"];
    const path = file("pk.csv", csv("subject,day,dose,x,y", rows));
    const table = await output("fit", path, ...flags, "--save-project", file("pk.json"));
    expect(columnsOf(table).k).toEqual([4, 2, 1].map((k) => expect.closeTo(k, 1)));
    expect(await output("run", file("pk.json"))).toBe(table);
    expect((await curvesmith("fit", path, ...flags.with(1, "subject"))).stderr).toContain(
      '"dose" is 10 and 20 on lines 2, 6',
    );
  });

  it("have the model's quantities, and values derived across them, with bounds", async () => {
    const flags = ["--shared", "top", "--derive", 'shift=ec50["Antagonist"]/ec50["Vehicle"]'];
    const table = columnsOf(await output("fit", example("assay"), "-m", "hill", ...flags));
    expect(table.logec50_lower[1]).toBeCloseTo(Math.log10(table.ec50_lower[1]), 8);
    expect(table.shift[0]).toBeCloseTo(table.ec50[1] / table.ec50[0], 10);
  });

  const rows = Array.from({ length: 2001 }, (_, k) => [
    [`w${k}`, 1, k],
    [`w${k}`, 2, k ? k + 1 : ""],
  ]).flat();
  const many = file("many.csv", csv("g,x,y", rows));

  it("are printed as they finish, under one header", async () => {
    const { stdout, stderr, status } = await curvesmith("fit", many, "--by", "g", "-m", "poly1", "--workers", "0");
    expect(cells(stdout)).toEqual(Array.from({ length: 2001 }, (_, k) => `w${k}`));
    expect([status, stderr]).toEqual([1, expect.stringContaining("(too-few-points): w0")]);
  });

  it("have the columns of the group with the most solutions, though it comes last", async () => {
    const curves = Array.from({ length: 2001 }, (_, k) =>
      [-2, -1, 1, 2].map((x) => [k, x, k < 2000 ? x + (x * x) / 99 : x * x]),
    );
    const flags = [
      "--by",
      "g",
      "-m",
      "poly2",
      "--solve",
      "1.5,99",
      "--workers",
      "0",
      "--save-project",
      file("solved.json"),
    ];
    const table = columnsOf(
      (await curvesmith("fit", file("solved.csv", csv("g,x,y", curves.flat())), ...flags)).stdout,
    );
    expect(Object.keys(table).filter((name) => /at_[\d.]+$/.test(name))).toEqual(["x1_at_1.5", "x2_at_1.5", "x_at_99"]);
    expect([table["x1_at_1.5"][0], table["x2_at_1.5"][2000]]).toEqual([expect.closeTo(1.478), expect.closeTo(1.225)]);
    expect(JSON.parse(textOf(file("solved.json"))).fits).toHaveLength(1);
  });

  it("are refused for a figure before any is fitted", async () => {
    const { stderr } = await curvesmith("fit", many, "--by", "g", "-m", "exp1", "--trace", "--plot", file("m.svg"));
    expect(stderr).toMatch(/^Error \(too-large\): A figure holds at most 2000/);
  });
});

it("gives a row for each file of a folder, and a bad one costs no other", async () => {
  mkdirSync(file("runs"));
  file(
    "runs/run10.csv",
    csv(
      "t (ms),y",
      line(3).map(([t, y]) => [1000 * t, y]),
    ),
  );
  for (const k of [1, 2]) file(`runs/run${k}.csv`, csv("t (s),y", line(k)));
  file("runs/run3.csv", "t (s),y\n1,1\n2,OVER\n3,3\n");
  const { stdout, stderr, status } = await curvesmith("fit", file("runs"), "-m", "poly1");
  expect(cells(stdout)).toEqual(["run1.csv", "run2.csv", "run3.csv", "run10.csv"]);
  expect(columnsOf(stdout).p1.map(Math.round)).toEqual([1, 2, 0, 3]);
  expect([status, cells(stdout, -1)![2], stderr]).toEqual([1, "bad-file", expect.stringContaining("run3.csv: Line 3")]);
  await curvesmith("fit", file("runs"), "-m", "poly1", "--save-project", file("runs.json"));
  expect(await curvesmith("run", file("runs.json"))).toMatchObject({
    stdout,
    stderr: expect.stringContaining("run3.csv: Line 3"),
  });
});

it("names each row by its file and peak in every part of a table that is too wide for the report", async () => {
  const ratios = ["area", "height", "fwhm"].flatMap((name) => ["--derive", `${name}s=${name}2/${name}3`]);
  const folder = dirname(example("census"));
  await output("peaks", join(folder, "annealing"), "--shape", "lorentz", ...ratios, "--report", file("wide.html"));
  const page = textOf(file("wide.html"));
  expect(page).toMatch(/\(continued\)<\/caption>\s*<thead>\s*<tr>\s*<th>file<\/th>\s*<th class="n">peak</);
  expect(page).toContain("Fits of annealing");
});

describe("--unknowns", () => {
  const read = (...flags: string[]) => ["fit", example("standards"), "-m", "hill", "--unknowns", ...flags];

  it("keeps every sample and its columns, and flags those outside the standards", async () => {
    const table = await output(...read(example("samples"), "--save-project", file("u.json")));
    expect(table).toMatch(/^Sample,Well,OD450,replicates,mean,"Conc \(pg\/mL\)"/);
    expect(cells(table, -1)).toEqual(["", "", "", "above-standards", "beyond-curve"]);
    expect(await output("run", file("u.json"))).toBe(table);
  });

  it("narrows the bounds by replicates, and flags a word", async () => {
    const path = file("samples.csv", "id,OD450,,\n007,1,1,1\n008,1,,\n009,OVER,,\n010,1.1,1.1,1.1\n");
    const [three, one, none] = (await json(...read(path))).unknowns;
    expect(three).toMatchObject({ id: "007", "Conc (pg/mL)": one["Conc (pg/mL)"] });
    expect(three["Conc (pg/mL)_upper"]).toBeLessThan(one["Conc (pg/mL)_upper"]);
    expect(none).toMatchObject({ OD450: "OVER", flag: "bad-reading" });
  });

  it.each([
    ["the standards' names", "id,Dilution,OD1,OD2\nS1,10,1.9,2.1", 2],
    ["more replicates than the standards", "id,Day,OD1,OD2,OD3\nS1,10,1.7,1.9,2.4", 3],
    ["names of their own", "id,Abs a,Abs b\nS1,1.9,2.1", 2],
  ])("pools the readings under %s, and no other numbers", async (_, text, replicates) => {
    const standards = file("named.csv", "x,OD1,OD2\n1,1.1,0.9\n2,2.1,1.9\n3,3.1,2.9\n");
    const args = ["fit", standards, "-m", "poly1", "--replicates", "2", "--unknowns"];
    expect((await json(...args, file("pooled.csv", text))).unknowns).toMatchObject([
      { replicates, x: expect.closeTo(2) },
    ]);
  });

  it("does not take a dilution for a replicate", async () => {
    const standards = file("named.csv", "x,OD1,OD2\n1,1.1,0.9\n2,2.1,1.9\n3,3.1,2.9\n");
    const samples = file("diluted.csv", "id,Dilution,Abs\nS1,10,2\n");
    const { stderr } = await curvesmith("fit", standards, "-m", "poly1", "--replicates", "2", "--unknowns", samples);
    expect(stderr).toContain("--unknowns-y");
  });

  it("reads each sample off the curve of its own group, in the samples' order, and keeps one that has none", async () => {
    const standards = file(
      "plates.csv",
      csv(
        "plate,x,y",
        [1, 2].flatMap((plate) => line(plate).map((row) => [plate, ...row])),
      ),
    );
    const args = ["fit", standards, "-m", "poly1", "--by", "plate", "--unknowns"];
    const table = await output(
      ...args,
      file("own.csv", "plate,y\n2,4\n1,4\n3,4\n2,6\n"),
      "--save-project",
      file("own.json"),
    );
    expect(columnsOf(table).x.map(Math.round)).toEqual([2, 4, 0, 3]);
    expect(cells(table, -1)).toEqual(["", "", "no-curve", ""]);
    expect(await output("run", file("own.json"))).toBe(table);
    expect(await output(...args, file("own.csv"), "--compare", "p1", "--derive", "p1/2")).toMatch(
      /p1 differs[^]*2: Derived/,
    );
    const { stdout, stderr } = await curvesmith(...args, file("any.csv", "y\n4\n"));
    expect(columnsOf(stdout).plate).toEqual([1, 2]);
    expect(stderr).toContain("read off every one");
  });

  it.each(["id,B,A\nS,4,4\n", "id,analyte,y\nS,A,4\nS,B,4\n"])("matches samples to series in %j", async (samples) => {
    const standards = file(
      "two.csv",
      csv(
        "x,A,B",
        line(1).map(([x, y]) => [x, y, 2 * y]),
      ),
    );
    const table = await output("fit", standards, "-y", "A,B", "-m", "poly1", "--unknowns", file("ab.csv", samples));
    expect(cells(table, 1)).toEqual(["A", "B"]);
    expect(columnsOf(table).x.map(Math.round)).toEqual([4, 2]);
  });

  it("takes no solution from beyond a pole", async () => {
    const standards = file(
      "mm.csv",
      csv(
        "s,v",
        [1, 2, 4, 8, 16].map((s) => [s, s / (2 + s) + (s % 3) / 500]),
      ),
    );
    const table = await output("fit", standards, "-m", "michaelis", "--unknowns", file("v.csv", "v\n1.5\n0.5\n"));
    expect(cells(table, -1)).toEqual(["beyond-curve", ""]);
  });
});

describe("the command", () => {
  it("gives each well's half-life, with bounds", async () => {
    const { tau1_upper, halflife1_upper } = columnsOf(
      await output("fit", example("plate"), "-m", "decay1", "--by", "well"),
    );
    expect(halflife1_upper).toEqual(tau1_upper.map((tau) => expect.closeTo(tau * Math.LN2, 8)));
  });

  it("suggests hill before a rational of like merit for seven twofold dilutions", async () => {
    const models = (await json("fit", example("standards"))).ranking.map(({ model }) => model);
    expect(models.filter((model) => ["hill", "rat11"].includes(model))[0]).toBe("hill");
  });

  it("tells a mistyped expression once, leaves it out of the tables, and exits alike in fit and run", async () => {
    const args = ["fit", wide("x,A,B,C,D"), "-m", "poly1", "--derive", "typo=p9", "--report", file("typo.md")];
    const first = await curvesmith(...args, "-y", "A,B", "--save-project", file("typo.json"));
    expect(first.stdout).toMatch(/^series,p1,(?!.*typo).*\nA,.*,\n/);
    expect(first.stderr.match(/bad-equation/g)).toHaveLength(1);
    expect([first.status, (await curvesmith("run", file("typo.json"))).status]).toEqual([2, 2]);
    await curvesmith(...args, "-y", "A");
    expect(textOf(file("typo.md"))).not.toContain("Derived");
  });

  it("solves within --solve-domain", async () => {
    const { solutions, coefficients } = await json(
      "fit",
      census,
      "-m",
      "poly2",
      "--solve",
      "400",
      "--solve-domain",
      "1990,2100",
    );
    const [{ x }] = solutions;
    expect((coefficients.p1 * x + coefficients.p2) * x + coefficients.p3).toBeCloseTo(400, 6);
  });

  it("refuses a model that would drop a predictor", async () => {
    const { status, stderr } = await curvesmith(
      "fit",
      file("s.csv", "x,y,z\n1,2,3\n2,1,4\n3,3,1\n4,0,2\n"),
      "-x",
      "x,y",
      "-y",
      "z",
      "-m",
      "poly2",
    );
    expect([status, stderr]).toEqual([2, expect.stringContaining("poly2 does not take all")]);
  });

  it("takes a file after a flag whose value is optional", async () => {
    expect(await output("fit", "--robust", census, "-m", "poly1")).toBe(
      await output("fit", census, "-m", "poly1", "--robust"),
    );
  });

  it("writes long JSON in pieces", () => {
    const value = { a: [{ long: Array.from({ length: 25_000 }, (_, i) => i), none: undefined }, null], b: {} };
    const pieces = [...jsonText(value)];
    expect(pieces.join("")).toBe(`${JSON.stringify(value, null, 2)}\n`);
    expect(Math.max(...pieces.map(({ length }) => length))).toBeLessThan(200_000);
  });

  it("refuses a spline too large to save before it is fitted", async () => {
    const path = file("long.csv", `y\n${"1\n".repeat(1_500_001)}`);
    expect((await curvesmith("fit", path, "-m", "smoothingspline", "--json")).stderr).toMatch(
      /at most 1500000 distinct x.* with --residuals\./,
    );
  });

  it("runs a clock on a terminal, and erases its line before a result", async () => {
    let [screen, isRunning] = ["", true];
    const sink = { isTTY: true, write: (text: string, done?: () => void) => ((screen += text), done?.()) };
    const clock = { pause: () => isRunning && !(isRunning = false), resume: () => void (isRunning = true) };
    await run(["fit", census, "-m", "poly1"], {
      stdin: process.stdin,
      stdout: sink,
      stderr: sink,
      startClock: async () => clock,
    });
    expect(screen).toContain("\r\u001b[Kx is cdate");
    expect(isRunning).toBe(false);
  });
});
