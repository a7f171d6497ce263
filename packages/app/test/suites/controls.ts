// Each flag of the command that has a control of its own.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { plotFit } from "@curvesmith/plot";
import { fit, fitGlobal, loadProject, runProject } from "@curvesmith/toolbox";
import { expect } from "vitest";
import { bundlePlugins } from "../../../cli/src/app/plugins.js";
import { serveWorkbench } from "../../../cli/src/app/server.js";
import { command } from "../command.js";
import { near, test, testAlone } from "../fixture.js";
import { example, type User } from "../user.js";

const values = async (user: User) => Object.values(await user.numbers("Coefficients")).map(([value]) => value);

async function expectAsCommand(user: User, file: string, ...flags: string[]) {
  const { coefficients } = JSON.parse(await command("fit", example(file), ...flags, "--json"));
  expect(await values(user)).toEqual(near(Object.values(coefficients)));
}

test("transforms y, takes errors in x, bins a column, and adds a predictor", async ({ user }) => {
  await user.open(example("decay.csv"));
  await user.choose("Weights", "error");
  await user.unfold("Known errors");
  await user.choose("Std. deviations of x", "One value for all rows");
  await user.type("Std. deviations of x, for all rows", "0.1");
  for (const name of ["More", "Transform y", "Fit"]) await user.click(name);
  await expectAsCommand(
    user,
    "decay.csv",
    "-m",
    "poly1",
    "--transform-y",
    "log(y)",
    "--sigma",
    "error",
    "--sigma-x",
    "0.1",
  );

  await user.open(example("events.csv"));
  for (const name of ["More", "Histogram of y"]) await user.click(name);
  await user.type("Bins", "30");
  await user.click("Fit");
  await user.choose("Model", "Gaussian peaks");
  await expectAsCommand(user, "events.csv", "-m", "gauss1", "--histogram", "--bins", "30");

  await user.open(example("surface.csv"));
  for (const name of ["Add a predictor", "Fit"]) await user.click(name);
  await user.choose("Order", "poly21");
  await expectAsCommand(user, "surface.csv", "-m", "poly21", "-x", "u,v", "-y", "z");
  await user.plot.press("Home");
  await user.press("Enter");
  expect((await user.goodness()).Points).toBe(59);
  await user.click("What is drawn");
  await user.toggle("Slices");
  expect((await user.legend()).join()).toContain("95% prediction band");
});

const x = [1, 2, 3, 4, 5, 6];
const y = [2, 4, 9, 11, 17, 19];
const csv = (header: string, rows: unknown[][]) => [header, ...rows].join("\n");

test("takes ties, weights as text, points to pass through, trials, and a spline's own options", async ({ user }) => {
  await user.open(
    "rows.csv",
    csv(
      "x,y",
      x.map((at, i) => [at, y[i]]),
    ),
  );
  await user.click("Fit");
  await user.choose("Order", "poly3");
  await user.unfold("Options");
  await user.type("p1 fixed", "p2/10");
  await user.type("Weights, in x and y", "1/y");
  await user.type("Points to pass through", "0, 1");
  const options = { tie: { p1: "p2/10" }, weights: "1/y", constraintPoints: [[0, 1]] };
  expect(await values(user)).toEqual(near(Object.values(fit(x, y, "poly3", options).coefficients)));

  await user.click("New fit");
  await user.choose("Model", "Regression spline");
  await user.type("Knots", "3.5");
  await user.type("Degree", "1");
  expect((await user.goodness()).SSE).toEqual(near([fit(x, y, "bspline", { knots: [3.5], degree: 1 }).gof.sse])[0]);

  await user.choose("Model", "Equation");
  await user.type("Equation", "1/(1 + exp(-k*(x - m)))");
  await user.unfold("Options");
  await user.choose("Noise", "Binomial");
  await user.choose("Trials", "One value for all rows");
  await user.type("Trials, for all rows", "20");
  const shares = fit(x, y, "1/(1 + exp(-k*(x - m)))", { noise: "binomial", trials: 20 });
  expect(await values(user)).toEqual(near(Object.values(shares.coefficients)));
  expect((await user.download("Export", "Figure as SVG")).text).toContain("y / trials");
});

test("groups by a column of text, with a constant from another, and repeats that on new rows", async ({ user }) => {
  const rows = (scale: number) =>
    csv(
      "well,x,y,dose",
      [1, 2].flatMap((dose) => x.map((at, i) => [`W${dose}`, at, scale * dose * y[i], dose])),
    );
  await user.open("wells.csv", rows(1));
  for (const name of ["Group by well", "Fit"]) await user.click(name);
  await user.choose("Model", "Equation");
  await user.type("Equation", "a*D*x + c");
  await user.click("Names…");
  await user.type("Constants", "D");
  await user.type("Constant D", "dose");
  await user.choose("a", "Shared");
  const series = [1, 2].map((D) => ({ x, y: y.map((value) => D * value), problem: { D } }));
  const { a } = fitGlobal(series, "a*D*x + c", { shared: ["a"] }).shared;
  expect((await user.numbers("Shared coefficients")).a[0]).toEqual(near([a])[0]);

  await user.select("wells");
  await user.click("More");
  await user.pick("Replace the rows from a file…", { name: "new.csv", mimeType: "", buffer: Buffer.from(rows(3)) });
  await user.select("equation");
  expect((await user.numbers("Shared coefficients")).a[0]).toEqual(near([3 * a])[0]);
});

test("keeps apart the groups 1.1 and 1.10, as the command does", async ({ user }) => {
  const rows = ["1.1", "1.10", "2"].flatMap((run, k) => [1, 2, 3].map((x) => `${x},${(k + 1) * x + (x % 2)},${run}`));
  await user.open("runs.csv", `x,y,run\n${rows.join("\n")}\n`);
  await user.click("More");
  for (const name of ["Split into groups", "Fit"]) await user.click(name);
  expect(await user.page.locator("body").innerText()).toMatch(/3 groups[^]*1\.10|1\.10[^]*3 groups/);
});

test("fits the peaks of many files, as the command does", async ({ user }) => {
  const folder = example("annealing");
  await user.pick(
    "Many files, as groups",
    readdirSync(folder).map((name) => join(folder, name)),
  );
  await user.click("Find peaks");
  await user.choose("Shape", "Lorentzian");
  const printed = (await command("peaks", folder, "--shape", "lorentz"))
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split(","));
  const shown = (await user.rows("Peaks")).map(([file, peak, centre]) => [file, peak, parseFloat(centre)]);
  expect(shown).toEqual(printed.map(([file, peak, centre]) => [file, peak, ...near([Number(centre)])]));
});

test("leaves out the rows that a column marks, draws both bands and the integral, and saves a MAT-file", async ({
  user,
}) => {
  await user.open(
    "rows.csv",
    csv(
      "x,y,bad",
      x.map((at, i) => [at, y[i], at === 3 ? "yes" : "no"]),
    ),
  );
  for (const name of ["Fit", "New exclusion rule"]) await user.click(name);
  await user.choose("Rows marked in the column", "bad");
  await user.toggle("poly1");
  await user.select("poly1");
  expect(await values(user)).toEqual(
    near(Object.values(fit(x, y, "poly1", { exclude: { indices: [2] } }).coefficients)),
  );
  await user.click("Bounds");
  await user.choose("Bounds for", "Both");
  await user.press("Escape");
  await user.click("What is drawn");
  await user.toggle("The integral");
  await user.press("Escape");
  expect((await user.download("Export", "Figure as SVG")).text).toMatch(
    /^(?=[^]*confidence band)(?=[^]*prediction band)[^]*>Integral/,
  );
  await user.plot.press("Home");
  await user.press("Enter");
  expect((await user.goodness()).Points).toBe(4);
  await user.click("Residuals");
  await user.choose("Kind", "Hidden");
  await user.press("Escape");
  const { figure } = runProject(loadProject((await user.download("Save project")).text));
  expect(plotFit(figure.fits, figure.options)).toContain(">Integral");
  expect((await user.download("Export", "All tables as a MAT-file")).text).toMatch(/^MATLAB 5/);
});

test("repeats a saved fit on the file that it asks for", async ({ user }) => {
  const flags = ["-m", "poly1", "--transform-y", "log(y)", "--domain", "0,8"];
  await user.open("fit.json", await command("fit", example("photons.csv"), ...flags, "--json"));
  await user.region("Reading the file").locator("input[type=file]").setInputFiles(example("decay.csv"));
  await user.settle();
  await expectAsCommand(user, "decay.csv", ...flags);
});

testAlone("offers the plugins that the command serves, also after a reload", async ({ user, workbench }) => {
  const plugin = example("plugin");
  const { server, address } = await serveWorkbench(
    workbench.folder,
    example("viscosity.csv"),
    0,
    await bundlePlugins([plugin]),
  );
  try {
    await user.visit(address);
    await user.click("Fit");
    await user.choose("Model", "carreau");
    await user.reload();
    await expectAsCommand(user, "viscosity.csv", "-m", "carreau", "--plugin", plugin);
    expect((await fetch(new URL("/plugins.js", address))).status).toBe(403);
  } finally {
    await user.page.goto(`${workbench.address}blank.html`);
    server.close();
  }
});
