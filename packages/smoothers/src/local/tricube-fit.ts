import { powerSums } from "./power-sums.js";
import { runningSums } from "./running-sums.js";

/** The most that rounding in the sums may be magnified. Empirical: errors stay near or below 1e-10 of y's spread. */
const greatestMagnification = 1.5e5;
/** How much the sum of w t^10 counts in that rounding, beside the sum of w. Empirical. */
const highPowerRounding = 20;

const sums = powerSums;
const running = runningSums;
const { total, signed, withY } = sums;
/** The sums of the powers of t, with the tricube weight, laid out as the running sums are. */
const weighed = /* @__PURE__ */ new Float64Array(withY + 3);

/**
 * Fits a line or a parabola with tricube weights from the running sums, in constant time. It writes the value at the
 * window's centre and its variance at index `i`, and says whether the sums held enough digits for them.
 */
export function fitFromSums(degree: 1 | 2, i: number, out: Float64Array, variances?: Float64Array): boolean {
  weigh(degree);

  // Gram-Schmidt on 1, t and t^2. Each `pivot` is a squared norm, and each `own` that polynomial at the centre.
  const at = (running.centre - sums.origin) * sums.scale;
  const inverse = 1 / weighed[0];
  const mean = weighed[1] * inverse;
  const pivot1 = weighed[2] - mean * weighed[1];
  const inverse1 = 1 / pivot1;
  const right1 = weighed[withY + 1] - mean * weighed[withY];
  const own1 = at - mean;
  let value = weighed[withY] * inverse + own1 * right1 * inverse1;
  let variance = inverse + own1 * own1 * inverse1;
  let least = Math.min(weighed[0], pivot1);
  if (degree === 2) {
    const meanSquare = weighed[2] * inverse;
    const overlap = weighed[3] - mean * weighed[2];
    const along = overlap * inverse1;
    const pivot2 = weighed[4] - meanSquare * weighed[2] - along * overlap;
    const own2 = at * at - meanSquare - along * own1;
    const gain = own2 / pivot2;
    value += gain * (weighed[withY + 2] - meanSquare * weighed[withY] - along * right1);
    variance += gain * own2;
    least = Math.min(least, pivot2);
  }
  out[i] = sums.base + value;
  if (variances) variances[i] = variance;
  const rounded = sums.weightSeen + highPowerRounding * running.reachSeen;
  const allowed = greatestMagnification * least;
  return least > 0 && rounded * rounded * sums.weightSeen * variance < allowed * allowed;
}

/**
 * With u = b t - a the distance in radii, the weight is (1 - |u|^3)^3 = (1 + 3 u^6) - sign(u) (3 u^3 + u^9). The e and
 * o are the coefficients in t of those even and odd parts.
 */
function weigh(degree: number): void {
  const { centre, radius } = running;
  const { origin, scale } = sums;
  const a = (centre - origin) / radius;
  const b = 1 / (radius * scale);
  const a2 = a * a;
  const a3 = a2 * a;
  const a6 = a3 * a3;
  const b2 = b * b;
  const b3 = b2 * b;
  const b6 = b3 * b3;
  const e0 = 1 + 3 * a6;
  const e1 = -18 * a3 * a2 * b;
  const e2 = 45 * a3 * a * b2;
  const e3 = -60 * a3 * b3;
  const e4 = 45 * a2 * b3 * b;
  const e5 = -18 * a * b3 * b2;
  const e6 = 3 * b6;
  const o0 = -(3 + a6) * a3;
  const o1 = 9 * (1 + a6) * a2 * b;
  const o2 = -(9 + 36 * a6) * a * b2;
  const o3 = (3 + 84 * a6) * b3;
  const o4 = -126 * a3 * a2 * b3 * b;
  const o5 = 126 * a3 * a * b3 * b2;
  const o6 = -84 * a3 * b6;
  const o7 = 36 * a2 * b6 * b;
  const o8 = -9 * a * b6 * b2;
  const o9 = b6 * b3;

  for (let j = 0; j <= withY + degree; j = j === 2 * degree ? withY : j + 1) {
    // prettier-ignore
    weighed[j] =
      e0 * total[j] - o0 * signed[j] + (e1 * total[j + 1] - o1 * signed[j + 1]) +
      (e2 * total[j + 2] - o2 * signed[j + 2] + (e3 * total[j + 3] - o3 * signed[j + 3])) +
      (e4 * total[j + 4] - o4 * signed[j + 4] + (e5 * total[j + 5] - o5 * signed[j + 5])) +
      (e6 * total[j + 6] - o6 * signed[j + 6] - (o7 * signed[j + 7] + o8 * signed[j + 8] + o9 * signed[j + 9]));
  }
}
