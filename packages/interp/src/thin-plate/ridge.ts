// The system (B + μ I) a = z, for a symmetric B that has no negative eigenvalue. Its residual is μ a, and has
// μ trace((B + μ I)⁻¹) degrees of freedom. Once B is tridiagonal, both take linear time for each μ that is tried
// (Gu, Bates, Chen and Wahba, SIAM J. Matrix Anal. 10, 1989). Matrices are stored row by row.
import { leastScoring } from "../smoothing/least-score.js";
import { makeReflector, reflect, reflectBothSides } from "./reflectors.js";

/** μ is sought between these multiples of the trace of B: from about its rounding, to where the fit is a plane. */
const decades = { least: -14, greatest: 4, step: 0.25 };

/** The residual at one μ: its sum of squares, and its degrees of freedom. */
interface RidgeResidual {
  readonly squares: number;
  readonly df: number;
}

/** The residual as a function of μ, and the μ that minimises a score of it. */
export function ridgePath(b: Float64Array, given: Float64Array) {
  const size = given.length;
  const [matrix, z] = [b.slice(), given.slice()];
  const beside = new Float64Array(size);
  for (let k = 0; k + 1 < size; k++) {
    const w = matrix.subarray(k * size + k + 1, (k + 1) * size);
    beside[k] = makeReflector(w);
    reflectBothSides(w, matrix, size);
    reflect(w, z);
  }
  const diagonal = z.map((_, k) => matrix[k * (size + 1)]);
  const trace = diagonal.reduce((sum, entry) => sum + entry, 0) || 1;
  const [pivots, a] = [new Float64Array(size), new Float64Array(size)];

  function residual(mu: number): RidgeResidual {
    for (let k = 0; k < size; k++) {
      const factor = k && beside[k - 1] / pivots[k - 1];
      pivots[k] = diagonal[k] + mu - (k && factor * beside[k - 1]);
      a[k] = z[k] - (k && factor * a[k - 1]);
    }
    let [squares, df, later, inverse] = [0, 0, 0, 0];
    for (let k = size - 1; k >= 0; k--) {
      later = (a[k] - beside[k] * later) / pivots[k];
      inverse = 1 / pivots[k] + (beside[k] / pivots[k]) ** 2 * inverse;
      squares += (mu * later) ** 2;
      df += mu * inverse;
    }
    return { squares, df };
  }

  function best(score: (mu: number) => number): number {
    const { least, greatest, step } = decades;
    const muAt = (power: number) => trace * 10 ** -power;
    const scoreAt = (power: number) => score(muAt(power));
    const powers = Array.from({ length: (greatest - least) / step + 1 }, (_, k) => k * step - greatest);
    return muAt(
      leastScoring(
        scoreAt,
        powers.map((power) => ({ power, score: scoreAt(power) })),
      ),
    );
  }

  return { residual, best, least: trace * 10 ** decades.least };
}
