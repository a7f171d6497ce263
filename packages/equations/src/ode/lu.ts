/** Gaussian elimination with partial pivoting, in memory that is reused, for the many small systems of one solve. */
export class LuFactor {
  /** The matrix, by rows. The caller fills it, and `factor` overwrites it. */
  readonly matrix: Float64Array;
  private readonly pivots: Int32Array;

  constructor(private readonly size: number) {
    this.matrix = new Float64Array(size * size);
    this.pivots = new Int32Array(size);
  }

  /** A singular matrix gives solutions that are not finite. */
  factor(): void {
    const { matrix: a, size: n, pivots } = this;
    for (let k = 0; k < n; k++) {
      let best = k;
      for (let i = k + 1; i < n; i++) if (Math.abs(a[i * n + k]) > Math.abs(a[best * n + k])) best = i;
      pivots[k] = best;
      for (let j = 0; best !== k && j < n; j++) {
        const kept = a[k * n + j];
        a[k * n + j] = a[best * n + j];
        a[best * n + j] = kept;
      }
      const inverse = (a[k * n + k] = 1 / a[k * n + k]);
      for (let i = k + 1; i < n; i++) {
        if (a[i * n + k] === 0) continue;
        const factor = (a[i * n + k] *= inverse);
        for (let j = k + 1; j < n; j++) a[i * n + j] -= factor * a[k * n + j];
      }
    }
  }

  /** Overwrites the right-hand side with the solution. */
  solve(b: Float64Array): void {
    const { matrix: a, size: n, pivots } = this;
    for (let i = 0; i < n; i++) {
      let sum = b[pivots[i]];
      b[pivots[i]] = b[i];
      for (let j = 0; j < i; j++) sum -= a[i * n + j] * b[j];
      b[i] = sum;
    }
    for (let i = n - 1; i >= 0; i--) {
      let sum = b[i];
      for (let j = i + 1; j < n; j++) sum -= a[i * n + j] * b[j];
      b[i] = sum * a[i * n + i];
    }
  }
}
