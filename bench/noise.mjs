#!/usr/bin/env node
// The CPU time of a Poisson fit against that of least squares on the same counts, with no start values. It fails above 3 times.
//
//   node bench/noise.mjs
import { cfit, fit } from "../packages/toolbox/dist/index.js";
import { randomFrom } from "./random.mjs";

const mostRatio = 3;
const models = {
  decay1: { a1: 30, tau1: 2, c: 0.6 },
  gauss1: { a1: 20, b1: 4, c1: 1 },
  "h*exp(-((x - m)/w)^2) + c": { h: 20, m: 4, w: 0.5, c: 2 },
  poly2: { p1: 0.2, p2: -1, p3: 4 },
};

function cpuTime(run) {
  const before = process.cpuUsage();
  run();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

const random = randomFrom(1);
for (const [rows, count] of [
  [100, 100],
  [10_000, 4],
  [200_000, 1],
]) {
  const x = new Float64Array(rows).map((_, i) => (10 * i) / rows);
  for (const [model, truth] of Object.entries(models)) {
    const means = cfit(model, truth).evaluate(x);
    const sets = Array.from({ length: count }, () => means.map(random.poisson));
    const least = [Infinity, Infinity];
    for (let round = 0; round < 4; round++) {
      [{}, { noise: "poisson" }].forEach((options, k) => {
        least[k] = Math.min(least[k], cpuTime(() => sets.forEach((y) => fit(x, y, model, options))) / count);
      });
    }
    const ratio = least[1] / least[0];
    const times = least.map((time) => `${time.toPrecision(3)} ms`.padStart(12)).join("");
    console.log(
      `${model.padEnd(28)}${String(rows).padStart(8)} rows${times}${ratio.toFixed(1).padStart(7)}${ratio > mostRatio ? "  FAIL" : ""}`,
    );
    if (ratio > mostRatio) process.exitCode = 1;
  }
}
