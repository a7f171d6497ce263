// The direct fit of one window, for when running sums cannot be trusted: clustered x, few distinct x, or weights of
// very different sizes. It works in a Newton basis whose nodes are chosen by pivoting, each where the last basis
// function weighs most. That is Peters and Wilkinson's method (Comput. J. 13, 1970), and its normal equations are well
// conditioned however the rows lie. A basis function that is 0 at every row shows that the degree must be lowered.
import { cover, greatestBlockDegree, type Block, type Visitor } from "./blocks.js";
import { Predictor } from "./predictor.js";
import type { Rows } from "./rows.js";

/** How much larger than a pivot the terms that cancelled in it may be. Empirical. */
const greatestCancellation = 300;
/** Smaller windows are quicker to fit row by row. Empirical. */
const leastBlockRows = 100;

// What is kept of each point, before its value in each basis function.
const place = 0;
const offset = 1;
const weight = 2;
const moment = 3;
const basis = 4;

/** Fits a polynomial to any window of some rows, in time that grows as the logarithm of its size. */
export class WindowFit {
  readonly predictor: Predictor;
  readonly #rows: Rows;
  readonly #root: Block;
  readonly #stride: number;
  /** For each basis function after the first: where its node's point starts, and the factor that keeps it near 1. */
  readonly #nodes: number[] = [];
  readonly #scales: number[] = [];
  readonly #derivatives: Float64Array;
  #blocks: { block: Block; start: number; end: number }[] = [];
  #points = new Float64Array(0);
  #filled = 0;
  #base = NaN;
  #centre = NaN;
  #radius = NaN;

  constructor(rows: Rows, degree: number) {
    this.#rows = rows;
    this.#root = { first: 0, end: rows.x.length };
    this.predictor = new Predictor(degree + 1);
    this.#derivatives = new Float64Array(degree + 1);
    this.#stride = basis + degree + 1;
  }

  /**
   * Fits the rows from `first` up to `end`, with tricube weights that reach 0 at `radius` from `centre`. `divide` is
   * the first row that is not left of the centre. An infinite radius weighs the rows equally.
   */
  fit(first: number, divide: number, end: number, centre: number, radius: number): void {
    const { predictor } = this;
    const rows = this.#rows;
    const root = this.#root;
    const add = this.#add;
    this.#centre = centre;
    this.#radius = radius;
    this.#base = rows.y[Math.min(divide, end - 1)];
    do {
      this.#filled = 0;
      if (this.#blocks.length) this.#blocks = [];
      if (end - first < leastBlockRows || predictor.stride > greatestBlockDegree + 1) {
        add(first, end);
      } else {
        cover(rows, root, first, divide, add);
        cover(rows, root, divide, end, add);
      }
      predictor.factor(this.#accumulate(rows.x[end - 1] - rows.x[first]));
    } while (this.#blocks.length && this.#splitCancellingBlocks());
  }

  /** The fitted polynomial at `x`, or that derivative. */
  at(x: number, derivative: number): number {
    const { predictor } = this;
    const points = this.#points;
    const derivatives = this.#derivatives;
    for (let order = 0; order <= derivative; order++) derivatives[order] = order ? 0 : 1;
    predictor.basis[0] = derivatives[derivative];
    for (let j = 1; j < predictor.size; j++) {
      const distance = x - points[this.#nodes[j - 1] + place] - points[this.#nodes[j - 1] + offset];
      for (let order = derivative; order >= 0; order--) {
        const lower = order ? order * derivatives[order - 1] : 0;
        derivatives[order] = (derivatives[order] * distance + lower) * this.#scales[j - 1];
      }
      predictor.basis[j] = derivatives[derivative];
    }
    return predictor.predict() + (derivative ? 0 : this.#base);
  }

  readonly #add: Visitor = (first, end, block) => {
    const source = block?.points;
    const count = source ? source.length / 3 : end - first;
    const stride = this.#stride;
    const centre = this.#centre;
    const radius = this.#radius;
    const base = this.#base;
    const start = this.#filled;
    this.#filled += count * stride;
    if (this.#filled > this.#points.length) {
      const grown = new Float64Array(2 * this.#filled);
      grown.set(this.#points);
      this.#points = grown;
    }
    const points = this.#points;
    const { x, y, weights } = this.#rows;
    for (let j = 0, at = start; j < count; j++, at += stride) {
      const i = source ? first : first + j;
      const shift = source ? source[3 * j] : 0;
      const mass = source ? source[3 * j + 1] : weights ? weights[i] : 1;
      const distance = Math.abs(x[i] - centre + shift) / radius;
      const root = 1 - distance * distance * distance;
      const tricube = root * root * root;
      points[at + place] = x[i];
      points[at + offset] = shift;
      points[at + weight] = tricube * mass;
      points[at + moment] = tricube * (mass * (y[i] - base) + (source ? source[3 * j + 2] : 0));
      points[at + basis] = 1;
    }
    if (block) this.#blocks.push({ block, start, end: this.#filled });
  };

  /** Builds the basis and the normal equations, and returns how many basis functions the points support. */
  #accumulate(extent: number): number {
    const points = this.#points;
    const filled = this.#filled;
    const stride = this.#stride;
    const { matrix, right, stride: most } = this.predictor;
    let size = 0;
    for (let column = basis; size < most; column++) {
      let node = -1;
      let heaviest = 0;
      let sum = 0;
      let squares = 0;
      for (let at = 0; at < filled; at += stride) {
        const value = points[at + column];
        const square = points[at + weight] * value * value;
        sum += points[at + moment] * value;
        squares += square;
        if (square > heaviest) {
          heaviest = square;
          node = at;
        }
      }
      if (node < 0) break;
      right[size] = sum;
      matrix[size * most + size] = squares;
      for (let j = 0; j < size; j++) matrix[j * most + size] = this.#product(column, basis + j);
      if (++size === most) break;

      const scale = 1 / (extent * points[node + column]);
      this.#nodes[size - 1] = node;
      this.#scales[size - 1] = scale;
      const nodePlace = points[node + place];
      const nodeOffset = points[node + offset];
      for (let at = 0; at < filled; at += stride) {
        const distance = points[at + place] - nodePlace + (points[at + offset] - nodeOffset);
        points[at + column + 1] = points[at + column] * distance * scale;
      }
    }
    return size;
  }

  #product(one: number, other: number): number {
    const points = this.#points;
    const filled = this.#filled;
    const stride = this.#stride;
    let sum = 0;
    for (let at = 0; at < filled; at += stride) sum += points[at + weight] * points[at + one] * points[at + other];
    return sum;
  }

  /** Marks the blocks whose negative weights cost a pivot its digits, and says whether there were any. */
  #splitCancellingBlocks(): boolean {
    const { predictor } = this;
    const points = this.#points;
    const blocks = this.#blocks;
    const stride = this.#stride;
    let found = false;
    for (let j = 0; j < predictor.size && !found; j++) {
      const allowed = greatestCancellation * predictor.pivot(j);
      for (const { block, start, end } of blocks) {
        for (let at = start; at < end; at += stride) {
          const value = points[at + basis + j];
          if (-points[at + weight] * value * value > allowed) found = block.split = true;
        }
      }
    }
    return found;
  }
}
