import { CurvesmithError } from "../errors.js";
import { mention, phrase } from "../problems/phrase.js";

/** Each count of successes over its trials. `used` lists the rows to check, unless that is all. */
export function sharesOf(successes: Float64Array, trials: Float64Array, used: Uint32Array | undefined): Float64Array {
  let [most, mostTrials, hasFraction] = [0, 0, false];
  for (const row of used ?? successes.keys()) {
    const count = successes[row];
    if (count < 0 || count > trials[row]) {
      throw new CurvesmithError(
        "bad-data",
        phrase`${mention.cell("y", row)} is ${count}, and must count from 0 to its ${trials[row]} ${mention.option("trials")}.`,
      );
    }
    most = Math.max(most, count);
    mostTrials = Math.max(mostTrials, trials[row]);
    hasFraction ||= !Number.isInteger(count);
  }
  if (hasFraction && most <= 1 && mostTrials > 1) {
    throw new CurvesmithError(
      "bad-data",
      phrase`y holds shares, and must count the successes. Multiply it by ${mention.option("trials")}.`,
    );
  }
  return successes.map((count, row) => count / trials[row]);
}
