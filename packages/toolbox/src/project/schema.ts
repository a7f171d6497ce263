import type { ModelSpec } from "@curvesmith/core";
import { isRecord } from "@curvesmith/core/internal";
import * as v from "valibot";

const isoDate = /^[+-]?\d{4,6}-\d\d-\d\d(T\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d))?$/;

/** Milliseconds since 1970, or `NaN`. A time needs its zone, so that a file means the same everywhere. */
export function parseDate(text: string): number {
  return isoDate.test(text) ? Date.parse(text) : NaN;
}

/** The shape of versions 1 and 2. The cells of columns are checked as they are converted, and options by `fit`. */
export function projectSchema() {
  const optional = v.optional;
  const name = v.pipe(v.string(), v.nonEmpty());
  const number = v.pipe(v.number(), v.finite());
  const flag = optional(v.boolean());
  const date = v.custom<string>(
    (value) => typeof value === "string" && !Number.isNaN(parseDate(value)),
    "an ISO 8601 date",
  );
  const x = v.nullable(v.union([number, date], "a number, an ISO 8601 date or null"));
  const xLimits = optional(v.strictTuple([x, x]));
  const yLimits = optional(v.strictTuple([v.nullable(number), v.nullable(number)]));

  const style = optional(
    v.strictObject({
      hidden: flag,
      color: optional(v.pipe(v.string(), v.regex(/^#[\da-f]{6}$/i, "a colour such as #0072b2"))),
      line: optional(v.picklist(["solid", "dashed", "dotted", "dashdot", "none"])),
      marker: optional(v.picklist(["circle", "square", "diamond", "triangle", "cross", "plus", "dot", "none"])),
    }),
  );
  const bounds = {
    band: optional(v.picklist(["observation", "functional", "none"])),
    simultaneous: flag,
    level: optional(v.pipe(number, v.gtValue(0), v.ltValue(1))),
  };

  const names = optional(v.union([v.string(), v.array(v.string())]));
  const variables = {
    independent: names,
    dependent: optional(v.string()),
    coefficients: optional(v.array(v.string())),
    problem: names,
  };
  const modelWords = 'a name, an equation, or an object with "equation", "terms" or "sum"';
  const term = v.union(
    [
      v.string(),
      v.strictObject({ equation: v.string(), ...variables }),
      v.strictObject({ terms: v.array(v.string()), ...variables }),
    ],
    modelWords,
  );
  const model: v.GenericSchema<ModelSpec> = v.union([term, v.strictObject({ sum: v.array(term) })], modelWords);

  const column = v.strictObject({
    name,
    unit: optional(v.string()),
    kind: optional(v.picklist(["number", "date"]), "number"),
    values: v.custom<ArrayLike<unknown>>((value) => Array.isArray(value) || value instanceof Float64Array, "a list"),
  });
  const indices = v.array(v.pipe(v.number(), v.integer("a whole number"), v.minValue(0)));
  const list = <const Entries extends v.ObjectEntries>(entries: Entries) =>
    optional(v.array(v.strictObject({ name, ...entries })), []);

  return v.strictObject({
    data: list({
      columns: v.array(column),
      x: optional(name),
      y: name,
      weights: optional(name),
      sigma: optional(name),
      style,
    }),
    smoothed: list({
      source: name,
      method: optional(name),
      span: optional(v.union([number, v.literal("auto")], 'a number or "auto"')),
      degree: optional(number),
      style,
    }),
    rules: list({
      indices: optional(indices), // Version 1 only
      picked: optional(v.array(v.strictObject({ data: name, indices }))),
      domain: xLimits,
      range: yLimits,
    }),
    equations: list({ model }),
    fits: list({
      data: name,
      model,
      rule: optional(name),
      // Not v.record, which would pass over a coefficient named "constructor".
      options: optional(v.custom<Record<string, unknown>>(isRecord, "an object")),
      style,
    }),
    figure: optional(
      v.strictObject({
        title: optional(v.string()),
        xLimits,
        yLimits,
        logX: flag,
        logY: flag,
        legend: flag,
        grid: flag,
        residuals: optional(v.picklist(["plain", "standardized", "none"])),
        residualStyle: optional(v.picklist(["points", "line"])),
        ...bounds,
      }),
      {},
    ),
    analysis: optional(
      v.strictObject({
        fit: name,
        at: optional(v.string()),
        derivative: flag,
        secondDerivative: flag,
        integral: flag,
        solve: optional(v.array(number)),
        derived: optional(v.array(v.string())),
        ...bounds,
      }),
    ),
  });
}
