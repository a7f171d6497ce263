import { badOption, countOfDate, describeValue, isList, mention, phrase, type Predictor } from "@curvesmith/core";
import type { CurvePoint } from "../problem/constraint.js";
import { normalized } from "./sample.js";

/** A day, or a time in UTC, as a saved fit and a project hold it. */
const isoDate = /^\d{4}-\d\d-\d\d(?:T[\d:.]+Z)?$/;

/** Reads and checks `constraintPoints`, and gives them in the solver's x. */
export function readConstraintPoints(
  points: readonly unknown[] | undefined,
  predictors: readonly Predictor[],
): CurvePoint[] | undefined {
  if (!points?.length) return undefined;
  return points.map((point, i) => {
    const values = (isList(point) ? Array.from(point) : []).map((value, k) => {
      const time = predictors[k]?.time;
      const isDate = value instanceof Date || (typeof value === "string" && isoDate.test(value));
      return time && isDate ? countOfDate(new Date(value).getTime(), time) : value;
    });
    if (values.length !== predictors.length + 1 || !values.every((value): value is number => Number.isFinite(value))) {
      const shape = [...predictors.map(({ name }) => name), "y"].join(", ");
      throw badOption(
        phrase`Point ${i + 1} of ${mention.option("constraintPoints")} is ${isList(point) ? `[${Array.from(point, describeValue).slice(0, 9).join(", ")}]` : describeValue(point)}. Give each as [${shape}], in finite numbers.`,
      );
    }
    const x = predictors.map(({ normalization }, k) => normalized(Float64Array.of(values[k]), normalization));
    return { x, y: values[predictors.length] };
  });
}
