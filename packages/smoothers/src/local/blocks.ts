// A run of rows can be replaced by 14 Chebyshev points, with weights of either sign, that give the same sum for every
// polynomial in x up to degree 13: the tricube's 9 and a parabola's square. A binary tree of such blocks covers any
// window in a logarithmic count of points. (The compression is that of Fong and Darve, J. Comput. Phys. 228, 2009.)
import { firstWhere } from "@curvesmith/numerics";
import type { Rows } from "./rows.js";

const nodeCount = 14;
/** The highest degree of an unweighted fit that blocks carry exactly. */
export const greatestBlockDegree = 6;
/** So few rows are taken as they are. */
const leafRows = 32;

/** A run of rows, and what stands for them. */
export interface Block {
  readonly first: number;
  readonly end: number;
  halves?: readonly [Block, Block];
  /** For each point: its x less the first row's, its weight, and that times (y less the first row's). */
  points?: Float64Array;
  /** Set once its points have cancelled in a fit, as when it spans a gap between clusters. */
  split?: boolean;
}

/** Takes the rows from `first` up to `end`: as they are, or as the points of `block`. */
export type Visitor = (first: number, end: number, block?: Block) => void;

/** Visits runs and blocks that make up those rows of `block` that lie from `first` up to `end`. */
export function cover(rows: Rows, block: Block, first: number, end: number, visit: Visitor): void {
  const size = block.end - block.first;
  const inside = Math.min(end, block.end) - Math.max(first, block.first);
  if (inside === size && !block.split && size > leafRows) {
    block.points ??= compress(rows, block);
    visit(block.first, block.end, block);
  } else if (inside > 0) {
    coverParts(rows, block, first, end, visit);
  }
}

function coverParts(rows: Rows, block: Block, first: number, end: number, visit: Visitor): void {
  const from = Math.max(first, block.first);
  const to = Math.min(end, block.end);
  if (to - from <= leafRows) return visit(from, to);
  block.halves ??= halve(rows.x, block);
  cover(rows, block.halves[0], first, end, visit);
  cover(rows, block.halves[1], first, end, visit);
}

/** Cuts at a gap that is most of the width, so that each cluster has blocks of its own, and otherwise in the middle. */
function halve(x: Float64Array, { first, end }: Block): [Block, Block] {
  const half = (x[end - 1] - x[first]) / 2;
  let cut = firstWhere(x, (value) => value - x[first] > half);
  if (!(half > 0 && x[cut] - x[cut - 1] > half)) cut = (first + end) >> 1;
  return [
    { first, end: cut },
    { first: cut, end },
  ];
}

function compress(rows: Rows, block: Block): Float64Array {
  const { x, y, weights } = rows;
  const { first, end } = block;
  const width = x[end - 1] - x[first];
  const count = width > 0 ? nodeCount : 1;
  const sums = new Float64Array(2 * count);
  coverParts(rows, block, first, end, (from, to, part) => {
    const points = part?.points;
    for (let j = 0; j < (points ? points.length / 3 : to - from); j++) {
      const i = points ? from : from + j;
      const t = (2 * (x[i] - x[first] + (points ? points[3 * j] : 0))) / width - 1;
      const weight = points ? points[3 * j + 1] : weights ? weights[i] : 1;
      const moment = weight * (y[i] - y[first]) + (points ? points[3 * j + 2] : 0);
      for (let m = 0, chebyshev = 1, previous = t; m < count; m++) {
        sums[2 * m] += weight * chebyshev;
        sums[2 * m + 1] += moment * chebyshev;
        const next = 2 * t * chebyshev - previous;
        previous = chebyshev;
        chebyshev = next;
      }
    }
  });

  const points = new Float64Array(3 * count);
  for (let j = 0; j < count; j++) {
    const t = Math.cos((Math.PI * (j + 0.5)) / count);
    points[3 * j] = (width * (1 + t)) / 2;
    for (let m = 0, chebyshev = 1, previous = t; m < count; m++) {
      const share = ((m ? 2 : 1) * chebyshev) / count;
      points[3 * j + 1] += share * sums[2 * m];
      points[3 * j + 2] += share * sums[2 * m + 1];
      const next = 2 * t * chebyshev - previous;
      previous = chebyshev;
      chebyshev = next;
    }
  }
  return points;
}
