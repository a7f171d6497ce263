#!/usr/bin/env node
// Times the built command as a whole process: small fits against `node -e 0`, and a CSV file of a million rows against a
// pandas and NumPy script. The contenders take turns, and each figure is the best of its runs.
//
//   npm run build -w packages/cli
//   PEER_PYTHON=python3 node bench/command.mjs [--runs N] [--cpu] [--check]
//
// --cpu counts processor time in place of time on the clock, for a busy machine. With --check it exits with 1 unless a
// small fit takes at most 3 times as long as Node, and a large one is 1.3 times as fast as pandas, in under 300 MB.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { randomFrom } from "./random.mjs";

const { values: options } = parseArgs({
  options: { runs: { type: "string", default: "7" }, cpu: { type: "boolean" }, check: { type: "boolean" } },
});
const python = process.env.PEER_PYTHON ?? "python3";
const inProject = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const fit = (...args) => [process.execPath, inProject("packages/cli/dist/bin/main.cjs"), "fit", ...args];

// Node cannot ask what a child has used, and Python can.
const meter = `
import json, os, subprocess, sys, time
began = time.perf_counter()
child = subprocess.Popen(sys.argv[1:], stdout=subprocess.PIPE, text=True)
output = child.stdout.read()
_, status, used = os.wait4(child.pid, 0)
clock, bytes = time.perf_counter() - began, used.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
print(json.dumps(dict(output=output, clock=clock, cpu=used.ru_utime + used.ru_stime, megabytes=bytes / 1e6)))
sys.exit(status != 0)`;

const peer = (dates) => `
import sys, numpy, pandas
table = pandas.read_csv(sys.argv[1]${dates ? ', parse_dates=["x"]' : ""})
x = ${dates ? "(table.x - table.x.min()) / pandas.Timedelta(days=1)" : "table.x"}
print("p1 =", numpy.polyfit(x, table.y, 2, cov=True)[0][0])`;

/** The shortest time and the greatest memory of each command. */
function race(commands, runs) {
  const rounds = Array.from({ length: runs }, () =>
    commands.map((command) => JSON.parse(execFileSync(python, ["-c", meter, ...command], { encoding: "utf8" }))),
  );
  return commands.map((_, k) => ({
    seconds: Math.min(...rounds.map((round) => round[k][options.cpu ? "cpu" : "clock"])),
    megabytes: Math.max(...rounds.map((round) => round[k].megabytes)),
    output: rounds[0][k].output,
  }));
}

let missed = false;
function report(name, { seconds, megabytes }, verdict = "", holds = true) {
  const figures = `${(1000 * seconds).toFixed(0).padStart(5)} ms ${megabytes.toFixed(0).padStart(4)} MB`;
  console.log(`${name.padEnd(40)}${figures}  ${verdict}${holds ? "" : "  MISSED"}`.trimEnd());
  missed ||= !holds;
}

function smallFits() {
  const cases = [
    ["census.csv", "poly2"],
    ["decay.csv", "exp2"],
    ["decay.csv", "a*exp(-x/tau) + c"],
    ["dose.csv", "logistic4"],
    ["peaks.csv", "gauss2+poly1"],
  ];
  const commands = cases.map(([file, model]) => fit(inProject(`examples/${file}`), "-x", "1", "-y", "2", "-m", model));
  const [node, ...results] = race([[process.execPath, "-e", "0"], ...commands], 2 * Number(options.runs));
  report("node -e 0", node);
  results.forEach((result, k) => {
    const ratio = result.seconds / node.seconds;
    report(cases[k].join(", "), result, `${ratio.toFixed(2)} times Node`, ratio <= 3);
  });
}

function largeFile(file, kind, spell, { header = "x,y", dates = false } = {}) {
  const { normal } = randomFrom(1);
  const rows = Array.from({ length: 1e6 }, (_, i) => spell(i, 3 * (i / 7e5) ** 2 + 0.2 * normal()));
  writeFileSync(file, `${header}\n${rows.join("\n")}\n`);
  const commands = [
    fit(file, "--model", "poly2"),
    [python, "-c", peer(dates), file],
    fit(file, "--model", "poly2", "--json"),
  ];
  const [ours, theirs, bare] = race(commands, Number(options.runs));
  const [p1, expected] = [ours, theirs].map(({ output }) => Number(/p1 = +(\S+)/.exec(output)[1]));
  if (!(Math.abs(p1 / expected - 1) < 1e-3)) throw new Error(`p1 is ${p1}, and NumPy's is ${expected}.`);
  const ratio = theirs.seconds / ours.seconds;
  report(`a million rows, ${kind}`, ours, `${ratio.toFixed(2)} times as fast`, ratio >= 1.3 && ours.megabytes < 300);
  report("  as JSON, with no checks of residuals", bare, `${(theirs.seconds / bare.seconds).toFixed(2)} times as fast`);
  report("  pandas and NumPy", theirs);
}

smallFits();
const folder = mkdtempSync(join(tmpdir(), "curvesmith-bench-"));
try {
  const file = join(folder, "large.csv");
  const moment = (i) => new Date(Date.UTC(2024, 0, 1, 0, 0, i)).toISOString().slice(0, 19).replace("T", " ");
  const pair = (i, y) => `${(i / 7e4).toFixed(6)},${y.toFixed(6)}`;
  largeFile(file, "6 decimals", pair);
  largeFile(file, "17 digits", (i, y) => `${i / 7e4},${y}`);
  largeFile(file, "dates", (i, y) => `${moment(i)},${y.toFixed(4)}`, { dates: true });
  const sites = ["north", "south", "east", "west", "control"];
  largeFile(file, "and 5 labels", (i, y) => `${pair(i, y)},${sites[i % 5]}`, { header: "x,y,site" });
  largeFile(file, "and ids", (i, y) => `S${(i * 7919) % 1000003},${pair(i, y)}`, { header: "id,x,y" });
} finally {
  rmSync(folder, { recursive: true });
}
if (missed && options.check) process.exitCode = 1;
