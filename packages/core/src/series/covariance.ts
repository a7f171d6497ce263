import { badOption } from "../check-options.js";
import { CurvesmithError } from "../errors.js";
import { limits } from "../limits.js";
import { mention, phrase } from "../problems/phrase.js";
import { describeValue, isList } from "./describe.js";

/** The standard deviation of each row, from the diagonal of `yCovariance`. */
export function deviationsOf(covariance: unknown, rows: number): Float64Array {
  const option = mention.option("yCovariance");
  if (rows > limits.correlatedRows) {
    throw new CurvesmithError(
      "too-large",
      phrase`${option} takes at most ${limits.correlatedRows} rows, and y has ${rows}. Bin the data.`,
    );
  }
  const lists = isList(covariance) ? Array.from(covariance) : [];
  if (!lists.length || !lists.every(isList)) throw badOption(phrase`${option} must be a list of rows of numbers.`);
  if (lists.length !== rows || lists.some(({ length }) => length !== rows)) {
    throw new CurvesmithError(
      "length-mismatch",
      phrase`${option} must be ${rows} by ${rows}, since y has ${rows} values.`,
    );
  }
  return Float64Array.from(lists, (list, row) => {
    const variance = list[row];
    if (typeof variance === "number" && variance > 1e-300 && variance < 1e300) return Math.sqrt(variance);
    throw badOption(
      phrase`${option} gives ${mention.rows([row], 1)} the variance ${describeValue(variance)}, which must be above 0.`,
    );
  });
}
