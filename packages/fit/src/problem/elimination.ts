// Constraints g(u) = t are met by direct elimination: each takes one coefficient, its pivot, which then follows the rest
// (Björck, Numerical Methods for Least Squares Problems, 1996, section 5.1.2). The pivot is the coefficient that meets
// the constraint with the least change to the curve. So a fixed intercept on Unix time takes the centred slope, and what
// remains is as well conditioned as before. Nonlinear constraints are solved by Newton's method from a reference point.
import { cancelledShare, type Constraint, nearestTurn } from "./constraint.js";

/** A public coefficient is proportional to its working one if their logarithmic derivative is this near to 1. */
const proportional = 1e-12;
/** A point on the curve takes a linear coefficient, unless a nonlinear one meets it this many times more cheaply. */
const linearPreference = 1e4;
/** Newton's method ends at a step of the first share of the curve, or of the second if steps have stopped shrinking. */
const newton = { converged: 1e-15, noise: 1e-8, mostSteps: 60 };
/** Constraints are taken to be affine if they are so at coefficients of all these sizes. */
const probeSizes = [1, -1, 1e-9, 1e6, -1e6, 1e30, -1e30];

/** Unremarkable values between 1 and 2. */
export function genericPoint(count: number): Float64Array {
  return Float64Array.from({ length: count }, (_, j) => 1 + (((j + 1) ** 2 * Math.SQRT2) % 1));
}

/** Takes from `row` the multiple of `pivotRow` that clears this column. Zeros stay exact. */
function clearColumn(row: Float64Array, pivotRow: Float64Array, column: number): void {
  if (row[column] === 0) return;
  const multiple = row[column] / pivotRow[column];
  for (let k = 0; k < row.length; k++) {
    if (pivotRow[k] === 0) continue;
    const rest = row[k] - multiple * pivotRow[k];
    row[k] = Math.abs(rest) < cancelledShare * Math.abs(row[k]) ? 0 : rest;
  }
  row[column] = 0;
}

/** What the choice of pivots must know of the coefficients. */
export interface PivotChoice {
  readonly reference: Float64Array;
  /** The length of each one's column of the Jacobian at the reference, or `NaN` for one that cannot move. */
  readonly norms: Float64Array;
  readonly isLinear: (j: number) => boolean;
}

/** Solves constraints for their pivots. One that is implied or contradicted by those before it is left out. */
export class Elimination {
  readonly constraints: Constraint[] = [];
  readonly pivots: number[] = [];
  /** For each constraint: its gradient, then a column for each target, then the residual. */
  private readonly rows: Float64Array[];

  constructor(
    constraints: readonly Constraint[],
    private readonly choice: PivotChoice,
  ) {
    const { reference, norms, isLinear } = choice;
    const reduced: Float64Array[] = [];
    for (const constraint of constraints) {
      const row = new Float64Array(reference.length);
      constraint.measure(reference, row);
      reduced.forEach((earlier, i) => clearColumn(row, earlier, this.pivots[i]));
      const scores = row.map(
        (slope, j) => (Math.abs(slope) / norms[j]) * (constraint.isOnCurve && isLinear(j) ? linearPreference : 1) || 0,
      );
      const pivot = constraint.isExplicit ? constraint.tied! : scores.indexOf(Math.max(...scores));
      if (!constraint.isExplicit && scores[pivot] === 0) continue;
      reduced.push(row);
      this.constraints.push(constraint);
      this.pivots.push(pivot);
    }
    this.rows = this.pivots.map(() => new Float64Array(reference.length + this.pivots.length + 1));
  }

  /**
   * Linearises at `u`. Row i of the result has the derivative of pivot i in each other coefficient, negated, then its
   * derivative in each target, and last the Newton step towards these targets. It holds until the next call.
   */
  linearise(u: Float64Array, targets: Float64Array): readonly Float64Array[] {
    const { rows, pivots } = this;
    this.constraints.forEach((constraint, i) => {
      const row = rows[i].fill(0);
      const value = nearestTurn(constraint.measure(u, row.subarray(0, u.length)), targets[i], constraint.period);
      row[u.length + i] = 1;
      // An amplitude at a far origin is exponential in the rate, and its logarithm is linear.
      const j = constraint.coefficient;
      const ratio = targets[i] / value;
      const isScaled = j !== undefined && j !== pivots[i] && Math.abs((row[j] * u[j]) / value - 1) < proportional;
      row[row.length - 1] = isScaled && ratio > 0 ? value * Math.log(ratio) : targets[i] - value;
    });
    rows.forEach((pivotRow, i) => {
      const pivot = pivotRow[pivots[i]];
      for (let k = 0; k < pivotRow.length; k++) if (pivotRow[k] !== 0) pivotRow[k] /= pivot;
      if (pivot === 0) pivotRow.fill(NaN);
      for (const row of rows) if (row !== pivotRow) clearColumn(row, pivotRow, pivots[i]);
    });
    return rows;
  }

  /** Sets the pivots of `u` so that the constraints have these values, or to `NaN` if it finds no way. */
  solve(u: Float64Array, targets: Float64Array): void {
    const { constraints, pivots, rows } = this;
    const { reference, norms } = this.choice;
    constraints.forEach(({ isExplicit }, i) => (u[pivots[i]] = isExplicit ? 0 : reference[pivots[i]]));
    constraints.forEach((constraint, i) => {
      if (constraint.isExplicit) u[pivots[i]] -= constraint.measure(u, rows[i].subarray(0, u.length));
    });
    if (constraints.every(({ isExplicit }) => isExplicit)) return;

    const step = new Float64Array(pivots.length);
    for (let taken = 0, last = Infinity; taken < newton.mostSteps; taken++) {
      this.linearise(u, targets);
      const size = rows.reduce((sum, row, i) => sum + Math.abs(row[row.length - 1]) * norms[pivots[i]], 0);
      const curve = u.reduce((sum, value, j) => sum + (Math.abs(value) * norms[j] || 0), 0);
      if (size < last) {
        pivots.forEach((j, i) => (u[j] += step[i] = rows[i][rows[i].length - 1]));
        if (size <= newton.converged * curve) return;
        last = size;
      } else if (size <= newton.noise * curve && size < Infinity) return;
      else if (taken === 0) break;
      else pivots.forEach((j, i) => (u[j] -= step[i] /= 2));
    }
    for (const j of pivots) u[j] = NaN;
  }

  /** Whether all the constraints are jointly affine in these coefficients. */
  isAffineIn(indices: readonly number[]): boolean {
    const { reference, isLinear } = this.choice;
    const generic = genericPoint(reference.length);
    const [slopes, gradient] = [generic.slice(), generic.slice()];
    const at = (size: number) => reference.map((value, j) => (indices.includes(j) ? size * generic[j] : value));
    const [origin, ...probes] = [0, ...probeSizes].map(at);
    return this.constraints.every((constraint) => {
      if (constraint.isOnCurve) return indices.every(isLinear);
      const offset = constraint.measure(origin, slopes);
      if (constraint.period) return indices.every((j) => slopes[j] === 0);
      return probes.every((probe) => {
        let rest = constraint.measure(probe, gradient) - offset;
        let size = Math.abs(offset);
        for (const j of indices) {
          if (gradient[j] !== slopes[j] || !Number.isFinite(slopes[j])) return false;
          rest -= slopes[j] * probe[j];
          size += Math.abs(slopes[j] * probe[j]);
        }
        return !(Math.abs(rest) > newton.noise * size);
      });
    });
  }
}
