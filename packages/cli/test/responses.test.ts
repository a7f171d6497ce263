import { fit } from "@curvesmith/toolbox";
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
