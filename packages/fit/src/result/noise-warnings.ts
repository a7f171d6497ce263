import { createProblem, mention, phrase, type Warning } from "@curvesmith/core";
import { chiSquareCdf } from "@curvesmith/stats";
import { curveAt } from "../problem/problem.js";
import type { Task } from "../problem/task.js";
import { formatDigits } from "./format.js";
import type { FitRecord, Sample } from "./record.js";
import { unscaledVariances } from "./uncertainty.js";

/**
 * Counts are overdispersed if Pearson's χ² and the deviance are both this unlikely, and this many times dfe. Either alone
 * is far from χ² on sparse counts. At that ratio a 95% interval covers 89%.
 */
const overdispersion = { significance: 1e-3, leastRatio: 1.5 };
/** An edge holds the curve if the rows whose V is under this share of its first value have this leverage together. */
const onEdge = { leastLeverage: 0.9, varianceShare: 1e-6 };

function overdispersed({ noise, estimate, numobs, scale }: FitRecord): Warning[] {
  const dfe = numobs - scale.numparam;
  const misfit = Math.min(estimate.sse, Math.max(estimate.cost, estimate.sse / 2));
  const isClear = misfit > overdispersion.leastRatio * dfe && estimate.cost > dfe;
  if (!noise.isScaleKnown || !isClear || !(chiSquareCdf(misfit, dfe, "upper") < overdispersion.significance)) return [];
  const times = formatDigits(Math.sqrt(estimate.sse / dfe), 2);
  const isBounded = noise.varianceFunction!.range[1] < Infinity;
  const remedy = isBounded
    ? "the trials are not independent"
    : "y is not raw counts: a power of 1 as the noise estimates the scale";
  return [
    createProblem(
      "overdispersed",
      `The counts scatter ${times} times as much as ${noise.name} noise allows, so the bounds are too narrow. Either the model misses part of the shape, or ${remedy}.`,
    ),
  ];
}

function heldByEdge(record: FitRecord, { rows, noise }: Task, sample: Sample): Warning[] {
  const { map, working } = record.estimate;
  const varianceFunction = noise.varianceFunction!;
  if (!varianceFunction.range.some((edge) => rows.y.includes(edge))) return [];
  const curve = curveAt(map.functions, rows, working);
  if (!varianceFunction.isNearEdge(rows.y, curve)) return [];
  const usual = varianceFunction.initialMean(rows);
  varianceFunction.variance(usual, usual);
  varianceFunction.variance(curve, curve);
  const weights = sample.rows.weights!;
  const leverage = unscaledVariances(record, rows.x).map((value, i) =>
    curve[i] < onEdge.varianceShare * usual[i] ? value * weights[i] : 0,
  );
  if (!(leverage.reduce((sum, value) => sum + value) > onEdge.leastLeverage)) return [];
  const at = leverage.reduce((most, value, i) => (value > leverage[most] ? i : most), 0);
  return [
    createProblem(
      "at-bound",
      phrase`The curve ended at ${rows.y[at]} at ${mention.rows([sample.series.indices?.[at] ?? at], 1)}, the limit of ${noise.name} noise. Asymptotic and bootstrap bounds take it as fixed there, and are too narrow. Use profile intervals, or fix the background.`,
    ),
  ];
}

/** The reasons not to trust a fit whose variance follows the curve. `sample` has the working weights. */
export function noiseWarnings(record: FitRecord, task: Task, sample: Sample): Warning[] {
  return task.noise.varianceFunction ? [...overdispersed(record), ...heldByEdge(record, task, sample)] : [];
}
