import { deviation, group, mean } from "d3-array";
import type { PointsMark } from "../scene.js";

/** What the legend says of the bars. */
export const meansLabel = { sd: "Mean ± SD", sem: "Mean ± SEM" } as const;

/** A point for each distinct x, at the mean of its rows. A single row has no bar. */
export function meanMarks({ x, y, style, only }: PointsMark, bars: keyof typeof meansLabel): PointsMark {
  const rows = [...y.keys()].filter((i) => Number.isFinite(x[i] + y[i]) && (!only || only.mask[i] === only.value));
  const replicates = [...group(rows, (i) => x[i]).values()];
  const spread = (some: number[]) =>
    (deviation(some, (i) => y[i]) ?? NaN) / (bars === "sem" ? Math.sqrt(some.length) : 1);
  return {
    kind: "points",
    style,
    x: Float64Array.from(replicates, ([i]) => x[i]),
    y: Float64Array.from(replicates, (some) => mean(some, (i) => y[i])!),
    yError: Float64Array.from(replicates, spread),
  };
}
