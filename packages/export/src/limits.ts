import { CurvesmithError, type Predictor, type Range } from "@curvesmith/core";
import { type Limit, removableSingularities } from "@curvesmith/equations";
import type { Formula } from "./recipe.js";

function variableRange({ range: [min, max], normalization: by }: Predictor): Range {
  return by ? [(min - by.mean) / by.std, (max - by.mean) / by.std] : [min, max];
}

/**
 * The points, in the model's variables, at which exported code must return a limit in place of the formula's 0/0.
 * A `strict` target has no infinity. Refuses a formula that needs its limit at more than isolated points.
 */
export function limitsOf(
  { tree, values }: Formula,
  predictors: readonly Predictor[],
  strict = false,
): readonly Limit[] {
  const ranges = new Map(predictors.map((predictor) => [predictor.variable, variableRange(predictor)]));
  const { points, region } = removableSingularities(tree, ranges, values, strict);
  if (!region) return points;
  const place = predictors.map(({ name, normalization: by }, k) => {
    const x = by ? region[k] * by.std + by.mean : region[k];
    return `${name} = ${Number(x.toPrecision(6))}`;
  });
  throw new CurvesmithError(
    "unsupported",
    `The formula divides by 0 or overflows in a whole region, as at ${place.join(", ")}. The fit takes the limit there, ` +
      "and exported code could not. Write the equation in a form that avoids this, or export a script.",
  );
}
