import type { Draw } from "@curvesmith/core";
import type { Scalar } from "../compile/scalar.js";

/** The most rows that a draw looks at when it needs a view of the whole curve. */
const mostSampleRows = 32;
/** `factor` leaves out this share of each tail, which keeps it within 500^spread of 1. */
const tailShare = 0.002;
/** `moveAway` reaches this multiple of all rows. A `skew` below 1 favours long distances. Empirical. */
const distances = { reach: 4, skew: 0.7 };

/** The state of one search's draws: its rows, the point being looked at, and the coefficients so far. */
export class DrawState {
  readonly draw: Draw;
  readonly rows: number;
  readonly point: Float64Array;
  readonly p: Float64Array;
  /** Rows spread evenly over the data. */
  readonly sampleRows: readonly number[];
  /** Arrays that have been given to `draw.frequency`, which knows them by identity. */
  readonly carriers = new Map<string, Float64Array>();
  /** The value that is wanted of the node being solved for, at `point`. */
  target = 0;
  /** `undefined` if the sign of `target` matters. Otherwise, how often to make the coefficient negative. */
  negativeShare: number | undefined;
  private readonly orders: Uint32Array[] = [];
  private tape: number[] | undefined;
  private played = 0;

  constructor(draw: Draw, coefficients: number) {
    this.draw = draw;
    this.rows = draw.y.length;
    this.point = new Float64Array(draw.x.length);
    this.p = new Float64Array(coefficients);
    const count = Math.min(this.rows, mostSampleRows);
    this.sampleRows = Array.from({ length: count }, (_, k) => Math.floor(((k + 0.5) * this.rows) / count));
  }

  /** Runs `work`, which may call `rewind` to get the same random choices again. */
  recording(work: (rewind: () => void) => number): number {
    this.tape = [];
    const result = work(() => (this.played = 0));
    this.tape = undefined;
    return result;
  }

  /** A random choice, which a recording repeats. */
  choose(make: () => number): number {
    return this.tape ? (this.tape[this.played++] ??= make()) : make();
  }

  uniform(): number {
    return this.tape ? this.choose(() => this.draw.uniform()) % 1 : this.draw.uniform();
  }

  chance(share: number): boolean {
    return this.uniform() < share;
  }

  logUniform(low: number, high: number): number {
    return low * (high / low) ** this.uniform();
  }

  /** A factor near 1 with long tails: within 3^spread of 1 half of the time. */
  factor(spread: number): number {
    const u = tailShare + (1 - 2 * tailShare) * this.uniform();
    return (u / (1 - u)) ** spread;
  }

  anyRow(): number {
    return Math.min(this.rows - 1, Math.floor(this.uniform() * this.rows));
  }

  /** A row, most often one with a large residual. */
  misfitRow(): number {
    return this.tape ? this.anyRow() : this.draw.row();
  }

  /** The row that has this rank in a predictor. */
  rowOfRank(column: number, rank: number): number {
    if (column === 0) return rank;
    const x = this.draw.x[column];
    this.orders[column] ??= Uint32Array.from(x, (_, i) => i).sort((i, j) => x[i] - x[j]);
    return this.orders[column][rank];
  }

  moveTo(row: number): void {
    for (let column = 0; column < this.point.length; column++) this.point[column] = this.draw.x[column][row];
  }

  /** The value at `point`. */
  here(value: Scalar): number {
    return value(this.point, this.p);
  }

  /** Moves to a row, and gives the value there. */
  at(row: number, value: Scalar): number {
    this.moveTo(row);
    return value(this.point, this.p);
  }

  /** Sets the value wanted. With `negativeShare`, only its size matters. */
  setTarget(target: number, negativeShare?: number): void {
    this.target = target;
    this.negativeShare = negativeShare;
  }

  /** Gives `target` a sign, if it has none yet. */
  chooseSign(share = this.negativeShare): void {
    if (this.negativeShare === undefined) return;
    this.setTarget(share && this.chance(share) ? -Math.abs(this.target) : Math.abs(this.target));
  }

  /** The rank, in a predictor, at which a value is smallest in size: found on a coarse grid and then by halving. */
  rankOfMinimum(column: number, value: Scalar): number {
    const last = this.rows - 1;
    let [best, least] = [0, Infinity];
    const look = (rank: number) => {
      if (rank < 0 || rank > last) return;
      const size = Math.abs(this.at(this.rowOfRank(column, rank), value));
      if (size < least) [best, least] = [rank, size];
    };
    for (let k = 0; k <= 4; k++) look(Math.round((k * last) / 4));
    for (let step = last / 8; step >= 0.5; step /= 2) {
      const middle = best;
      look(middle - Math.ceil(step));
      if (best === middle) look(middle + Math.ceil(step));
    }
    return best;
  }

  /**
   * Moves a roughly log-uniform count of rows away from a rank: from one row to a few times all of them. Counting rows
   * suits even and logarithmic spacing alike. Returns the count that was meant over the count that was possible.
   */
  moveAway(column: number, rank: number): number {
    const meant = (distances.reach * this.rows) ** (this.uniform() ** distances.skew);
    const [below, above] = [rank, this.rows - 1 - rank];
    const count = Math.min(Math.round(meant), Math.max(below, above));
    // A low digit of the distance chooses the side, which saves a draw.
    const up = count > below || (count <= above && Math.round(meant * 64) % 2 === 0);
    this.moveTo(this.rowOfRank(column, up ? rank + count : rank - count));
    return meant / Math.max(count, 1);
  }

  /** Moves a log-uniform distance past one end of a predictor's range. */
  movePast(column: number, high: boolean, distance: number): void {
    const x = this.draw.x[column];
    const [first, last] = [this.rowOfRank(column, 0), this.rowOfRank(column, this.rows - 1)];
    this.moveTo(high ? last : first);
    this.point[column] += (high ? distance : -distance) * (x[last] - x[first]);
  }
}
