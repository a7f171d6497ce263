#!/usr/bin/env node
// Measures the workbench in Chromium: the size of its first load, how soon a refit of 1,000 points is on the screen, and
// the longest that its main thread is held up by a million points. It builds the page itself. Times on the clock need a
// quiet machine. The exit status is 1 if a target is missed.
//
//   node bench/workbench.mjs [--points N]
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { gzipSync } from "node:zlib";
import { tsImport } from "tsx/esm/api";
import { randomFrom } from "./random.mjs";

const { executablePath, startWorkbench } = await tsImport("../packages/app/test/browser.ts", import.meta.url);
const { User } = await tsImport("../packages/app/test/user.ts", import.meta.url);
const { values: options } = parseArgs({ options: { points: { type: "string", default: "1000000" } } });
const targets = { kilobytes: 400, refit: 100, stall: 200 };

if (!executablePath) {
  console.error("This benchmark needs chromium on the PATH.");
  process.exit(2);
}
const workbench = await startWorkbench();
const { browser, page } = workbench;
const user = new User(page);

function report(what, value, target, text) {
  if (value > target) process.exitCode = 1;
  console.log(`  ${what.padEnd(48)}${text}${value > target ? `  (over ${target})` : ""}`);
}

function peakOnDecay(count) {
  const { normal } = randomFrom(1);
  const rows = Array.from({ length: count }, (_, i) => {
    const x = (10 * i) / count;
    return `${x},${(5 * Math.exp(-x / 3) + 2 * Math.exp(-((x - 6) ** 2)) + 0.1 * normal()).toFixed(5)}\n`;
  });
  return `x,y\n${rows.join("")}`;
}

async function startAfresh() {
  await workbench.reset({ width: 1440, height: 900 });
  await user.visit(workbench.address);
}

async function firstLoad() {
  console.log("Downloaded, with gzip, counting workers and fonts");
  const paths = new Set();
  page.context().on("request", (request) => paths.add(new URL(request.url()).pathname.replace(/^\/$/, "index.html")));
  const weigh = (what) => {
    const bytes = [...paths].reduce(
      (sum, path) => sum + gzipSync(readFileSync(join(workbench.folder, path))).length,
      0,
    );
    report(what, bytes / 1000, targets.kilobytes, `${(bytes / 1000).toFixed(0)} KB in ${paths.size} files`);
  };
  await startAfresh();
  weigh("the empty page");
  await user.open("data.csv", peakOnDecay(1000));
  await user.click("Fit");
  weigh("with a file opened and fitted");
  page.context().removeAllListeners("request");
}

/** What the page's threads did during `act`: their tasks, and the marks that were set, with times in milliseconds. */
async function trace(act) {
  await browser.startTracing(page, { categories: ["toplevel", "blink.user_timing"] });
  await act();
  const { traceEvents: events } = JSON.parse(await browser.stopTracing());
  const tasksOf = (thread) => {
    const ids = new Set(events.filter(({ args }) => args?.name === thread).map(({ tid }) => tid));
    return events
      .filter(({ name, tid, dur }) => name === "ThreadControllerImpl::RunTask" && dur && ids.has(tid))
      .map(({ ts, dur, tdur = 0 }) => ({ start: ts / 1000, clock: dur / 1000, cpu: tdur / 1000 }));
  };
  const main = tasksOf("CrRendererMain");
  if (!main.length) throw new Error("The trace holds no task of the main thread.");
  const markAt = (name) => events.find((event) => event.name === name).ts / 1000;
  return { main, workers: tasksOf("DedicatedWorker thread"), markAt };
}

/** Runs in the page, and marks the next input and the end of the frame that shows its result. */
function markNextRefit() {
  window.shown = new Promise((resolve) => {
    for (const type of ["input", "keydown"]) addEventListener(type, resolve, { capture: true, once: true });
  }).then(async ({ timeStamp }) => {
    performance.mark("asked", { startTime: timeStamp });
    do await new Promise(requestAnimationFrame);
    while (document.querySelector("main").ariaBusy === "true");
    await new Promise((resolve) => setTimeout(resolve));
    performance.mark("shown");
  });
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

async function timeRefits(what, change) {
  const [clocks, cpus] = [[], []];
  for (let turn = 0; turn < 9; turn++) {
    const { main, workers, markAt } = await trace(async () => {
      await page.evaluate(markNextRefit);
      await change(turn);
      await page.evaluate(() => window.shown);
    });
    if (!(await user.goodness()).Points) throw new Error(`There is no fit after: ${what}.`);
    const [asked, shown] = [markAt("asked"), markAt("shown")];
    const tasks = [...main, ...workers].filter(({ start, clock }) => start + clock > asked && start < shown);
    clocks.push(shown - asked);
    cpus.push(tasks.reduce((sum, { cpu }) => sum + cpu, 0));
  }
  const [typical, cpu, slowest] = [median(clocks), median(cpus), Math.max(...clocks)].map(Math.round);
  report(what, typical, targets.refit, `median ${typical} ms (${cpu} ms of CPU); slowest ${slowest} ms`);
}

async function refits() {
  console.log("A refit of 1,000 points, from the input to the painted result");
  await timeRefits("another polynomial order", (turn) => user.field("Order").selectOption(`poly${2 + (turn % 8)}`));
  await user.choose("Model", "Gaussian peaks");
  await timeRefits("gauss2 and gauss1, which suit the data badly", (turn) =>
    user.field("Order").selectOption(`gauss${2 - (turn % 2)}`),
  );
  await user.choose("Model", "Equation");
  await timeRefits("a typed equation, with no start values", (turn) =>
    user.field("Equation").fill(`a*exp(-x/tau) + h${turn}*exp(-((x-c)/w)^2)`),
  );
  await user.plot.press("Home");
  await timeRefits("a point of it excluded, or brought back", () => page.keyboard.press("Enter"));
}

async function timeStall(what, act) {
  const { main } = await trace(async () => {
    await act();
    await page.getByText("Keeping…").waitFor({ state: "hidden" });
  });
  const [clock, cpu] = ["clock", "cpu"].map((key) =>
    Math.round(main.reduce((most, task) => Math.max(most, task[key]), 0)),
  );
  report(what, clock, targets.stall, `${clock} ms (${cpu} ms of CPU)`);
}

async function stalls(count) {
  console.log(`The longest stall of the main thread, with ${count.toLocaleString("en")} points`);
  const folder = await mkdtemp(join(tmpdir(), "curvesmith-bench-"));
  await writeFile(join(folder, "large.csv"), peakOnDecay(count));
  await startAfresh();
  await timeStall("load", () => user.open(join(folder, "large.csv")));
  await rm(folder, { recursive: true });
  await timeStall("fit a line", () => user.click("Fit"));
  await user.choose("Model", "Equation");
  await timeStall("fit a typed equation", () => user.type("Equation", "a*exp(-x/tau) + h*exp(-((x-c)/w)^2)"));
  if ((await user.goodness()).Points !== count) throw new Error("Not every point was fitted.");

  const { x, y, width, height } = await user.plot.boundingBox();
  const at = (across, down) => ({ x: x + across * width, y: y + down * height });
  const zoom = async () => {
    await page.mouse.move(at(0.5, 0.4).x, at(0.5, 0.4).y);
    for (let notch = 0; notch < 10; notch++) await page.mouse.wheel(0, -40);
    await user.settle();
  };
  await timeStall("zoom by the wheel", zoom);
  await user.click("Pan");
  await timeStall("pan", () => user.drag(at(0.5, 0.4), at(0.3, 0.3)));
  await user.click("Show everything");
  await user.click("Exclude");
  await timeStall("exclude a third by a box", () => user.drag(at(0.2, 0.05), at(0.5, 0.68)));
  await timeStall("zoom again", zoom);
  await timeStall("smooth", async () => {
    await user.select("large");
    await user.click("Smooth");
  });
  await timeStall("reload", () => user.reload());
}

try {
  await firstLoad();
  await refits();
  await stalls(Number(options.points));
} finally {
  await workbench.stop();
}
