// Continuation in the data. A wave whose frequency changes, as a chirp or a modulated one does, has no line in the
// spectrum, and a local minimum for each cycle gained or lost. Over a few cycles it has few minima. So the model is fitted
// to a short window of rows, which then grows by steps small enough for the curve to stay in phase.
import { dot } from "@curvesmith/numerics";
import type { FitProblem } from "../problem/problem.js";
import { withScratch } from "../problem/scratch.js";
import { VariableProjection } from "../solve/projection.js";
import { Solver } from "../solve/solver.js";
import { Proposals } from "./proposals.js";
import type { Sampler } from "./sampler.js";

// These are empirical, and were set on the chirps and modulated waves of bench/textbook-hard.mjs.
/** The first window has from this many rows for each coefficient, up to this share of all rows. */
const firstWindow = { rowsEach: 4, greatestShare: 0.35 };
/** The descents in the first window, and the trials that each starts from the best of. */
const starts = { descents: 5, trials: 12 };
/** Windows are grown if the residuals hold this many cycles that pass this share of their root mean square. */
const cycles = { least: 5, level: 0.7 };
const growth = 1.35;
const criteria = { relativeTolerance: 1e-4, maxIter: 12 };
/** A window is given up when its mean square passes this share of the incumbent's. */
const hopelessShare = 0.8;

/** Whether residuals swing to and fro often enough to be a wave that multistart may miss. */
export function hasManyCycles(residuals: Float64Array): boolean {
  const level = cycles.level * Math.sqrt(dot(residuals, residuals) / residuals.length);
  let swings = 0;
  for (let i = 0, side = 1; i < residuals.length; i++) {
    if (side * residuals[i] >= -level) continue;
    side = -side;
    swings++;
  }
  return swings >= 2 * cycles.least;
}

function windowOf(problem: FitProblem, centre: number, length: number): VariableProjection {
  const { x, y, weights } = problem.rows;
  const first = Math.round(Math.min(Math.max(0, centre - length / 2), y.length - length));
  const part = (column: Float64Array) => column.subarray(first, first + length);
  return new VariableProjection({
    ...problem,
    rows: { x: x.map(part), y: part(y), weights: weights && part(weights) },
  });
}

function bestInWindow(window: VariableProjection, base: Float64Array, skipped: number): Float64Array | undefined {
  const [proposals, solver] = [new Proposals(window), new Solver(window)];
  proposals.sampler.nextTrial(skipped);
  let best: Float64Array | undefined;
  for (let k = 0, incumbent = Infinity; k < starts.descents; k++) {
    const p = proposals.bestDraw(base, window.free, starts.trials);
    if (p) solver.descend(p, { ...criteria, incumbent });
    if (p && solver.cost < incumbent) [best, incumbent] = [p, solver.cost];
  }
  return best;
}

/**
 * A start for all rows from one random window, unless it falls behind the sum of squares `incumbent`. `base` holds the
 * fixed values. The work is charged to `whole`.
 */
export function growWindow(
  whole: VariableProjection,
  sampler: Sampler,
  base: Float64Array,
  incumbent: number,
): Float64Array | undefined {
  const rows = whole.problem.rows.y.length;
  const [shortest, longest] = [firstWindow.rowsEach * base.length, firstWindow.greatestShare * rows];
  if (shortest > 0.6 * rows) return undefined;
  sampler.nextTrial();
  const centre = sampler.uniform() * rows;
  let p: Float64Array | undefined;
  for (let length = sampler.logBetween(shortest, Math.max(shortest, longest)); length < rows; length *= growth) {
    const isPromising = withScratch(() => {
      const window = windowOf(whole.problem, centre, Math.floor(length));
      p ??= bestInWindow(window, base, Math.floor(1e4 * sampler.uniform()));
      const solver = new Solver(window);
      if (p) solver.descend(p, criteria);
      whole.work += window.work;
      return solver.cost / length < (hopelessShare * incumbent) / rows;
    });
    if (!isPromising) return undefined;
  }
  return p;
}
