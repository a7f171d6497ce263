#!/usr/bin/env node
// Counts how often each 95% interval holds the truth, in seeded data sets. It fails unless every pointwise interval does
// so 93 to 97% of the time, and the simultaneous band at least 93%, LAR fits apart.
// --only keeps the studies whose name holds that text.
//
//   node bench/coverage.mjs [--module FILE] [--seed N] [--count N] [--only TEXT]
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { randomFrom } from "./random.mjs";

const { values: options } = parseArgs({
  options: {
    module: { type: "string", default: "packages/toolbox/dist/index.js" },
    seed: { type: "string", default: "1" },
    only: { type: "string", default: "" },
    count: { type: "string", default: "2000" },
  },
});
const { fit, fitGlobal, smooth } = await import(pathToFileURL(resolve(options.module)).href);

const x = Array.from({ length: 20 }, (_, i) => i / 2);
const dense = Array.from({ length: 96 }, (_, i) => i / 10);
const noise = 0.1;
const cases = [
  { model: "poly1", truth: { p1: 0.4, p2: 1 }, curve: (t) => 0.4 * t + 1, derived: ({ p1, p2 }) => -p2 / p1 },
  {
    model: "a*exp(-x/tau) + c",
    truth: { a: 5, c: 1, tau: 2.5 },
    curve: (t) => 5 * Math.exp(-t / 2.5) + 1,
    derived: ({ tau }) => tau * Math.LN2,
  },
  { model: "michaelis", truth: { vmax: 4, km: 2 }, curve: (t) => (4 * t) / (2 + t), derived: (p) => p.vmax / p.km },
];

const holds = ({ lower, upper }, truth) => lower <= truth && truth <= upper;

const at = 2.2;

function coefficientHits(result, truth, settings) {
  return Object.fromEntries(
    Object.entries(result.confint(0.95, settings)).map(([name, [lower, upper]]) => [
      `confint ${name}, ${settings.method}`,
      holds({ lower, upper }, truth[name]),
    ]),
  );
}

function bandHits(result, curve, measure, place = at) {
  return {
    [`predint at ${place}, functional`]: holds(result.predint(place, { interval: "functional" }), curve(place)),
    [`predint at ${place}, observation`]: holds(result.predint(place), measure(place)),
  };
}

/** For one data set of constant variance, whether each kind of interval holds the truth. */
function plain({ model, truth, curve, derived }, random) {
  const measure = (t) => curve(t) + noise * random.normal();
  const result = fit(x, x.map(measure), model);
  const hits = {
    ...coefficientHits(result, truth, { method: "asymptotic" }),
    ...coefficientHits(result, truth, { method: "profile" }),
  };
  hits.derived = holds(result.derived(derived), derived(truth));
  hits["solve, functional"] = result.solve(curve(at)).some((root) => holds(root, at));
  hits["solve, observation"] = result.solve(measure(at), { interval: "observation" }).some((root) => holds(root, at));
  Object.assign(hits, bandHits(result, curve, measure));
  const { lower, upper } = result.predint(dense, { interval: "functional", simultaneous: true });
  hits["simultaneous band"] = dense.every((t, i) => holds({ lower: lower[i], upper: upper[i] }, curve(t)));
  return hits;
}

/** Noise that grows tenfold along x, with weights in arbitrary units. */
function weighted({ model, curve }, random) {
  const deviation = (t) => noise * (0.2 + t / 5);
  const measure = (t) => curve(t) + deviation(t) * random.normal();
  const result = fit(x, x.map(measure), model, { weights: x.map((t) => 1000 / deviation(t) ** 2) });
  return { ...bandHits(result, curve, measure, 0.7), ...bandHits(result, curve, measure, 9.2) };
}

/** One row, anywhere but at an end, is off by a thousand times the noise. */
const withOutlier =
  (robust) =>
  ({ model, truth, curve }, random) => {
    const measure = (t) => curve(t) + noise * random.normal();
    const y = dense.map(measure);
    y[1 + Math.floor(random.between(0, y.length - 2))] += 1000 * noise;
    const result = fit(dense, y, model, { robust });
    return { ...coefficientHits(result, truth, { method: "asymptotic" }), ...bandHits(result, curve, measure) };
  };

const smoothed =
  (method, span) =>
  ({ model, truth, curve }, random) => {
    const measure = (t) => curve(t) + noise * random.normal();
    const rawY = dense.map(measure);
    const result = fit(dense, smooth(rawY, { x: dense, method, span }), model, { rawY });
    return { ...coefficientHits(result, truth, { method: "asymptotic" }), ...bandHits(result, curve, measure) };
  };

/** With 399 resamples, a tail of 2.5% is a whole number of them, and the study takes a fifth of the time. */
function bootstrap({ model, truth, curve }, random) {
  const few = [0.5, 1, 2, 3, 4.5, 6, 7.5, 9.5];
  const result = fit(
    few,
    few.map((t) => curve(t) + noise * random.normal()),
    model,
  );
  return coefficientHits(result, truth, {
    method: "bootstrap",
    samples: 399,
    seed: Math.floor(random.between(0, 2 ** 31)),
  });
}

/** A study of the asymptotic and profile intervals, and the curve's band, under one noise. `draw` measures a whole curve. */
const underNoise =
  (rows, options, draw) =>
  ({ model, truth, curve }, random) => {
    const result = fit(rows, draw(rows.map(curve), random), model, options);
    return {
      ...coefficientHits(result, truth, { method: "asymptotic" }),
      ...coefficientHits(result, truth, { method: "profile" }),
      [`predint at ${at}, functional`]: holds(result.predint(at, { interval: "functional" }), curve(at)),
    };
  };

const counts = (means, random) => means.map(random.poisson);
const scattered = (size, power) => (means, random) =>
  means.map((mean) => mean + size * mean ** (power / 2) * random.normal());
const bins = Array.from({ length: 400 }, (_, i) => i / 20);
const decay = (a1, tau1, c) => ({
  model: "decay1",
  truth: { a1, tau1, c },
  curve: (t) => a1 * Math.exp(-t / tau1) + c,
});
const sparse = [
  decay(4, 2.5, 0.3),
  { model: "exp1", truth: { a: 3, b: -0.4 }, curve: (t) => 3 * Math.exp(-0.4 * t) },
  { model: "gauss1", truth: { a1: 3, b1: 3, c1: 1 }, curve: (t) => 3 * Math.exp(-((t - 3) ** 2)) },
];
const logit = {
  model: "1/(1 + exp(-b*(x - c)))",
  truth: { b: 0.9, c: 4 },
  curve: (t) => 1 / (1 + Math.exp(-0.9 * (t - 4))),
};

/** Each error is this share of the one before, and a new part. */
const correlation = 0.7;
const yCovariance = x.map((_, i) => x.map((__, j) => noise ** 2 * correlation ** Math.abs(i - j)));
function correlated(means, random) {
  let error = random.normal();
  return means.map(
    (mean) => mean + noise * (error = correlation * error + Math.sqrt(1 - correlation ** 2) * random.normal()),
  );
}

/** Two series that share a lifetime, one ten times as noisy as the other. */
function unequalSeries({ model, truth, curve }, random) {
  const series = [0.3, 3].map((size) => ({ x, y: x.map((t) => curve(t) + size * noise * random.normal()) }));
  const { fits } = fitGlobal(series, model, { shared: ["tau1"] });
  const hits = fits.flatMap((one, k) =>
    Object.entries(one.confint()).map(([name, [lower, upper]]) => [
      `confint ${name}, series ${k}`,
      holds({ lower, upper }, truth[name]),
    ]),
  );
  return Object.fromEntries(hits);
}

/** The studies that have problems of their own. */
const noiseStudies = {
  "noise: 96 Poisson counts": [underNoise(dense, { noise: "poisson" }, counts), [decay(50, 2, 3)]],
  "noise: 400 bins of under one count": [underNoise(bins, { noise: "poisson" }, counts), sparse],
  "noise: 20 rows of 15 binomial trials": [
    underNoise(x, { noise: "binomial", trials: 15 }, (shares, random) =>
      shares.map((share) => random.binomial(15, share)),
    ),
    [logit],
  ],
  "noise: 20 rows, relative": [underNoise(x, { noise: "relative" }, scattered(0.1, 2)), [decay(100, 1.5, 1)]],
  "noise: 20 rows, power 1": [underNoise(x, { noise: { power: 1 } }, scattered(0.2, 1)), [decay(100, 1.5, 1)]],
  "noise: 20 correlated rows": [underNoise(x, { yCovariance }, correlated), [decay(5, 2.5, 1)]],
  "noise: two series of unequal scatter": [unequalSeries, [decay(5, 2.5, 1)]],
};

const studies = {
  "20 rows": plain,
  "20 weighted rows": weighted,
  "96 rows with an outlier, bisquare": withOutlier("bisquare"),
  "96 rows with an outlier, lar": withOutlier("lar"),
  "96 rows smoothed by moving, span 5": smoothed("moving", 5),
  "96 rows smoothed by loess, span 15": smoothed("loess", 15),
  "8 rows, bootstrap": bootstrap,
};

/** LAR takes the statistics of the bisquare, which is more efficient, so its intervals run short. They are only shown. */
const isJudged = (study) => !study.endsWith("lar");

const count = Number(options.count);
for (const [study, entry] of Object.entries({ ...studies, ...noiseStudies })) {
  if (!study.includes(options.only)) continue;
  const [trial, problems = cases] = [entry].flat();
  const random = randomFrom(Number(options.seed));
  for (const problem of problems) {
    const totals = new Map();
    for (let k = 0; k < count; k++) {
      for (const [name, hit] of Object.entries(trial(problem, random))) totals.set(name, (totals.get(name) ?? 0) + hit);
    }
    console.log(`${problem.model}: ${study}`);
    for (const [name, total] of totals) {
      const percent = (100 * total) / count;
      const passes = percent >= 93 && (percent <= 97 || name === "simultaneous band");
      console.log(`  ${name.padEnd(30)}${percent.toFixed(1)}%${passes ? "" : isJudged(study) ? "  FAIL" : "  short"}`);
      if (!passes && isJudged(study)) process.exitCode = 1;
    }
  }
}
