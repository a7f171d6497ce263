// A convolution or a recurrence needs every row at once, and the host asks for blocks, bins and single points. So such a
// model is computed on the whole column once for each set of coefficients, and what the host asks for is read from that.
import { type Columns, gather, type Model, type ModelFunctions } from "@curvesmith/core";
import { firstWhere, sortOrder } from "@curvesmith/numerics";
import { valueAndJacobian } from "./block-evaluator.js";
import { type Observations, sortedRows } from "./observations.js";
import type { SolverSettings } from "./solver-settings.js";

/** A model that takes any rows, made from one that needs them all. */
export interface ModelOnColumns extends Model {
  /** The rows that it is computed on, which a saved fit keeps. */
  readonly columns?: Columns;
}

/** The rows whose predictors are all finite, in order of the first. */
function orderedRows(x: Columns): Columns {
  const finite = Uint32Array.from(x[0].keys()).filter((i) => x.every((column) => Number.isFinite(column[i])));
  const order = sortOrder(gather(x[0], finite))?.map((k) => finite[k]) ?? finite;
  return x.map((column) => gather(column, order));
}

/** Writes each of `tables` at x: as it is on a row, on a straight line between two rows of one predictor, and else `NaN`. */
function lookUp(rows: Columns, tables: Columns, x: Columns, outs: Columns): void {
  const [knots] = rows;
  for (let i = 0, row = -1; i < x[0].length; i++) {
    const at = x[0][i];
    // Runs of rows mostly come in order, which also tells rows of equal x apart.
    row = knots[row + 1] === at && rows.length === 1 ? row + 1 : firstWhere(knots, (knot) => knot >= at);
    for (let k = 1; k < rows.length && knots[row] === at; k++) if (rows[k][row] !== x[k][i]) [row, k] = [row + 1, 0];
    const share = rows.length > 1 ? NaN : (knots[row] - at) / (knots[row] - knots[row - 1]);
    for (let k = 0; k < tables.length; k++) {
      const table = tables[k];
      outs[k][i] = knots[row] === at ? table[row] : table[row] + share * (table[row - 1] - table[row]);
    }
  }
}

/** `count` columns that `fill` writes, kept until the coefficients change. */
function tabulated(length: number, count: number, fill: (p: Float64Array, tables: Columns) => void) {
  let tables: Columns | undefined;
  let last: Float64Array | undefined;
  return (p: Float64Array): Columns => {
    tables ??= Array.from({ length: count }, () => new Float64Array(length));
    if (last?.every((value, j) => value === p[j])) return tables;
    last = undefined;
    fill(p, tables);
    last = p.slice();
    return tables;
  };
}

/** The slope at each row, from its neighbours. */
function slopes(x: Float64Array, y: Float64Array): Float64Array {
  return y.map((_, i) => {
    const [before, after] = [Math.max(i - 1, 0), Math.min(i + 1, y.length - 1)];
    return (y[after] - y[before]) / (x[after] - x[before]);
  });
}

/** The model, bound to these rows if it sets `wholeColumns`. Its guess gets all of the `used` rows. */
export function onColumns(model: Model, x: Columns, used?: Observations, solver: SolverSettings = {}): ModelOnColumns {
  if (!model.wholeColumns) return model;
  const columns = orderedRows(x);
  const { length } = columns[0];
  const values = tabulated(length, 1, (p, [out]) => model.evaluate(columns, p, out));
  const withSlopes = tabulated(length, 1 + model.coefficients.length, (p, [out, ...jacobian]) =>
    valueAndJacobian(model, columns, p, out, jacobian, solver),
  );
  const functions: Omit<ModelFunctions, "coefficients"> = {
    evaluate: (at, p, out) => lookUp(columns, values(p), at, [out]),
    evaluateWithJacobian: (at, p, out, jacobian) => lookUp(columns, withSlopes(p), at, [out, ...jacobian]),
    jacobian: (at, p, jacobian) => lookUp(columns, withSlopes(p).slice(1), at, jacobian),
    derivative(at, p, order, out) {
      const first = slopes(columns[0], values(p)[0]);
      lookUp(columns, [order === 1 ? first : slopes(columns[0], first)], at, [out]);
    },
    canonical: model.canonical && ((p) => model.canonical!(p, columns)),
    guess(_x, _y, _weights, context) {
      const rows = used && model.guess && sortedRows(used);
      return rows ? model.guess!(rows.x, rows.y, rows.weights, context) : [];
    },
    basis: undefined,
    normalEquations: undefined,
    integral: undefined,
    expression: undefined,
  };
  return { ...model, ...functions, centred: undefined, columns };
}
