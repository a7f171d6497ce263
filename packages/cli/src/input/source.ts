import type { FitSource } from "@curvesmith/toolbox";
import { CommandError } from "../errors.js";

const isName = (value: unknown) => typeof value === "string" || typeof value === "number";
const isObject = (value: unknown) => typeof value === "object" && value !== null && !Array.isArray(value);
const isSpread = (value: unknown) => isName(value) || typeof (value as { all?: unknown } | null)?.all === "number";

const checks: Record<keyof FitSource, (value: unknown) => boolean> = {
  read: (value) => isObject(value) && Array.isArray((value as { missing?: unknown }).missing ?? []),
  x: (value) => Array.isArray(value) && value.every(isName),
  xScales: (value) =>
    Array.isArray(value) && value.every((scale) => isObject(scale) && typeof (scale.unit ?? "") === "string"),
  y: isName,
  weights: isName,
  sigma: isSpread,
  sigmaX: isSpread,
  transformY: (value) => typeof value === "string",
  yRange: (value) => Array.isArray(value) && value.length === 2 && value.every(Number.isFinite),
  smooth: isObject,
};

/** What `fit --save` noted about the columns. A fit that the library saved has none. */
export function sourceOf(saved: Record<string, unknown>): FitSource {
  const source: Record<string, unknown> = Object(saved.source);
  const broken = Object.entries(checks).find(([key, check]) => source[key] !== undefined && !check(source[key]));
  if (!broken) return source;
  throw new CommandError(`The saved fit is damaged at source.${broken[0]}. Fit the data again.`, "bad-file", 1);
}
