import { expect, it } from "vitest";
import { createToolbox, defaultRegistry, formulaModel } from "../src/index.js";
import { admit } from "../src/models/admit.js";

const ringing = formulaModel({
  apiVersion: 1,
  name: "ringing",
  formula: "a*exp(-(x/tau)*n)*cos(w*x + phi)",
  coefficients: ["a", "tau", "w", "phi"],
  problem: ["n"],
});

it("reads the roles of a formula model, for its constants and its centred form too", () => {
  const model = admit(ringing).withProblem!([2]);
  const form = model.centred!({ ranges: [[100, 101]], keep: ["none", "none", "none", "none"] })!;
  for (const { roles } of [model, form]) expect(roles!.w).toMatchObject({ kind: "frequency" });
});

it("fits a formula model by name on Unix time, with no start, and opens it again", () => {
  const { fit, loadFit } = createToolbox(defaultRegistry.with(ringing));
  const x = Array.from({ length: 80 }, (_, i) => 1.7e9 + i);
  const y = x.map((_, i) => 3 * Math.exp(-i / 40) * Math.cos(0.5 * i + 1));
  const { coefficients } = loadFit(JSON.stringify(fit(x, y, "ringing", { problem: { n: 2 } })));
  expect([coefficients.tau, coefficients.w]).toEqual([expect.closeTo(80, 8), expect.closeTo(0.5, 10)]);
});
