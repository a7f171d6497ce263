import { convexHull, KdTree, overPolygon } from "@curvesmith/numerics";

/** Weighted points in the plate's own units. */
export interface Points {
  readonly u: Float64Array;
  readonly v: Float64Array;
  readonly z: Float64Array;
  readonly weights: Float64Array;
}

export type Places = Pick<Points, "u" | "v">;

/** Places closer than this would make the penalty nearly singular. Empirical. */
const leastKnotGap = 1e-4;

/** The weighted means of the points in each cell of a k-d tree, at the depth where it has `most` cells. */
export function cellMeans(points: Points, most: number): Points {
  if (points.z.length <= most) return points;
  const { index } = new KdTree(points.u, points.v);
  const [u, v, z, weights] = Array.from({ length: 4 }, () => new Float64Array(most));
  const visit = (from: number, to: number, first: number, cells: number): void => {
    if (cells > 1) {
      visit(from, (from + to) >> 1, first, cells / 2);
      return visit((from + to) >> 1, to, first + cells / 2, cells / 2);
    }
    for (const i of index.subarray(from, to)) {
      const share = points.weights[i] / (weights[first] += points.weights[i]);
      u[first] += share * (points.u[i] - u[first]);
      v[first] += share * (points.v[i] - v[first]);
      z[first] += share * (points.z[i] - z[first]);
    }
  };
  visit(0, index.length, 0, most);
  return { u, v, z, weights };
}

/** At most so many of the points, each as far as can be from those before it (Gonzalez, Theor. Comput. Sci. 38, 1985). */
export function spreadKnots({ u, v }: Places, most: number): Places {
  const squares = new Float64Array(u.length).fill(Infinity);
  const chosen: number[] = [];
  for (let farthest = 0; chosen.length < most && (chosen.length < 4 || squares[farthest] > leastKnotGap ** 2);) {
    const knot = farthest;
    chosen.push(knot);
    for (let i = 0; i < u.length; i++) squares[i] = Math.min(squares[i], (u[i] - u[knot]) ** 2 + (v[i] - v[knot]) ** 2);
    for (let i = 0; i < u.length; i++) if (squares[i] > squares[farthest]) farthest = i;
  }
  return { u: Float64Array.from(chosen, (i) => u[i]), v: Float64Array.from(chosen, (i) => v[i]) };
}

/** The area of the places' convex hull. */
export function hullArea({ u, v }: Places): number {
  return overPolygon(convexHull(Array.from(u, (at, i) => [at, v[i]])), () => 1);
}
