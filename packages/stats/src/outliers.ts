import { sampledMedian } from "@curvesmith/numerics";
import { intervalFactor } from "./distributions.js";
import { normalMedian } from "./robust-loss.js";

/** The robust standard deviations past which a row is left out of the scatter, and the least dfe for that. Empirical. */
const [grossDeviations, leastRobustDfe] = [5, 15];
/** With fewer degrees of freedom, the scatter of the other rows is one number, which is often 0 by chance. */
const leastDfe = 3;
/** The floor of 1 - leverage, as in MATLAB's robust fits. */
const leastResidualShare = 1e-4;

function studentisedSquares(scaled: Float64Array, leverage: Float64Array | undefined, dfe: number): Float64Array {
  const n = scaled.length;
  const squares = new Float64Array(n);
  for (let i = 0; i < n; i++) {
    const share = leverage ? 1 - leverage[i] : dfe / n;
    squares[i] = (scaled[i] * scaled[i]) / (share < leastResidualShare ? leastResidualShare : share);
  }
  return squares;
}

/** The sum of squares and the count of the rows that are not gross. */
function squaresWithin(scaled: Float64Array, squares: Float64Array, gross: number): { sse: number; count: number } {
  let sse = 0;
  let count = 0;
  for (let i = 0; i < scaled.length; i++) {
    if (squares[i] > gross) continue;
    sse += scaled[i] * scaled[i];
    count++;
  }
  return { sse, count };
}

function rowsAbove(squares: Float64Array, limit: number): number[] {
  const rows: number[] = [];
  for (let i = 0; i < squares.length; i++) if (squares[i] > limit) rows.push(i);
  return rows;
}

/**
 * The rows whose residual, studentised by the scatter of the other rows, passes Bonferroni's limit at 1%; and whether
 * one passes it at 0.1%. Rows beyond 5 robust standard deviations are left out of that scatter too, so that outliers do
 * not hide each other. `scaled` holds sqrt(w) r. Without `leverage`, every row has the mean leverage. No scatter
 * counts as less than a row's `leastVariance`.
 */
export function findOutliers(
  scaled: Float64Array,
  leverage: Float64Array | undefined,
  dfe: number,
  leastVariance: (row: number) => number,
): { rows: number[]; clear: boolean } {
  if (dfe < leastDfe) return { rows: [], clear: false };
  const n = scaled.length;
  const squares = studentisedSquares(scaled, leverage, dfe);
  // The median is no scale when most residuals are 0.
  const median = dfe >= leastRobustDfe ? sampledMedian(squares, NaN, 0, new Float64Array(n)) : 0;
  const gross = (grossDeviations / normalMedian) ** 2 * median || Infinity;
  const { sse, count } = squaresWithin(scaled, squares, gross);
  dfe -= n - count;
  const [likely, certain] = [0.01, 0.001].map((alpha) => intervalFactor(1 - alpha / n, dfe - 1) ** 2);
  const rows: number[] = [];
  let clear = false;
  // No row below this passes the test, with a margin for rounding.
  for (const i of rowsAbove(squares, Math.min(gross, (0.99 * likely * sse) / (dfe - 1 + likely)))) {
    const variance = Math.max(leastVariance(i), squares[i] > gross ? sse / dfe : (sse - squares[i]) / (dfe - 1));
    if (squares[i] > likely * variance) rows.push(i);
    clear ||= squares[i] > certain * variance;
  }
  return { rows, clear };
}
