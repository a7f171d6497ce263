// Times one workload in a process of its own, so that it owes nothing to the others and its peak memory is its own.
import { execFileSync } from "node:child_process";
import { resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { workloads } from "./workloads.mjs";

const thisFile = fileURLToPath(import.meta.url);

/**
 * In CPU seconds, how long a job is repeated, and the shortest batch of calls that is timed. Peers follow it too. V8 spends up to
 * two of those seconds on optimising a small fit.
 */
export const timingRule = { budget: 3, leastBatch: 0.02 };

/** The option that names the built toolbox. */
export const moduleOption = {
  type: "string",
  default: fileURLToPath(new URL("../packages/toolbox/dist/index.js", import.meta.url)),
};

/** The names that were asked for, or else `usual`. It ends the program at one that is no workload. */
export function chosenWorkloads(names, usual, known = Object.keys(workloads)) {
  const unknown = names.find((name) => !known.includes(name));
  if (unknown === undefined) return names.length ? names : usual;
  console.error(`There is no workload "${unknown}". There are: ${known.join(", ")}.`);
  process.exit(2);
}

/**
 * `first` and `best` are the CPU seconds of the first call, which includes compiling, and of a call in the fastest batch.
 * `megabytes` is the process's peak after the first call, with Node and the data. `sample` is the answer at `places`.
 */
export function timeWorkload(module, name, rows) {
  return JSON.parse(
    execFileSync(process.execPath, [...process.execArgv, thisFile, resolve(module), name, String(rows)]),
  );
}

/** Seconds to three digits, in a unit that suits them. */
export function timeText(seconds) {
  const [factor, unit] =
    seconds < 1e-6 ? [1e9, "ns"] : seconds < 1e-3 ? [1e6, "µs"] : seconds < 1 ? [1e3, "ms"] : [1, "s"];
  return `${Number((seconds * factor).toPrecision(3))} ${unit}`;
}

/** Prints a row of a table whose first column is a name. */
export function printRow(name, ...cells) {
  console.log(name.padEnd(20) + cells.map((cell) => String(cell).padStart(13)).join(""));
}

async function cpuSeconds(job, count) {
  const before = process.cpuUsage();
  let answer;
  for (let i = 0; i < count; i++) {
    answer = job();
    if (answer instanceof Promise) answer = await answer;
  }
  const { user, system } = process.cpuUsage(before);
  return [(user + system) / 1e6, answer];
}

/** All places of a short answer, and 100 of a long one, away from its ends, where conventions differ. */
function placesIn({ length }) {
  const place = (k) => (length <= 100 ? k : Math.floor(length * (0.05 + 0.9 * ((k * 0.618034) % 1))));
  return Array.from({ length: Math.min(length, 100) }, (_, k) => place(k));
}

if (process.argv[1] === thisFile) {
  const [module, name, rows] = process.argv.slice(2);
  const [toolbox, data] = [await import(pathToFileURL(module).href), workloads[name].data(Number(rows))];
  const job = () => workloads[name].job(toolbox, data);
  const [first, answer] = await cpuSeconds(job, 1);
  const megabytes = (process.resourceUsage().maxRSS * 1024) / 1e6;
  let best = first;
  for (let count = 1, spent = 0; spent < timingRule.budget;) {
    const [took] = await cpuSeconds(job, count);
    spent += took;
    if (took < timingRule.leastBatch) count *= 2;
    else best = Math.min(best, took / count);
  }
  const places = placesIn(answer);
  console.log(JSON.stringify({ first, best, megabytes, places, sample: places.map((i) => answer[i]) }));
}
