import { fit, fitGlobal, fitMany } from "@curvesmith/toolbox";
import { expect, it } from "vitest";
import { columnsOf, curvesmith, example, json, scratchFolder, textOf } from "./command.js";

const file = scratchFolder();
const { time, A, B } = columnsOf(textOf(example("kinetics")));
const text = "dA/dt = -k1*A; dB/dt = k1*A - k2*B; A(0) = A0; B(0) = 0";
const kinetics = ["fit", example("kinetics"), "-x", "time", "-m", text];

it("fits the columns that the text defines as responses, and keeps them in a project and a saved fit", async () => {
  const args = [...kinetics, "-y", "A,B", "--sigma", "0.012,0.04", "--derive", "k1/k2"];
  const [project, saved] = [file("project.json"), file("fit.json")];
  const expected = fit(time, { A, B }, text, { sigma: { A: 0.012, B: 0.04 } });
  expect((await json(...args)).coefficients).toEqual(expected.coefficients);
  const { stdout } = await curvesmith(...args, "--save-project", project, "--save", saved);
  expect((await curvesmith("run", project)).stdout).toContain(stdout.trim());
  const table = await curvesmith("eval", saved, "--response", "B", "--at", "5");
  expect(table.stdout).toContain(String(expected.responses.B.evaluate(5)));
  expect((await curvesmith("eval", saved, "--at", "5")).stderr).toContain("Choose one with --response");
  expect((await curvesmith("export", saved, "--response", "B", "--to", "script")).stderr).toContain("project");
});

it("fits the one state that -y names, though another comes last", async () => {
  const { coefficients } = await json(...kinetics, "-y", "A");
  expect(coefficients.k1).toBeCloseTo(fit(time, A, "A0*exp(-k1*x)").coefficients.k1, 7);
});

it("fits each group's responses as they would be alone, with a row, residuals and a curve for each", async () => {
  const model = "A = A0*exp(-k*x); B = A0 - A";
  const rows = (run, scale) => time.map((t, i) => `${run},${t * scale},${A[i]},${scale ? B[i] : ""}`);
  const runs = file("runs.csv", ["run,t,A,B", ...rows("slow", 2), ...rows("none", 0), ...rows("fast", 1)].join("\n"));
  const [residuals, figure, project] = ["runs-r.csv", "runs.svg", "runs.json"].map((name) => file(name));
  const files = ["--residuals", residuals, "--plot", figure, "--save-project", project, "--report", file("runs.html")];
  const { stdout, stderr } = await curvesmith(
    "fit",
    runs,
    "-y",
    "A,B",
    "-m",
    model,
    "--by",
    "run",
    "--solve",
    "0.5",
    ...files,
  );
  const alone = fit(time, { A, B }, model);
  const { k, "A_x_at_0.5": half } = columnsOf(stdout);
  expect([k[2], half[2]]).toEqual([alone.coefficients.k, alone.responses.A.solve(0.5)[0].x]);
  expect(k[0]).toBeCloseTo(k[2] / 2, 6);
  expect(stderr).toContain("none: The response B has no values");
  expect(columnsOf(textOf(residuals)).residual.at(-1)).toBe(alone.responses.B.output.residuals.at(-1));
  expect(textOf(figure)).toMatch(/>slow<[^]*>fast</);
  expect((await curvesmith("run", project)).stdout).toBe(stdout);
});

it("shares coefficients between groups of several responses", async () => {
  const rows = [1, 2].flatMap((scale) => time.map((t, i) => `r${scale},${t},${scale * A[i]},${scale * B[i]}`));
  const runs = file("scaled.csv", ["run,t,A,B", ...rows].join("\n"));
  const args = ["fit", runs, "-y", "A,B", "-m", text, "--shared", "k1,k2"];
  const ratio = ["--derive", 'ratio=A0["r2"]/A0["r1"]'];
  const columns = columnsOf((await curvesmith(...args, "--by", "run", ...ratio)).stdout);
  const series = [1, 2].map((scale) => ({ x: time, y: { A: A.map((a) => scale * a), B: B.map((b) => scale * b) } }));
  const { k1 } = fitGlobal(series, text, { shared: ["k1", "k2"] }).shared;
  expect([...columns.k1, columns.ratio[0]]).toEqual([k1, k1, 2].map((value) => expect.closeTo(value, 6)));
  expect((await curvesmith(...args, "-x", "t")).stderr).toContain("--shared needs groups that each hold all");
});

it("says how to group a project whose groups part the responses of each run", async () => {
  const rows = ["p", "q"].flatMap((run) => time.map((t, i) => `${run},${t},${A[i]},${B[i]}`));
  const [runs, project] = [file("parted.csv", ["run,t,A,B", ...rows].join("\n")), file("whole.json")];
  const model = "A = A0*exp(-k*x); B = A0 - A";
  await curvesmith("fit", runs, "-y", "A,B", "-m", model, "--by", "run", "--save-project", project);
  const saved = JSON.parse(textOf(project));
  saved.steps.find(({ kind }) => kind === "group").by = ["series", "run"];
  const { stderr } = await curvesmith("run", file("parted.json", JSON.stringify(saved)));
  expect(stderr).toContain('Group by "run" without "series"');
});

it("fits several responses in each series of fitMany", async () => {
  const model = "A = A0*exp(-k*x); B = A0 - A";
  const [first] = await fitMany([{ x: time, y: { A, B }, sigma: { A: 0.01, B: 0.04 } }], model);
  expect(first.fit.coefficients).toEqual(fit(time, { A, B }, model, { sigma: { A: 0.01, B: 0.04 } }).coefficients);
});
