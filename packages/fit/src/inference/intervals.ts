import { type ConfintOptions, CurvesmithError } from "@curvesmith/core";
import { intervalFactor } from "@curvesmith/stats";
import { boundsOf } from "../problem/parameter-map.js";
import type { Task } from "../problem/task.js";
import type { FitRecord } from "../result/record.js";
import { tryEstimate } from "../solve/refit.js";
import { bootstrapIntervals } from "./bootstrap.js";
import { profileIntervals } from "./profile.js";

/** Profile or bootstrap intervals, in the order of the coefficients. */
export function refittedIntervals(
  task: Task,
  { estimate: given, scale }: FitRecord,
  leverage: Float64Array,
  level: number,
  { method, seed, samples }: ConfintOptions,
): [number, number][] {
  if (given.isGlobal) {
    throw new CurvesmithError("unsupported", `A global fit has no ${method} intervals. Use the asymptotic ones.`);
  }
  const estimate = given.map.isSaved ? (tryEstimate(task) ?? given) : given;
  const profile = () => profileIntervals(task, estimate, scale.variance, intervalFactor(level, scale.dfe));
  function bootstrap(): [number, number][] {
    const intervals = bootstrapIntervals(task, estimate, leverage, level, seed ?? 1, samples ?? 2000);
    // Refits stay where a coefficient has run off to, so they cannot tell which side is open. The profile can.
    const profiled = estimate.undetermined.length ? profile() : [];
    for (const j of estimate.undetermined) intervals[j] = profiled[j];
    return intervals;
  }
  const hasOverflowed = (j: number) => Math.abs(estimate.coefficients[j]) === Infinity;
  return (method === "profile" ? profile() : bootstrap()).map((interval, j) =>
    hasOverflowed(j) ? boundsOf(task, j) : interval,
  );
}
