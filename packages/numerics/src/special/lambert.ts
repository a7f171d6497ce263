import { horner } from "./horner.js";

/** W about its branch point, in p = √(2(ex + 1)) (Corless and others, Adv. Comput. Math. 5, 1996, equation 4.22). */
const aboutBranch = [-1963 / 204120, 680863 / 43545600, -221 / 8505, 769 / 17280, -43 / 540, 11 / 72, -1 / 3, 1, -1];
/** 1/e is the double `Math.exp(-1)` plus this. */
const restOfInverseE = -1.2428753672788363e-17;

/** W(exp(u)) for u ≥ 1, where exp(u) may overflow: Newton's method on w + log w = u. */
export function lambertWOfExp(u: number): number {
  if (u === Infinity) return u;
  let w = u - Math.log(u) * (1 - 1 / u);
  for (let k = 0; k < 4; k++) w += (u - w - Math.log(w)) / (1 + 1 / w);
  return w;
}

/** The principal branch of Lambert's W, the w ≥ -1 for which w exp(w) = x. It is `NaN` below -1/e. */
export function lambertW(x: number): number {
  if (x > Math.E) return lambertWOfExp(Math.log(x));
  if (x === -Math.exp(-1)) return -1;
  const p = Math.sqrt(2 * Math.E * (x + Math.exp(-1) + restOfInverseE));
  let w = x < -0.2 ? horner(aboutBranch, p) : Math.log1p(x);
  // Halley's method, except so near the branch point that the series is the more exact.
  for (let k = 0; k < 3 && p > 0.03; k++) {
    const gap = w - x * Math.exp(-w);
    w -= gap / (w + 1 - ((w + 2) * gap) / (2 * w + 2));
  }
  return w;
}
