// Says where an export cannot give the curve.
import { CurvesmithError, type Predictor, type Range } from "@curvesmith/core";
import { digitsOfValue } from "@curvesmith/fit";
import { type Interval, roundOutward } from "./grid.js";
import { type GuardedFormula, isPractical } from "./guards.js";

/** More intervals than this are told as one, from the first to the last. */
const mostListed = 4;

/** An interval of a variable, in the terms of its predictor, and rounded outward. */
function intervalText(range: Range, name: string, { range: [min, max], normalization: by }: Predictor): string {
  const [low, high] = ([-1, 1] as const).map((side, k) => {
    const x = by ? range[k] * by.std + by.mean : range[k];
    const digits = digitsOfValue(x, min, max);
    return (range[0] === range[1] ? x : roundOutward(x, side, digits)).toString().replace("e+", "e");
  });
  if (low === high) return `${name} = ${low}`;
  if (range[0] === -Infinity) return range[1] === Infinity ? `any ${name}` : `${name} <= ${high}`;
  return range[1] === Infinity ? `${name} >= ${low}` : `${low} <= ${name} <= ${high}`;
}

/** Ranges in ascending order, with those that overlap made one. */
function merged(ranges: readonly Range[]): Range[] {
  const result: Range[] = [];
  for (const [low, high] of ranges.toSorted((a, b) => a[0] - b[0] || 0)) {
    const last = result.at(-1);
    if (last && low <= last[1]) result[result.length - 1] = [last[0], Math.max(high, last[1])];
    else result.push([low, high]);
  }
  return result;
}

/** The gaps as conditions on the predictors, which are called by `names`. */
export function gapsText(
  gaps: readonly Interval[],
  predictors: readonly Predictor[],
  names: readonly string[],
): string {
  const texts = predictors.flatMap((predictor, k) => {
    const own = merged(gaps.filter(({ variable }) => variable === k).map(({ range }) => range));
    const listed: Range[] = own.length > mostListed ? [[own[0][0], own.at(-1)![1]]] : own;
    return listed.map((range) => intervalText(range, names[k], predictor));
  });
  return texts.join(" or ");
}

/** Refuses a formula that the target cannot compute within the range of the data, or along a line of a surface. */
export function checkGaps({ gaps, ranges }: GuardedFormula, predictors: readonly Predictor[]): void {
  const inData = gaps.filter(({ variable, range: [low, high] }) => {
    const data = ranges[variable];
    if (!isPractical([low, high])) return false;
    return data ? low <= data[1] && data[0] <= high : low === high && ranges.length > 1;
  });
  if (!inData.length) return;
  const names = predictors.map(({ name }) => name);
  throw new CurvesmithError(
    "unsupported",
    `A part of the formula overflows or is undefined for ${gapsText(inData, predictors, names)}. The fit has a value ` +
      "there, and the export would not. Write the equation in a form that avoids this, or export a script.",
  );
}
