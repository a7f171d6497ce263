import type { Columns } from "@curvesmith/core";
import { addGram, cholesky, dot, updateQr } from "@curvesmith/numerics";
import { clear, scratch } from "../problem/scratch.js";

/** J'J squares the condition number. Below this pivot, steps taken from it would keep under five digits. */
const leastGramPivot = 1e-5;

/**
 * The linearised problem min |r - J step|, reduced to min |z - R u|, where u = norms * step.
 *
 * Rows arrive in blocks, as the columns of J followed by r. They are summed into J'J, which is fast, or added to a QR
 * factorisation, which keeps all digits. `upper` holds R, whose columns have length 1, with z as one more column.
 */
export class RFactor {
  readonly stride: number;
  readonly upper: Float64Array;
  /** The length of each column of J. */
  readonly norms: Float64Array;
  /** r'r. */
  sse = 0;
  /** Whether to use QR. */
  usesQr = false;
  /** The least entry on the diagonal of R: the sine of the least angle between a column and those before it. */
  leastPivot = 1;

  constructor(
    readonly size: number,
    private readonly addProducts = addGram,
  ) {
    this.stride = size + 1;
    this.upper = scratch(this.stride * this.stride);
    this.norms = scratch(this.stride);
  }

  /** Forgets all rows. */
  begin(): void {
    clear(this.upper);
    if (this.usesQr) this.norms.fill(0);
    this.sse = 0;
  }

  /** Takes in a block of rows. With QR the columns are destroyed. */
  add(columns: Columns): void {
    if (!this.usesQr) return this.addProducts(columns, this.upper);
    this.sse += dot(columns[this.size], columns[this.size]);
    for (let j = 0; j < this.size; j++) this.shrinkToUnit(columns[j], j);
    updateQr(this.upper, columns);
  }

  /** Completes R. False means that J'J will not do: set `usesQr`, and add the rows again. */
  finish(): boolean {
    return this.usesQr ? this.normaliseFactor() : this.factorGram();
  }

  /** Keeps squares from overflowing: `norms` is the greatest entry so far, and the column and R are in its units. */
  private shrinkToUnit(column: Float64Array, j: number): void {
    const { upper, norms, stride } = this;
    let peak = Math.max(norms[j], 1e-300);
    for (let i = 0; i < column.length; i++) {
      const magnitude = Math.abs(column[i]);
      if (magnitude <= peak) continue;
      // An infinite slope, as of a square root at 0, says nothing about a finite step.
      if (magnitude < Infinity) peak = magnitude;
      else column[i] = 0;
    }
    for (let i = 0; i <= j; i++) upper[i * stride + j] *= norms[j] / peak;
    norms[j] = peak;
    const inverse = 1 / peak;
    for (let i = 0; i < column.length; i++) column[i] *= inverse;
  }

  private normaliseFactor(): boolean {
    const { upper, norms, size, stride } = this;
    this.leastPivot = 1;
    for (let j = 0; j < size; j++) {
      let squares = 0;
      for (let i = 0; i <= j; i++) squares += upper[i * stride + j] ** 2;
      const length = norms[j] > 1e-300 ? Math.sqrt(squares) : 0;
      norms[j] *= length;
      for (let i = 0; i <= j; i++) upper[i * stride + j] = length > 0 ? upper[i * stride + j] / length : 0;
      this.leastPivot = Math.min(this.leastPivot, upper[j * stride + j]);
    }
    return true;
  }

  private factorGram(): boolean {
    const { upper, norms, size, stride } = this;
    this.sse = upper[size * stride + size];
    this.leastPivot = 0;
    for (let j = 0; j < size; j++) {
      const squares = upper[j * stride + j];
      if (!(squares > 1e-270 && squares < 1e270)) return false;
      norms[j] = Math.sqrt(squares);
    }
    norms[size] = 1;
    for (let i = 0; i < size; i++) for (let j = i; j <= size; j++) upper[i * stride + j] /= norms[i] * norms[j];
    this.leastPivot = Math.min(1, cholesky(upper, size, stride, stride));
    return this.leastPivot >= leastGramPivot;
  }
}
