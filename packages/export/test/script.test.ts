import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { loadProject, transformRows } from "@curvesmith/jobs";
import { fit, smooth } from "@curvesmith/toolbox";
import { afterAll, expect, it } from "vitest";
import { fromSource } from "../../../test/from-source.js";
import { exportFit } from "../src/index.js";

// A folder in which "curvesmith" is this checkout.
const folder = mkdtempSync(join(tmpdir(), "curvesmith-script-"));
mkdirSync(join(folder, "node_modules"));
symlinkSync(fileURLToPath(new URL("../../..", import.meta.url)), join(folder, "node_modules/curvesmith"), "junction");
afterAll(() => rmSync(folder, { recursive: true }));

/** Runs a script on a CSV file of these columns, and gives what it printed and what it drew. */
async function run(name: string, script: string, columns: Record<string, readonly unknown[]>) {
  const values = Object.values(columns);
  const rows = [Object.keys(columns), ...values[0].map((_, i) => values.map((column) => column[i]))];
  const files = ["mts", "csv", "svg"].map((extension) => join(folder, `${name}.${extension}`));
  writeFileSync(files[0], script);
  writeFileSync(files[1], rows.join("\n"));
  const args = [...fromSource(files[0]), ...files.slice(1)];
  const { stdout } = await promisify(execFile)(process.execPath, args, { cwd: folder });
  return { printed: stdout.trim(), figure: readFileSync(files[2], "utf8") };
}

function sample(curve: (x: number) => number, count = 40) {
  const x = Array.from({ length: count }, (_, i) => (10 * i) / (count - 1));
  return { x, y: x.map((value, i) => curve(value) + 0.05 * Math.sin(i * i)) };
}

const old = sample((x) => 3 * Math.exp(-x / 2) + 1);
const fresh = sample((x) => 7 * Math.exp(-x / 4) + 2);
const projectOf = (content: object) => loadProject({ format: "curvesmith-project", version: 2, ...content });
const line = projectOf({
  data: [
    {
      name: "May",
      x: "t",
      y: "v",
      columns: [
        { name: "t", values: old.x },
        { name: "v", values: old.y },
      ],
    },
  ],
  fits: [{ name: "A line", data: "May", model: "poly1" }],
});

it("a fit's script repeats it on new data, with its options and its errors in x and y", async () => {
  const sigma = old.x.map((x) => 0.05 + x / 100);
  const options = {
    sigma,
    sigmaX: 0.02,
    lower: { tau: 0 },
    upper: { c: Infinity },
    exclude: { domain: [1, 9] },
  } as const;
  const script = exportFit(fit(old.x, old.y, "a*exp(-x/tau) + c", options), "script");
  const { printed, figure } = await run("plain", script, { ...fresh, sigma });
  expect(printed).toContain(String(fit(fresh.x, fresh.y, "a*exp(-x/tau) + c", options)));
  expect(figure).toContain("<svg");
});

it("a fit's script finds its columns by name, reads dates, and transforms and smooths first", async () => {
  const name = "</text><script>`${boom()}`";
  const days = old.x.map((_, i) => `2024-02-${String(1 + (i % 28)).padStart(2, "0")}`).sort();
  const dates = days.map((day) => new Date(day));
  const source = {
    x: ["day"],
    y: name,
    sigma: { all: 0.1 },
    transformY: "log(y)",
    smooth: { method: "moving", span: 3 },
  };
  const script = exportFit(fit(dates, old.y, "poly2", { timeUnit: "weeks", sigma: 0.1 }), "script", { source });
  const { printed } = await run("named", script, { other: old.y, [name]: fresh.y, day: days });
  const { y: rawY, sigma } = transformRows(fresh.y, "log(y)", { sigma: 0.1 });
  const prepared = smooth(rawY, { method: "moving", span: 3 });
  expect(printed).toContain(String(fit(dates, prepared, "poly2", { timeUnit: "weeks", sigma, rawY })));
});

it("a project's script repeats its fits on new data, and draws its figure", async () => {
  const columns = { t: [0, 1, 2, 3], v: [5, 8, 11, 14], w: [1, 1, 2, 2] };
  const { printed, figure } = await run("project", exportFit(line, "script"), columns);
  expect(printed).toMatch(/^== A line, on May ==\n[^]*p1 = +3\b[^]*p2 = +5\b/);
  expect(figure).toContain("A line");
});

it("a fit's script keeps its limits, and leaves no picked rows out of new data", async () => {
  const script = exportFit(fit(old.x, old.y, "poly2", { exclude: { indices: [5, 6], domain: [1, 9] } }), "script");
  const { printed } = await run("picked", script, fresh);
  expect(printed).toContain(String(fit(fresh.x, fresh.y, "poly2", { exclude: { domain: [1, 9] } })));
});

it.each([
  ["fit", "second.csv", "End it in .svg"],
  ["project", "second.dat", "--force"],
])("a %s's script, given two data files, keeps the second", async (kind, second, words) => {
  const rows = "t,v,w\n0,5,1\n1,8,1\n2,11,2\n3,15,2\n";
  // As .mjs, which also shows that a script is plain JavaScript.
  const files = [`two-${kind}.mjs`, "first.csv", second].map((name) => join(folder, name));
  writeFileSync(files[0], exportFit(kind === "fit" ? fit(old.x, old.y, "poly1") : line, "script"));
  for (const path of files.slice(1)) writeFileSync(path, rows);
  const args = [...fromSource(files[0]), ...files.slice(1)];
  await expect(promisify(execFile)(process.execPath, args, { cwd: folder })).rejects.toMatchObject({
    code: 2,
    stderr: expect.stringContaining(words),
  });
  expect(readFileSync(files[2], "utf8")).toBe(rows);
});

it("a project's script holds only the sets and columns that its fits read", () => {
  const column = (name: string, last: number) => ({ name, values: [1, 2, last] });
  const project = projectOf({
    data: [
      { name: "read", x: "t", y: "v", columns: [column("t", 3001), column("v", 3002), column("secret", 9001)] },
      { name: "secret set", y: "v", columns: [column("v", 9002)] },
    ],
    steps: [{ kind: "smooth", name: "calm", source: "read" }],
    rules: [{ name: "odd", picked: [{ data: "secret set", indices: [0] }] }],
    fits: [{ name: "line", data: "calm", model: "poly1", rule: "odd" }],
  });
  const script = exportFit(project, "script");
  expect(script).toMatch(/3001[^]*3002/);
  expect(script).not.toMatch(/secret|900\d/);
});

it("a surface's script gives each predictor the column of its source", async () => {
  const [u, v] = [old.x, old.y];
  const z = u.map((value, i) => 2 * value + 5 * v[i] ** 2 + Math.sin(i));
  const result = fit({ v, u }, z, "f(u, v) = a*u + b*v^2");
  const script = exportFit(result, "script", { source: { x: ["v", "u"], y: "z" } });
  expect((await run("swapped", script, { u, v, z })).printed).toContain(String(result));
  const unnamed = await run("positional", exportFit(result, "script"), { first: v, second: u, z });
  expect(unnamed.printed).toContain(String(result).match(/a = .*/)![0]);
});
