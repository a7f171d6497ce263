// min sum |r - A step| within a box, exactly: the simplex method of Barrodale and Roberts, SIAM J. Numer. Anal. 10
// (1973). A vertex has as many active constraints as there are unknowns, each a row with no residual or a coordinate that
// is held. Releasing one gives an edge, and the best place along that edge is a weighted median, so one move passes many
// vertices.
import type { Columns } from "@curvesmith/core";
import { absoluteSum, addMultiple, dot, goldenFraction } from "@curvesmith/numerics";

/** Among the first `count` of `rows`, the one at whose `place` the running sum of |slope| reaches `needed`, or -1. */
function weightedMedian(rows: Uint32Array, count: number, place: Float64Array, slope: Float64Array, needed: number) {
  for (let low = 0, high = count; low < high;) {
    const pivot = rows[(low + high) >> 1];
    rows[(low + high) >> 1] = rows[high - 1];
    let split = low;
    let passed = 0;
    for (let k = low; k < high - 1; k++) {
      const row = rows[k];
      // Ties are split by index, so that equal places cannot make this quadratic.
      if (place[row] > place[pivot] || (place[row] === place[pivot] && row > pivot)) continue;
      rows[k] = rows[split];
      rows[split++] = row;
      passed += Math.abs(slope[row]);
    }
    if (passed >= needed) high = split;
    else if (passed + Math.abs(slope[pivot]) >= needed) return pivot;
    else {
      needed -= passed + Math.abs(slope[pivot]);
      low = split;
      high--;
    }
  }
  return -1;
}

class Vertex {
  readonly step: Float64Array;
  /** The row that each active constraint interpolates, or -1 - j if it holds coordinate j. */
  private readonly active: number[];
  /** Edge k changes constraint k by 1 and keeps the others. */
  private readonly edges: Float64Array[];
  private readonly residuals: Float64Array;
  private readonly signs: Float64Array;
  private readonly slope: Float64Array;
  private readonly place: Float64Array;
  private readonly crossing: Uint32Array;

  constructor(
    private readonly columns: Columns,
    private readonly target: Float64Array,
    private readonly lower: Float64Array,
    private readonly upper: Float64Array,
  ) {
    const rows = target.length;
    this.step = new Float64Array(columns.length);
    this.active = columns.map((_, j) => -1 - j);
    this.edges = columns.map((_, k) => this.step.map((_, j) => (j === k ? 1 : 0)));
    // Exact data put many rows on one vertex, where the method can stall. A tiny shift of each residual parts them.
    const shift = (1e-11 * absoluteSum(target)) / rows;
    this.residuals = target.map((value, i) => value + shift * (((i * i * goldenFraction + i * Math.SQRT2) % 1) - 0.37));
    this.signs = new Float64Array(rows);
    this.slope = new Float64Array(rows);
    this.place = new Float64Array(rows);
    this.crossing = new Uint32Array(rows);
  }

  /** Moves along the edge that falls most steeply. False means that none falls. */
  improve(): boolean {
    const { columns, active, edges, signs, residuals, step } = this;
    for (let i = 0; i < signs.length; i++) signs[i] = Math.sign(residuals[i]);
    const subgradient = Float64Array.from(columns, (column) => dot(column, signs));
    let [best, gradientNorm, direction] = [-1, 1e-10, 0];
    for (let k = 0; k < active.length; k++) {
      const along = dot(subgradient, edges[k]);
      const j = -1 - active[k];
      if (j >= 0 && step[j] === (along > 0 ? this.upper[j] : this.lower[j])) continue;
      const descentRate = Math.abs(along) - (j < 0 ? 1 : 0);
      if (descentRate > gradientNorm) [best, gradientNorm, direction] = [k, descentRate, Math.sign(along)];
    }
    return best >= 0 && this.move(best, direction, gradientNorm);
  }

  /** Takes the shift out again, so that the active rows have no residual at all. */
  removePerturbation(): void {
    const { columns, active, edges, step } = this;
    const misses = active.map((row) =>
      row < 0 ? 0 : columns.reduce((rest, column, j) => rest - column[row] * step[j], this.target[row]),
    );
    for (let j = 0; j < step.length; j++) {
      if (!active.includes(-1 - j)) for (let k = 0; k < active.length; k++) step[j] += misses[k] * edges[k][j];
    }
  }

  private move(k: number, direction: number, descentRate: number): boolean {
    const { columns, active, residuals, slope, place, crossing, step } = this;
    const edge = this.edges[k].map((value, j) =>
      active[k] !== -1 - j && active.includes(-1 - j) ? 0 : direction * value,
    );
    slope.fill(0);
    columns.forEach((column, j) => addMultiple(slope, edge[j], column));
    let count = 0;
    for (let i = 0; i < slope.length; i++) {
      place[i] = residuals[i] / slope[i];
      if (place[i] > 0 && place[i] < Infinity) crossing[count++] = i;
    }
    let entering = weightedMedian(crossing, count, place, slope, descentRate / 2);
    let length = entering < 0 ? Infinity : place[entering];
    for (let j = 0; j < step.length; j++) {
      const room = ((edge[j] > 0 ? this.upper[j] : this.lower[j]) - step[j]) / edge[j];
      if (edge[j] !== 0 && room < length) [entering, length] = [-1 - j, room];
    }
    if (length === Infinity) return false;

    addMultiple(step, length, edge);
    addMultiple(residuals, -length, slope);
    if (entering < 0)
      step[-1 - entering] = edge[-1 - entering] > 0 ? this.upper[-1 - entering] : this.lower[-1 - entering];
    this.exchange(k, entering);
    for (const row of active) if (row >= 0) residuals[row] = 0;
    return true;
  }

  private exchange(k: number, entering: number): void {
    const { edges } = this;
    const normal = Float64Array.from(this.columns, (column, j) =>
      entering >= 0 ? column[entering] : j === -1 - entering ? 1 : 0,
    );
    const rate = dot(normal, edges[k]);
    edges[k] = edges[k].map((value) => value / rate);
    edges.forEach((edge, other) => addMultiple(edge, other === k ? 0 : -dot(normal, edge), edges[k]));
    this.active[k] = entering;
  }
}

/** The step, from `lower` (0 or less) to `upper` (0 or more), with the least sum of |residuals - columns*step|. */
export function leastAbsoluteStep(columns: Columns, residuals: Float64Array, lower: Float64Array, upper: Float64Array) {
  const vertex = new Vertex(columns, residuals, lower, upper);
  for (let moves = 200 + 100 * columns.length; moves > 0 && vertex.improve(); moves--);
  vertex.removePerturbation();
  return vertex.step;
}
