import { execFileSync, execSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, closeSync, mkdirSync, openSync, readdirSync, statSync, symlinkSync } from "node:fs";
import { text } from "node:stream/consumers";
import { setTimeout } from "node:timers/promises";
import { buildSync } from "esbuild";
import { beforeAll, expect, it } from "vitest";
import { onUnix } from "../../../test/unix.js";
import { census, columnsOf, inProject, output, scratchFolder, textOf } from "./command.js";

const file = scratchFolder();
const main = file("bin/main.cjs");
const built = (args: string[], stdin: number | "ignore" = "ignore") =>
  spawnSync(process.execPath, [main, ...args], { cwd: file("."), encoding: "utf8", stdio: [stdin], timeout: 60_000 });

beforeAll(() => {
  file("package.json", '{ "type": "module" }');
  symlinkSync(inProject("node_modules"), file("node_modules"), "junction");
  execFileSync(process.execPath, [inProject("packages/cli/build.mjs"), file("bin")]);
});

it("npm start takes paths from where it is typed", () => {
  const line = 'npm start --silent --ignore-scripts "--" fit census.csv --model poly2';
  const printed = execSync(line, { cwd: inProject("examples"), encoding: "utf8" });
  expect(printed.replace(/ +/g, " ")).toContain("p1 = 0.006541 (0.006124, 0.006958)");
});

it("the built command sets its exit status, with no stack trace", () => {
  expect(built(["fit", census, "-m", "poly2"])).toMatchObject({ status: 0, stderr: "" });
  expect(built(["fit", "absent.csv"])).toMatchObject({ status: 1, stderr: expect.stringMatching(/^Error.*\n$/) });
  expect(built([])).toMatchObject({ status: 2, stderr: expect.stringContaining("Usage:") });
});

it("loads the whole toolbox only for a fit that needs it", () => {
  const lister = file("lister.cjs", 'process.on("exit", () => console.log(Object.keys(require.cache).join()));');
  const loadsIt = (model: string) =>
    execFileSync(process.execPath, ["--require", lister, main, "fit", census, "-m", model]).includes("whole-toolbox");
  expect(["poly2", "a*x + b", "smoothingspline"].map(loadsIt)).toEqual([false, false, true]);
});

it("does not write over the file that standard input comes from", () => {
  const descriptor = openSync(file("input.csv", textOf(census)), "r");
  const { status } = built(["fit", "-", "-m", "poly1", "--residuals", "input.csv"], descriptor);
  closeSync(descriptor);
  expect([status, textOf(file("input.csv"))]).toEqual([2, textOf(census)]);
});

it("stops quietly when its reader does", async () => {
  await output("fit", census, "-m", "poly1", "--save", file("line.json"));
  const child = spawn(process.execPath, [main, "eval", file("line.json"), "--at", "0:1:200000"]);
  child.stdout.once("data", () => child.stdout.destroy());
  const [stderr, [status]] = await Promise.all([text(child.stderr), once(child, "exit")]);
  expect([status, stderr]).toEqual([0, ""]);
});

const inShell = (line: string) =>
  spawnSync("bash", ["-o", "pipefail", "-c", line, process.execPath, main], { cwd: file("."), encoding: "utf8" });

onUnix("stops quietly when the reader of /dev/stdout or /dev/fd/1 does", async () => {
  await output("fit", census, "-m", "poly1", "--save", file("line.json"));
  for (const path of ["/dev/stdout", "/dev/fd/1"]) {
    const outcome = inShell(`"$0" "$1" eval line.json --at 0:1:50000 -o ${path} | head -1`);
    expect(outcome).toMatchObject({ status: 0, stdout: "x,value\n", stderr: "" });
  }
});

onUnix("fails when standard output is cut short", () => {
  const outcome = inShell('ulimit -f 1; "$0" "$1" models --json > cut.json');
  expect(outcome).toMatchObject({ status: 1, stderr: expect.stringContaining("Cannot write to standard output") });
});

onUnix("keeps a private table private while it is written, and leaves nothing at Ctrl-C", async () => {
  await output("fit", census, "-m", "poly1", "--save", file("private.json"));
  chmodSync(file("private.json"), 0o600);
  mkdirSync(file("stopped"));
  const args = ["eval", file("private.json"), "--at", "0:1:2000000", "-o", file("stopped/long.csv")];
  const child = spawn(process.execPath, [main, ...args]);
  const exit = once(child, "exit");
  let names: string[];
  while (!(names = readdirSync(file("stopped"))).length && child.exitCode === null) await setTimeout(5);
  const mode = statSync(file(`stopped/${names[0]}`)).mode & 0o777;
  child.kill("SIGINT");
  expect([mode, await exit, readdirSync(file("stopped"))]).toEqual([0o600, [null, "SIGINT"], []]);
});

it("fits groups with a plugin's model on worker threads", () => {
  const contents = `import { defineModel } from "@curvesmith/core";
    export const ray = defineModel({
      apiVersion: 1, name: "ray", coefficients: ["m"], linear: ["m"],
      evaluate: ([x], [m], out) => out.set(x.map((value) => m * value)),
    });`;
  const stdin = { contents, resolveDir: inProject(".") };
  buildSync({ stdin, bundle: true, format: "esm", conditions: ["@curvesmith/source"], outfile: file("ray.mjs") });
  file("rays.csv", "g,x,y\nA,1,2\nA,2,4\nB,1,-3\nB,2,-6\n");
  const { stdout, stderr } = built("fit rays.csv --plugin ./ray.mjs --model ray --by g --workers 2".split(" "));
  expect(stderr).toBe("");
  expect(columnsOf(stdout).m).toEqual([expect.closeTo(2, 9), expect.closeTo(-3, 9)]);
});
