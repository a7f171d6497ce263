import { writeFileSync } from "node:fs";
import { fit, type FitOptions, histogram } from "@curvesmith/toolbox";
import { expect, it } from "vitest";
import { columnsOf, curvesmith, example, json, scratchFolder, textOf } from "./command.js";

const file = scratchFolder();
const { time, counts } = columnsOf(textOf(example("photons")));
const yCovariance = time.map((a) => time.map((b) => 0.5 ** Math.abs(a - b)));

/** The coefficients that the command gives, which its saved project must give too. */
async function coefficientsOf(...args: string[]) {
  const project = file("project.json");
  const { coefficients } = await json("fit", ...args, "--save-project", project, "--force");
  const [direct, again] = [await curvesmith("fit", ...args), await curvesmith("run", project)];
  expect(again.stdout).toContain(direct.stdout.trim());
  return coefficients;
}

it.each<[string, FitOptions]>([
  ["--noise poisson", { noise: "poisson" }],
  ["--noise 1.5", { noise: { power: 1.5 } }],
  ["--noise binomial --trials 50", { noise: "binomial", trials: 50 }],
  ["--weights 1/(y+1)", { weights: "1/(y+1)" }],
  ["--minimax", { minimax: true }],
])("gives the library's fit for %s, and keeps it in a project", async (flags, options) => {
  expect(await coefficientsOf(example("photons"), "-m", "decay1", ...flags.split(" "))).toEqual(
    fit(time, counts, "decay1", options).coefficients,
  );
});

it("reads the covariance of y from a table", async () => {
  writeFileSync(file("covariance.csv"), yCovariance.join("\n"));
  expect(await coefficientsOf(example("photons"), "-m", "decay1", "--y-covariance", file("covariance.csv"))).toEqual(
    fit(time, counts, "decay1", { yCovariance }).coefficients,
  );
});

it("bins a column, and fits its counts as Poisson", async () => {
  const { x, y } = histogram(columnsOf(textOf(example("events"))).energy, { bins: 30 });
  expect(await coefficientsOf(example("events"), "-m", "gauss1", "--histogram", "--bins", "30")).toEqual(
    fit(x, y, "gauss1", { noise: "poisson" }).coefficients,
  );
});

it("bins each group apart, as finely as it needs, however far they lie from each other", async () => {
  const { energy } = columnsOf(textOf(example("events")));
  const path = file(
    "runs.csv",
    ["run,energy", ...energy.flatMap((value) => [`01,${value}`, `1,${value + 3000}`])].join("\n"),
  );
  const alone = (await json("fit", example("events"), "-m", "gauss1", "--histogram")).coefficients;
  const flags = ["-m", "gauss1", "--histogram", "--by", "run", "--save-project", file("runs.json")];
  const { stdout } = await curvesmith("fit", path, ...flags);
  const { b1, c1 } = columnsOf(stdout);
  expect(stdout).toMatch(/^01,.*\n1,/m);
  expect([b1[0], b1[1] - 3000]).toEqual([expect.closeTo(alone.b1, 0), expect.closeTo(alone.b1, 0)]);
  expect(c1.map((width) => width / alone.c1)).toEqual([expect.closeTo(1, 1), expect.closeTo(1, 1)]);
  expect((await curvesmith("run", file("runs.json"))).stdout).toBe(stdout);
});

it("does not take an excluded row for a bin", async () => {
  const { stderr } = await curvesmith("fit", example("events"), "-m", "gauss1", "--histogram", "--exclude", "3");
  expect(stderr).toContain("--exclude counts rows, and --histogram fits bins");
});
