#!/usr/bin/env node
// Fits textbook equations to seeded random data, in random units and with no start values. A problem is solved when the
// fit is at least as close to the data as the curve that made them.
//
//   node bench/textbook.mjs [NAME-PREFIX...] [--batch NAME]... [--with VARIANT] [--seed N] [--count N]
//                           [--at-least PERCENT] [--misses]
//
// The batches are classic, shapes, forms, text, library, hard, unseen, sums and unseen-sums.
// The variants are those of textbook-options.mjs. It runs on the build: `npm run build` first.
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { defineModel } from "@curvesmith/core";
import { equationModel } from "@curvesmith/equations";
import { fit } from "@curvesmith/toolbox";
import { families as library } from "./library-families.mjs";
import { families as classic } from "./textbook-families.mjs";
import { variants } from "./textbook-options.mjs";
import { families as shapes } from "./textbook-shapes.mjs";
import { families as text } from "./textbook-text.mjs";
import { families as forms } from "./textbook-forms.mjs";
import { families as hard, unseen } from "./textbook-hard.mjs";
import { families as sums, unseen as unseenSums } from "./textbook-sums.mjs";

const batches = { classic, shapes, forms, text, library, hard, unseen, sums, "unseen-sums": unseenSums };

/** Park and Miller's generator, seeded by text, so that each problem can be made again by itself. */
export function seededRandom(text) {
  const modulus = 2147483647;
  let state = 1;
  const next = () => (state = (state * 48271) % modulus) / modulus;
  for (const character of text) {
    state = (((state ^ (state >>> 11)) + character.codePointAt(0)) % (modulus - 1)) + 1;
    next();
  }
  const between = (low, high) => low + (high - low) * next();
  return {
    between,
    logBetween: (low, high) => low * (high / low) ** next(),
    sign: () => (next() < 0.5 ? 1 : -1),
    normal: () => Math.sqrt(-2 * Math.log(next())) * Math.sin(between(0, 2 * Math.PI)),
  };
}

/** Places from 0 to 1: even, jittered or, where the family asks, evenly spread in their logarithm. */
function placesFor({ from = 0, decades, places }, count, random) {
  const jitter = random.sign() > 0 ? 0.9 : 0;
  if (places) return places(random, count, jitter);
  const even = Array.from({ length: count }, (_, i) => (i + 1 - random.between(0, jitter)) / count);
  return even.map((u) => (decades ? 10 ** (decades * (u - 1)) : from + (1 - from) * u));
}

function shuffled(values, random) {
  const keyed = values.map((value) => [random.between(0, 1), value]);
  return keyed.sort(([a], [b]) => a - b).map(([, value]) => value);
}

/** One random problem of a family. */
export function problemOf(family, random) {
  const { predictors, model } = family;
  const count = Math.round(random.logBetween(family.fewest ?? 30, family.most ?? 500));
  const columns = (predictors ?? ["x"]).map((_, k) => {
    const places = placesFor(family, count, random);
    return k ? shuffled(places, random) : places;
  });
  const points = predictors ? columns[0].map((_, i) => columns.map((column) => column[i])) : columns[0];
  const curve = points.map(family.truth(random, count, columns[0]));
  const xUnits = columns.map(() => random.logBetween(1e-9, 1e9));
  const yUnit = family.density ? 1 / xUnits[0] : random.logBetween(1e-9, 1e9);
  const origin = family.shifts && random.sign() > 0 ? random.logBetween(0.1, 1e5) : 0;
  const noise = random.logBetween(0.001, 0.05) * (Math.max(...curve) - Math.min(...curve));
  const x = columns.map((column, k) => column.map((u) => (origin + u) * xUnits[k]));
  return {
    model: predictors ? { equation: model, independent: predictors } : model,
    x: predictors ? Object.fromEntries(predictors.map((name, k) => [name, x[k]])) : x[0],
    y: curve.map((value) => (value + noise * random.normal()) * yUnit),
    truth: curve.map((value) => value * yUnit),
  };
}

const cpuMilliseconds = () => (process.cpuUsage().user + process.cpuUsage().system) / 1000;

/** The fit's sum of squares over what it must reach (or the error's code), its time, and whether it has a warning. */
function attempt(family, variant, random) {
  const problem = problemOf(family, random);
  let known;
  const plain = () => (known ??= fit(problem.x, problem.y, problem.model));
  try {
    const posed = { ...problem, ...variant(problem, plain, random, { modelOf: equationModel, defineModel }) };
    const { x, y, model, options, counts, truth, reference = truth, slack = 1 + 1e-6 } = posed;
    const squares = (curve) => y.reduce((total, value, i) => total + (counts?.[i] ?? 1) * (value - curve[i]) ** 2, 0);
    const began = cpuMilliseconds();
    const result = fit(x, y, model, options);
    return {
      time: cpuMilliseconds() - began,
      ratio: squares(result.evaluate(x)) / (slack * Math.max(squares(truth), squares(reference))),
      hasStructure: result.warnings.some(({ code }) => code === "residual-structure"),
      warned: result.warnings.some(({ code }) => code !== "unrepresentable"),
    };
  } catch (error) {
    return { time: 0, ratio: error.code ?? error.name, warned: true };
  }
}

function summary(results) {
  const solved = results.filter(({ ratio }) => ratio <= 1);
  const time = results.reduce((total, result) => total + result.time, 0) / results.length;
  return { solved: solved.length, warned: solved.filter(({ warned }) => warned).length, time: time.toFixed(1) };
}

function main() {
  const { values: options, positionals: prefixes } = parseArgs({
    allowPositionals: true,
    options: {
      batch: { type: "string", multiple: true, default: ["classic", "shapes", "forms"] },
      with: { type: "string", default: "plain" },
      seed: { type: "string", default: "1" },
      count: { type: "string", default: "20" },
      "at-least": { type: "string", default: "0" },
      misses: { type: "boolean", default: false },
    },
  });
  const all = [];
  for (const [name, family] of options.batch.flatMap((batch) => Object.entries(batches[batch]))) {
    if (prefixes.length && !prefixes.some((start) => name.startsWith(start))) continue;
    const results = Array.from({ length: Number(options.count) }, (_, index) =>
      attempt(family, variants[options.with], seededRandom(`${name}:${options.seed}:${index}`)),
    );
    all.push(...results);
    const misses = results.flatMap(({ ratio, hasStructure }, index) =>
      ratio <= 1 ? [] : `${index} (${ratio.toPrecision?.(3) ?? ratio}${hasStructure ? ", warned" : ""})`,
    );
    if (options.misses && !misses.length) continue;
    const { solved, warned, time } = summary(results);
    const figures = `${solved}/${results.length} ${time.padStart(6)} ms ${String(warned).padStart(3)} warned`;
    console.log(`${name.padEnd(34)} ${figures}  ${misses.join(" ")}`.trimEnd());
  }
  const { solved, warned, time } = summary(all);
  const percent = (100 * solved) / all.length;
  console.log(
    `Solved ${solved} of ${all.length} (${percent.toFixed(1)}%), ${warned} of them with a warning, at ${time} ms of CPU a fit`,
  );
  const share = (some) => `${some.filter(({ hasStructure }) => hasStructure).length} of ${some.length}`;
  const within = (least, most = Infinity) => share(all.filter(({ ratio }) => ratio > least && ratio <= most));
  console.log(
    `residual-structure: ${within(-1, 1)} solved, ${within(1)} missed. By sse over the true curve's: ` +
      `${within(1, 1.5)} up to 1.5, ${within(1.5, 2)} up to 2, ${within(2)} above`,
  );
  const missed = all.filter(({ ratio }) => ratio > 1);
  console.log(`Any warning: ${missed.filter((result) => result.warned).length} of ${missed.length} missed`);
  if (!(percent >= Number(options["at-least"]))) process.exitCode = 1;
}

if (import.meta.url === pathToFileURL(process.argv[1]).href) main();
